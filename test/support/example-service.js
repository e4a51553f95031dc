// Runs the HTTP service in examples/service, for its tests on a folder and on PostgreSQL.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { inRepository } from './programs.js';

export const SERVER = 'examples/service/server.js';

/** Starts the service on a free port, and resolves once it listens. The service is stopped when the test ends. */
export async function startService(store, flags = []) {
  const child = spawn(process.execPath, [inRepository(SERVER), '--port', '0', '--store', store, ...flags]);
  const log = [];
  createInterface(child.stderr).on('line', (line) => log.push(line));
  const exit = once(child, 'close');
  const stop = (signal) => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(() => stop());
  const { value: greeting } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
  expect(greeting ?? log.join()).toMatch(/^Listening on http:\/\/127\.0\.0\.1:\d+ /);
  const origin = greeting.split(' ')[2];

  async function call(method, path, json, type = 'application/json') {
    const body = typeof json === 'object' ? JSON.stringify(json) : json;
    const response = await fetch(origin + path, { method, body, headers: { 'content-type': type } });
    return [response.status, await response.json()];
  }
  return { greeting, origin, pid: child.pid, log, call, stop };
}

/**
 * Checks that the service keeps email addresses unique, numbers concurrent orders without gaps, keeps them across a
 * restart, and deletes them with their customer. `processes` is the process count that it must print, as '2 processes'.
 */
export async function expectCustomersServed(store, processes) {
  const { greeting, call, stop } = await startService(store);
  expect(greeting).toContain(`with ${processes}`);
  const deli = { id: 'c7', name: 'Corner Deli', email: 'deli@example.com' };
  expect(await call('PUT', '/customers/c7', deli)).toEqual([200, deli]);
  expect(await call('GET', '/customers?email=deli@example.com')).toEqual([200, deli]);

  const sameEmail = ['c1', 'c2', 'c3', 'c4'].map((id) =>
    call('PUT', `/customers/${id}`, { name: id, email: 'one@example.com' }),
  );
  expect((await Promise.all(sameEmail)).map(([status]) => status).sort()).toEqual([200, 409, 409, 409]);

  const order = { sku: 'RN-404', quantity: 3 };
  const numbers = Array.from({ length: 12 }, (_, at) => at + 1);
  const placed = await Promise.all(numbers.map(() => call('POST', '/customers/c7/orders', order)));
  expect(placed.map(([, { number }]) => number).sort((a, b) => a - b)).toEqual(numbers);
  expect((await call('POST', '/customers/nobody/orders', order))[0]).toBe(404);
  expect(await stop()).toEqual([0, null]);

  const restarted = await startService(store);
  const lastTwo = [11, 12].map((number) => ({ customer: 'c7', number, ...order }));
  expect(await restarted.call('GET', '/customers/c7/orders?after=10')).toEqual([200, lastTwo]);
  expect(await restarted.call('DELETE', '/customers/c7')).toEqual([200, { deleted: true }]);
  expect((await restarted.call('GET', '/customers/c7'))[0]).toBe(404);
  await restarted.call('PUT', '/customers/c7', deli);
  expect(await restarted.call('GET', '/customers/c7/orders')).toEqual([200, []]);
}
