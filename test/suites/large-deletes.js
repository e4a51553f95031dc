// Tests deletes and commits that run as loads, and lock only their own keys. It needs a backend of tuned-backends.js.
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { backendOf, pauseJob, watch } from '../support/tuned-backends.js';
import { keysOf, pairsOf, times } from './records.js';
import { ownStore } from './stores.js';

/** Tenant `a` has the even orders and lines, and `b` the odd ones. Only the orders' keys begin with the tenant. */
async function shop(backend, options, lineRule = 'cascade') {
  const store = await ownStore(backend, { writeOrder: 'key', ...options });
  const { env } = store;
  const [tenants, orders, lines] = await Promise.all(['tenants', 'orders', 'lines'].map((name) => env.database(name)));
  const byTenant = await orders.associate('tenant', { field: 'tenant' });
  await orders.associate('code', { field: 'code' }, { unique: true });
  await tenants.associateForeign(byTenant, { onDelete: 'cascade' });
  await orders.associateForeign(await lines.associate('order', { field: 'order' }), { onDelete: lineRule });
  const keys = times(100, (n) => [n % 2 ? 'b' : 'a', n]);
  await tenants.load(['a', 'b'].map((name) => [name, {}]));
  await orders.load(keys.map((key) => [key, { tenant: key[0], code: key[1] }]));
  await lines.load(keys.map((order, n) => [n, { order }]));
  return { store, env, tenants, orders, lines, byTenant };
}

const DELETES = {
  'a cascade': [({ tenants }) => tenants.delete('a'), true],
  'a range': [({ orders }) => orders.deleteRange({ prefix: ['a'] }), 50],
  "an index's key": [({ byTenant }) => byTenant.delete('a'), true],
};

