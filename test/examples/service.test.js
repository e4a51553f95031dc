// The HTTP service in examples/service, on a folder. test/postgres/service.test.js runs it on PostgreSQL.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { open } from 'slicedb';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectCustomersServed, SERVER, startService } from '../support/example-service.js';
import { tempFolder, tempHome } from '../support/fixture.js';
import { runProgram } from '../support/programs.js';

test('the service keeps addresses unique, numbers concurrent orders, and deletes them with their customer', () =>
  expectCustomersServed(tempHome(), '1 process'));

test('bad requests are refused, and the service keeps running', async () => {
  const { call } = await startService(tempHome());
  const requests = [
    [400, 'PUT', '/customers/c1', '{'],
    [400, 'PUT', '/customers/c1', 'null'],
    [400, 'PUT', '/customers/c1', { name: 'Kiosk', email: 7 }],
    [415, 'PUT', '/customers/c1', '{}', 'text/plain'],
    [413, 'PUT', '/customers/c1', { name: 'x'.repeat(20_000) }],
    [400, 'POST', '/customers/c1/orders', { sku: 'A', quantity: 0.5 }],
    [400, 'GET', '/customers/c1/orders?after=x'],
    [400, 'GET', '/customers'],
    [404, 'GET', '/customers/:id'],
    [404, 'DELETE', '/customers/c1'],
    [404, 'GET', '/'],
    [200, 'PUT', '/customers/c1', { name: 'Kiosk', email: 'kiosk@example.com' }],
  ];
  for (const [status, ...request] of requests) expect((await call(...request))[0], request[1]).toBe(status);
});

const childrenOf = (pid) => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g).map(Number);
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

/**
 * Places orders from several clients until `finish()` is called. `progress()` waits for 20 more answers. A request
 * whose worker dies gets no answer.
 */
function keepOrdering(url) {
  const answers = [];
  const attempts = [];
  let isFinished = false;
  async function client() {
    while (!isFinished) {
      const body = JSON.stringify({ sku: `S-${attempts.length}`, quantity: 1 });
      const attempt = new AbortController();
      attempts.push(attempt);
      await fetch(url, {
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json' },
        signal: attempt.signal,
      })
        .then(async (response) => answers.push({ status: response.status, order: await response.json() }))
        .catch(() => {});
    }
  }
  const clients = Array.from({ length: 6 }, client);
  function finish() {
    isFinished = true;
    for (const attempt of attempts) attempt.abort();
    return Promise.all(clients);
  }
  onTestFinished(finish);
  function progress() {
    const wanted = answers.length + 20;
    return until(() => answers.length >= wanted);
  }
  return { answers, progress, finish };
}

test.runIf(process.platform === 'linux')('on a folder, killed workers are replaced and no order is lost', async () => {
  const home = tempHome();
  const { greeting, origin, pid, log, call, stop } = await startService(home, ['--processes', '3']);
  expect(greeting).toContain('with 3 processes');
  await call('PUT', '/customers/c7', { name: 'Corner Deli', email: 'deli@example.com' });
  const { answers, progress, finish } = keepOrdering(`${origin}/customers/c7/orders`);

  // Every original worker is killed in turn, so the store's owner is among those killed.
  const first = childrenOf(pid);
  for (const [at, worker] of first.entries()) {
    await progress();
    process.kill(worker, 'SIGKILL');
    await until(() => log.length >= 2 * (at + 1));
  }
  await progress();
  const last = childrenOf(pid);
  expect(last.filter((worker) => !first.includes(worker))).toHaveLength(3);

  expect(await stop('SIGINT')).toEqual([0, null]);
  await finish();
  expect(last.filter((worker) => existsSync(`/proc/${worker}`))).toEqual([]);
  expect(log.filter((line) => !/^Process \d+ (ended with SIGKILL|is ready)/.test(line))).toEqual([]);
  expect(answers.filter(({ status }) => status !== 201)).toEqual([]);

  const env = await open(home);
  const stored = await (await env.database('orders')).values().toArray();
  await env.close();
  expect(stored.map(({ number }) => number)).toEqual(stored.map((_, at) => at + 1));
  expect(new Set(stored.map(({ sku }) => sku)).size).toBe(stored.length);
  expect(answers.map(({ order }) => stored[order.number - 1])).toEqual(answers.map(({ order }) => order));
});

test('workers that cannot listen end the service, and are not replaced', async () => {
  const occupier = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => occupier.close());
  await once(occupier, 'listening');
  const flags = ['--processes', '2', '--port', `${occupier.address().port}`];
  const result = await runProgram(SERVER, flags, { cwd: tempFolder() });
  expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining('EADDRINUSE') });
});

test.each([
  ['--processes=0', '--processes must be a whole number from 1'],
  ['--port=http', '--port must be a whole number from 0 to 65535, not "http"'],
  ['--workers=2', "Unknown option '--workers'"],
])('%s is refused before a store is made', async (flag, message) => {
  const cwd = tempFolder();
  const { code, stderr } = await runProgram(SERVER, [flag], { cwd });
  expect(stderr).toContain(message);
  expect(stderr).toContain('Usage:');
  expect([code, readdirSync(cwd)]).toEqual([1, []]);
});
