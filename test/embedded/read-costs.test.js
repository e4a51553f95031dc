// The cost of a read must not grow with data that the read does not need. These tests count work and never time it.
import { Memtable } from '@slicedb/kernels';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { countedStore } from '../support/counted-store.js';
import { numbers } from '../support/stock.js';

const rows = (count, valueAt = (n) => n) => numbers(count).map((n) => [n, valueAt(n)]);

test.each([
  ['first', 'next'],
  ['last', 'prev'],
])('an old cursor does not pay for writes that it cannot see (%s, %s)', async (start, move) => {
  const { env, visits } = await countedStore();
  const db = await env.database('d');
  await db.load(rows(300));
  await db.put(0, 'recent');
  const cursor = db.cursor();
  await cursor[start]();
  await Promise.all(numbers(100_000).map((n) => db.put(150 + (n + 1) / 2 ** 20, n)));
  // A scan by a newer reader makes the memtable sort all those writes into its ordered index.
  await db.keys({ gte: 150, limit: 1 }).toArray();
  const keys = [];
  const cost = await visits(async () => {
    for (const _ of numbers(200)) keys.push((await cursor[move]()).key);
  });
  expect(keys).toEqual(numbers(200).map((n) => (move === 'next' ? n + 1 : 298 - n)));
  expect(cost).toBeLessThan(200 * 50);
});

describe('a work queue does not rescan the tombstones of finished jobs', () => {
  const [DONE, TAKEN] = [20_000, 200];
  const TAKERS = {
    'from the front of an index': ({ byState }, scope) => byState.get('todo', scope),
    'from its back': async ({ byState }, scope) =>
      (await byState.values({ gte: 'todo', lte: 'todo', reverse: true, limit: 1, ...scope }).toArray())[0],
  };

  async function queue(isReversed) {
    const store = await countedStore();
    const jobs = await store.env.database('jobs');
    const byState = await jobs.associate('state', { field: 'state' });
    const count = DONE + TAKEN;
    await jobs.load(rows(count, (id) => ({ id, state: 'todo' })));
    const idAt = (place) => (isReversed ? count - 1 - place : place);
    const finish = (id, scope) => jobs.put(id, { id, state: 'done' }, scope);
    const finishEarlier = (scope) => Promise.all(numbers(DONE).map((place) => finish(idAt(place), scope)));
    return { ...store, jobs, byState, idAt, finish, finishEarlier };
  }

  const SETTINGS = ['in memory', 'on disk', 'in a transaction each', 'all in one transaction'];
  const cases = Object.keys(TAKERS).flatMap((from) => SETTINGS.map((setting) => [from, setting]));

  test.each(cases)('%s, %s', async (from, setting) => {
    const store = await queue(from === 'from its back');
    const { env, visits } = store;
    const scope = setting === 'all in one transaction' ? { txn: env.begin() } : {};
    await store.finishEarlier(scope);
    if (setting === 'on disk') await store.flush();
    const taken = [];
    const take = async (scope) => {
      const { id } = await TAKERS[from](store, scope);
      taken.push(id);
      await store.finish(id, scope);
    };
    const cost = await visits(async () => {
      for (const _ of numbers(TAKEN)) {
        await (setting === 'in a transaction each' ? env.transaction((txn) => take({ txn })) : take(scope));
      }
    });
    await scope.txn?.commit();
    expect(taken).toEqual(numbers(TAKEN).map((n) => store.idAt(DONE + n)));
    // The first read has to visit each tombstone and the entry that it hides. Later reads must skip them.
    expect(cost).toBeLessThan(3 * DONE + 100 * TAKEN);
  });

  test('in a snapshot, which does not see a later job', async () => {
    const { env, byState, jobs, visits, finishEarlier } = await queue(false);
    await finishEarlier();
    const snapshot = env.snapshot();
    await jobs.put(5, { id: 5, state: 'todo' });
    const cost = await visits(async () => {
      for (const _ of numbers(TAKEN)) expect((await byState.get('todo', { snapshot })).id).toBe(DONE);
    });
    expect(cost).toBeLessThan(3 * DONE + 100 * TAKEN);
    expect((await byState.get('todo')).id).toBe(5);
  });
});

test('count() looks at each recent write once, however often it is called', async () => {
  const { env, visits } = await countedStore();
  const db = await env.database('d');
  await Promise.all(rows(150_000).map(([key, value]) => db.put(key, value)));
  // Each call of `measure` looks up a bounded number of writes, so the number of calls stands for the work done.
  const steps = vi.spyOn(Memtable.prototype, 'measure');
  onTestFinished(() => steps.mockRestore());
  expect(await db.count()).toBe(150_000);
  expect(steps.mock.calls.length).toBeGreaterThan(5);
  for (const n of numbers(20)) {
    await db.delete(n);
    steps.mockClear();
    expect(await visits(async () => expect(await db.count()).toBe(149_999 - n))).toBe(0);
    expect(steps).toHaveBeenCalledTimes(1);
  }
});

describe('no call blocks the event loop for long', () => {
  const COUNT = 60_000;
  const CALLS = {
    'count(range)': async ({ children }) => expect(await children.count({ gte: 1 })).toBe(COUNT - 1),
    getAll: async ({ byParent }) => expect(await byParent.getAll('p')).toHaveLength(COUNT),
    'a scan': async ({ children }) => expect(await children.keys().toArray()).toHaveLength(COUNT),
    async 'a loop of cursor.next()'({ children }) {
      const cursor = children.cursor();
      let count = 0;
      while (await cursor.next()) count++;
      expect(count).toBe(COUNT);
    },
    async 'a cascade'({ parents, children }) {
      await parents.delete('p');
      expect(await children.count()).toBe(0);
    },
    async 'a truncate with rules'({ parents, children }) {
      await parents.truncate();
      expect(await children.count()).toBe(0);
    },
  };

  test.each(Object.keys(CALLS))('%s', async (name) => {
    const { env, visits, longestStretch } = await countedStore();
    const [parents, children] = [await env.database('parents'), await env.database('children')];
    const byParent = await children.associate('parent', { field: 'parent' });
    await parents.associateForeign(byParent, { onDelete: 'cascade' });
    await parents.put('p', {});
    await children.load(rows(COUNT, () => ({ parent: 'p' })));
    let longest;
    const total = await visits(async () => {
      longest = await longestStretch(() => CALLS[name]({ parents, children, byParent }));
    });
    expect(total).toBeGreaterThanOrEqual(COUNT - 1);
    expect(longest).toBeLessThan(6000);
  });
});

test('a range that a snapshot finds empty during a flush does not hide a later record', async () => {
  const { env, flush } = await countedStore();
  const db = await env.database('d');
  await db.load(rows(110));
  await Promise.all(numbers(100).map((n) => db.delete(n)));
  const written = [db.put(50, 'new'), flush()];
  // Wait until the flush has frozen the memtable that holds the put, but the put is not visible to readers yet.
  for (const _ of numbers(10)) await undefined;
  const snapshot = env.snapshot();
  await Promise.all(written);
  expect(await db.keys({ limit: 1, snapshot }).toArray()).toEqual([100]);
  expect(await db.keys({ limit: 1 }).toArray()).toEqual([50]);
});