export function largeDeletes(backend) {
  describe(`${backend.name}: large deletes`, () => {
    describe.each(['cascade', 'nullify'])('with a rule to %s', (rule) => {
      test.each(Object.keys(DELETES))('%s blocks only the writes to what it deletes', async (name) => {
        const handles = await shop(backend, {}, rule);
        const { store, env, tenants, orders, lines } = handles;
        const [start, result] = DELETES[name];
        const paused = pauseJob(env, 'commit');
        const job = watch(start(handles));
        const goOn = await paused;

        const inTransaction = (write) => watch(env.transaction(write));
        const blocked = [
          inTransaction((txn) => lines.put(0, { order: ['b', 1] }, { txn })),
          inTransaction((txn) => lines.put(200, { order: ['a', 2] }, { txn })),
          watch(orders.put(['a', 4], { tenant: 'b', code: 4 })),
        ];
        await Promise.all([
          tenants.put('c', {}),
          orders.put(['b', 1], { tenant: 'b', code: -1 }),
          orders.put(['b', 101], { tenant: 'b', code: 101 }),
          lines.put(1, { order: ['b', 101] }),
          lines.delete(3),
          env.transaction((txn) => Promise.all(times(20, (n) => lines.put(300 + n, { order: ['b', 5] }, { txn })))),
        ]);
        expect([job, ...blocked].filter(({ isDone }) => isDone)).toEqual([]);
        expect(await orders.count({ prefix: ['a'] })).toBe(50);

        goOn();
        const outcomes = await Promise.all([job, ...blocked].map(({ outcome }) => outcome));
        expect(outcomes).toEqual([result, undefined, 'DB_FOREIGN_CONFLICT', undefined]);
        const counts = [52, rule === 'cascade' ? 70 : 119];
        expect([await orders.count(), await lines.count()]).toEqual(counts);
        const before = [await pairsOf(orders), await pairsOf(lines)];
        await store.reopen();
        const reopened = await Promise.all(['orders', 'lines'].map((db) => store.env.database(db)));
        expect(await Promise.all(reopened.map((db) => pairsOf(db)))).toEqual(before);
      });

      test('a write between the read of a record and its lock is not overlooked', async () => {
        const { env, tenants, orders, lines } = await shop(backend, {}, rule);
        const { startLoad } = backendOf(env);
        const writes = [
          (txn) => orders.put(['a', 0], { tenant: 'a', code: 500 }, { txn }),
          (txn) => lines.put(2, { order: ['a', 2], note: 'changed' }, { txn }),
          (txn) => lines.put(200, { order: ['a', 4] }, { txn }),
          (txn) => lines.put(6, { order: ['b', 1] }, { txn }),
        ];
        backendOf(env).startLoad = async function () {
          const loader = await startLoad.call(this);
          const { lockKeys } = loader.online;
          loader.online.lockKeys = async (view, locks) => {
            if (locks.points.length > 0) for (const write of writes.splice(0)) await env.transaction(write);
            return lockKeys(view, locks);
          };
          return loader;
        };
        expect(await tenants.delete('a')).toBe(true);
        expect([writes.length, await orders.count(), await lines.get(6)]).toEqual([0, 50, { order: ['b', 1] }]);
        const nullified = [{ order: null, note: 'changed' }, { order: null }];
        expect(await lines.getMany([2, 200])).toEqual(rule === 'cascade' ? [undefined, undefined] : nullified);
      });
    });

    test('only a transaction that has read a deleted record conflicts with it', async () => {
      const { env, tenants, orders, lines } = await shop(backend);
      const reads = {
        'another range': (txn) => orders.count({ prefix: ['b'], txn }),
        'a record between two deleted ones': (txn) => lines.get(51, { txn }),
        'a deleted record': (txn) => lines.get(50, { txn }),
        'the deleted range': (txn) => orders.count({ prefix: ['a'], txn }),
      };
      const open = Object.entries(reads).map(([name, read]) => ({ name, read, txn: env.begin() }));
      for (const { name, read, txn } of open) await read(txn).then(() => tenants.put(name, {}, { txn }));
      await tenants.delete('a');
      const conflicted = [];
      for (const { name, txn } of open) await txn.commit().catch(() => conflicted.push(name));
      expect(conflicted).toEqual(['a deleted record', 'the deleted range']);
    });

    test('an abort rule refuses it, and lets the writes that waited go on', async () => {
      const { tenants, orders } = await shop(backend, {}, 'abort');
      const [error] = await Promise.all([
        refusal('DB_FOREIGN_CONFLICT', tenants.delete('a')),
        orders.put(['a', 100], { tenant: 'a' }),
      ]);
      expect([error.database, await orders.count(), await keysOf(tenants)]).toEqual(['lines', 101, ['a', 'b']]);
    });

    test('a cycle of cascades ends, and the count is that of the range', async () => {
      const { env } = await ownStore(backend);
      const nodes = await env.database('nodes');
      await nodes.associateForeign(await nodes.associate('next', { field: 'next' }), { onDelete: 'cascade' });
      await nodes.load([...times(3000, (n) => [n, { next: (n + 1) % 3000 }]), ['apart', {}]]);
      expect([await nodes.deleteRange({ gte: 10, lt: 1500 }), await keysOf(nodes)]).toEqual([1490, ['apart']]);
    });

    test('locks that outgrow their memory block the whole of their databases', async () => {
      const { env, tenants, lines } = await shop(backend, { tuning: { loadMemory: 400 } });
      const paused = pauseJob(env, 'commit');
      const job = tenants.delete('a');
      const goOn = await paused;
      const blocked = watch(lines.put(1, { order: ['b', 3] }));
      await (await env.database('other')).put(1, 1);
      expect(blocked.isDone).toBe(false);
      goOn();
      expect([await job, await blocked.outcome, await lines.count()]).toEqual([true, undefined, 50]);
    });

    test('a large transaction blocks only the writes to its own keys', async () => {
      const { env, orders, lines } = await shop(backend);
      const paused = pauseJob(env, 'commit');
      const job = env.transaction((txn) => orders.deleteRange({ prefix: ['a'], txn }));
      const goOn = await paused;
      const blocked = watch(lines.put(0, { order: ['b', 1] }));
      await Promise.all([orders.put(['b', 101], { tenant: 'b' }), lines.put(1, { order: ['b', 101] })]);
      expect(blocked.isDone).toBe(false);
      goOn();
      expect([await job, await blocked.outcome, await orders.count(), await lines.count()]).toEqual([
        50,
        undefined,
        51,
        51,
      ]);
    });
  });
}
