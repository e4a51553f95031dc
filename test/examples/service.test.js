import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder, tempHome } from '../support/fixture.js';
import { startServers } from '../support/postgres-servers.js';
import { inRepository, runProgram } from '../support/programs.js';

const SERVER = 'examples/service/server.js';

async function startService(store) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(process.execPath, [inRepository(SERVER), '--port', '0', '--store', store], { stdio });
  const exit = once(child, 'exit');
  const stop = () => {
    child.kill();
    return exit;
  };
  onTestFinished(stop);
  const { value: greeting } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  expect(greeting).toMatch(/^Listening on http:\/\/127\.0\.0\.1:\d+ /);
  const origin = greeting.split(' ')[2];

  async function call(method, path, json, type = 'application/json') {
    const body = typeof json === 'object' ? JSON.stringify(json) : json;
    const response = await fetch(origin + path, { method, body, headers: { 'content-type': type } });
    return [response.status, await response.json()];
  }
  return { greeting, call, stop };
}

async function serveCustomers(store, processes) {
  const { greeting, call, stop } = await startService(store);
  expect(greeting).toContain(`with ${processes}`);
  const deli = { id: 'c7', name: 'Corner Deli', email: 'deli@example.com' };
  expect(await call('PUT', '/customers/c7', deli)).toEqual([200, deli]);
  expect(await call('GET', '/customers?email=deli@example.com')).toEqual([200, deli]);

  const rivals = ['c1', 'c2', 'c3', 'c4'].map((id) =>
    call('PUT', `/customers/${id}`, { name: id, email: 'one@example.com' }),
  );
  expect((await Promise.all(rivals)).map(([status]) => status).sort()).toEqual([200, 409, 409, 409]);

  const order = { sku: 'RN-404', quantity: 3 };
  const numbers = Array.from({ length: 12 }, (_, at) => at + 1);
  const placed = await Promise.all(numbers.map(() => call('POST', '/customers/c7/orders', order)));
  expect(placed.map(([, { number }]) => number).sort((a, b) => a - b)).toEqual(numbers);
  expect((await call('POST', '/customers/nobody/orders', order))[0]).toBe(404);
  expect(await stop()).toEqual([0, null]);

  const again = await startService(store);
  const lastTwo = [11, 12].map((number) => ({ customer: 'c7', number, ...order }));
  expect(await again.call('GET', '/customers/c7/orders?after=10')).toEqual([200, lastTwo]);
  expect(await again.call('DELETE', '/customers/c7')).toEqual([200, { deleted: true }]);
  expect((await again.call('GET', '/customers/c7'))[0]).toBe(404);
  await again.call('PUT', '/customers/c7', deli);
  expect(await again.call('GET', '/customers/c7/orders')).toEqual([200, []]);
}

test('embedded, it keeps addresses unique, numbers racing orders, and deletes them with their customer', () =>
  serveCustomers(tempHome(), '1 process'));

test('on two PostgreSQL servers, two processes do the same', async () => {
  const { urls, stop } = await startServers(2, { fsync: 'off' });
  onTestFinished(stop);
  await serveCustomers(urls.join(), '2 processes');
});

test('bad requests are refused, and the service goes on', async () => {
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

test('several processes cannot share a folder', async () => {
  const result = await runProgram(SERVER, ['--processes', '2', '--port', '0'], { cwd: tempFolder() });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('PostgreSQL') });
});
