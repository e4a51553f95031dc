import { expect, test, vi } from 'vitest';
import { countedStore } from '../support/counted-store.js';
import { refusal } from '../support/fixture.js';

const COUNT = 30_000;

async function tenants(rule) {
  const { env, backend } = await countedStore();
  const [orders, lines, notes] = await Promise.all(['orders', 'lines', 'notes'].map((name) => env.database(name)));
  await orders.associate('day', { field: 'day' });
  await orders.associateForeign(await lines.associate('order', { field: 'order' }), { onDelete: 'cascade' });
  await lines.associateForeign(await notes.associate('line', { field: 'line' }), { onDelete: rule });
  const keys = Array.from({ length: COUNT }, (_, n) => [n % 4 ? 'acme' : 'zulu', n]);
  await orders.load(keys.map((key) => [key, { day: key[1] % 7 }]));
  await lines.load(keys.map((order, n) => [n, { order }]));
  await notes.put('note', { line: COUNT - 1 });
  const counts = () => Promise.all([orders, lines, notes].map((db) => db.count()));
  return { env, orders, counts, commit: vi.spyOn(backend, 'commit'), startLoad: vi.spyOn(backend, 'startLoad') };
}

test('a large deleteRange runs as a load, keeps its order among writes, and conflicts with a transaction that read the range', async () => {
  const { env, orders, counts, commit, startLoad } = await tenants('cascade');
  const txn = env.begin();
  await orders.put(['zulu', -1], await orders.get(['acme', 1], { txn }), { txn });
  const [, deleted] = await Promise.all([
    orders.put(['acme', -1], {}),
    orders.deleteRange({ prefix: ['acme'] }),
    orders.put(['acme', -2], {}),
  ]);
  expect([deleted, await counts()]).toEqual([COUNT * 0.75 + 1, [COUNT / 4 + 1, COUNT / 4, 0]]);
  expect([startLoad.mock.calls.length, Math.max(...commit.mock.calls.map(([{ writes }]) => writes.length))]).toEqual([
    1, 2,
  ]);
  await refusal('DB_LOCK_DEADLOCK', txn.commit());
});

test('an abort rule on the very last record fails a large deleteRange, and nothing is deleted', async () => {
  const { orders, counts } = await tenants('abort');
  expect(await refusal('DB_FOREIGN_CONFLICT', orders.deleteRange({ prefix: ['acme'] }))).toMatchObject({
    database: 'notes',
  });
  expect(await counts()).toEqual([COUNT, COUNT, 1]);
});

test('a large deleteRange keeps a child that it nullifies', async () => {
  const { orders, counts } = await tenants('nullify');
  expect([await orders.deleteRange({ prefix: ['acme'] }), await counts()]).toEqual([
    COUNT * 0.75,
    [COUNT / 4, COUNT / 4, 1],
  ]);
});
