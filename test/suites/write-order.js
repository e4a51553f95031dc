// Tests `writeOrder: 'key'`. `writeOrderModel` runs on every backend, and `writeOrder` needs one of tuned-backends.js.
import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { blockKeys, watch } from '../support/tuned-backends.js';
import { Model } from './model.js';
import { pairsOf, times } from './records.js';
import { ownStore } from './stores.js';

/** Opens the databases that `Model` describes. */
async function modelStore(env) {
  const [vendors, items] = [await env.database('vendors'), await env.database('items')];
  const vendor = await items.associate('vendor', { field: 'vendor' });
  const twin = await items.associate('twin', { field: 'twin' });
  const code = await items.associate('code', { field: 'code' }, { unique: true });
  await vendors.associateForeign(vendor, { onDelete: 'cascade' });
  await items.associateForeign(twin, { onDelete: 'nullify' });
  return { vendors, items, vendor, twin, code };
}

const keyIn = { vendors: fc.constantFrom('p', 'q', 'r'), items: fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f') };
const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2 });
const item = fc.record({
  vendor: fc.option(keyIn.vendors),
  twin: fc.oneof(fc.constant(null), sometimes(keyIn.items)),
  code: sometimes(fc.constantFrom('x', 'y', 'z')),
});
const step = (weight, name, db, ...args) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), fc.constant(db), ...args),
});
const write = fc.oneof(
  step(8, 'put', 'vendors', keyIn.vendors, fc.nat(9)),
  step(24, 'put', 'items', keyIn.items, item),
  step(3, 'delete', 'vendors', keyIn.vendors),
  step(4, 'delete', 'items', keyIn.items),
  step(1, 'delete', 'vendor', keyIn.vendors),
  step(2, 'deleteRange', 'items', fc.record({ gte: keyIn.items, lte: keyIn.items })),
  step(1, 'deleteRange', 'vendors', fc.record({ gte: keyIn.vendors })),
);

/**
 * Writes that are not tied commute, so a burst must have the results and the effect that it has in the order of its
 * calls. `block(env, handles, keys)` may make some of the writes wait, and returns what releases them.
 */
export function writeOrderModel(backend, { block, runs = 150 } = {}) {
  test(`${backend.name}: a burst of writes in key order equals the same writes one by one`, async () => {
    const { env } = await ownStore(backend, { writeOrder: 'key' });
    const handles = await modelStore(env);
    const model = new Model();
    const bursts = fc.tuple(fc.array(write, { minLength: 2, maxLength: 10 }), keyIn.vendors, keyIn.items);
    for (const [writes, ...keys] of fc.sample(bursts, { seed: 22, numRuns: runs, unbiased: true })) {
      const leases = await block?.(env, handles, keys);
      const answers = writes.map(([name, db, ...args]) => handles[db][name](...args).catch(({ code }) => code));
      for (const lease of leases ?? []) {
        await (await env.database('notes')).put(1, 1);
        await nextIteration();
        lease.release();
      }
      const where = JSON.stringify({ before: [[...model.vendors], [...model.items]], keys, writes });
      for (const [i, answer] of (await Promise.all(answers)).entries()) {
        const { result, errors = [result] } = model.call(...writes[i]);
        expect(errors, `write ${i} of ${where}`).toContain(answer);
      }
      for (const db of ['vendors', 'items']) expect(await pairsOf(handles[db]), where).toEqual(model.scan(db, {}));
    }
  });
}

const blockBoth = async (env, { vendors, items }, [vendor, key]) => [
  await blockKeys(env, vendors, [vendor]),
  await blockKeys(env, items, [key]),
];

export function writeOrder(backend) {
  writeOrderModel(backend, { block: blockBoth });

  describe(`${backend.name}: write order`, () => {
    /** Starts `first` while its key is blocked, and returns whether each of the later writes waits for it. */
    async function whoWaits(writeOrder, first, later) {
      const { env } = await ownStore(backend, { writeOrder });
      const handles = await modelStore(env);
      await handles.vendors.load(['p', 'q'].map((name) => [name, 0]));
      await handles.items.load([
        ['a', { vendor: 'p', code: 'x' }],
        ['b', { vendor: 'p' }],
        ['c', { vendor: 'q', twin: 'b' }],
      ]);
      const leases = await blockBoth(env, handles, ['p', 'a']);
      const calls = [first, later].map((call) => watch(call(handles)));
      // A write that is set aside may still need a few commits of its own.
      for (let i = 0; i < 20; i++)
        await env.transaction(async (txn) => (await env.database('notes')).put(i, i, { txn }));
      await new Promise((resolve) => setTimeout(resolve, 30));
      for (let i = 0; i < 20; i++)
        await env.transaction(async (txn) => (await env.database('notes')).put(i, i, { txn }));
      const waits = calls.map(({ isDone }) => !isDone);
      for (const lease of leases) lease.release();
      return { waits, outcome: await calls[1].outcome };
    }

    const putA = ({ items }) => items.put('a', { vendor: 'p', code: 'y' });
    const deleteP = ({ vendors }) => vendors.delete('p');

    test.each([
      ['another key', putA, ({ items }) => items.put('d', { vendor: 'q' }), false],
      ['another child of the same parent', putA, ({ items }) => items.put('d', { vendor: 'p' }), false],
      ['another range', putA, ({ items }) => items.deleteRange({ gte: 'c' }), false, 1],
      ['the same key', putA, ({ items }) => items.put('a', {}, { noOverwrite: true }), true, 'DB_KEYEXIST'],
      ['the unique key that it takes', putA, ({ items }) => items.put('d', { code: 'y' }), true, 'DB_KEYEXIST'],
      ['the unique key that it frees', putA, ({ items }) => items.put('d', { code: 'x' }), true],
      ["another parent's child", deleteP, ({ items }) => items.put('d', { vendor: 'q' }), false],
      [
        'a new child of the deleted parent',
        deleteP,
        ({ items }) => items.put('d', { vendor: 'p' }),
        true,
        'DB_FOREIGN_CONFLICT',
      ],
      ['a new grandchild', deleteP, ({ items }) => items.put('d', { twin: 'b' }), true, 'DB_FOREIGN_CONFLICT'],
      ['the unique key of a child', deleteP, ({ items }) => items.put('d', { code: 'x' }), true],
      ['an update of a child', deleteP, ({ items }) => items.update('b', (old) => old), true],
    ])('a write to %s', async (_name, first, later, waits, outcome) => {
      expect(await whoWaits('key', first, later)).toEqual({ waits: [true, waits], outcome });
    });

    test('in the default order, a write to another key waits too', async () => {
      const { waits } = await whoWaits(undefined, putA, ({ items }) => items.put('d', {}));
      expect(waits).toEqual([true, true]);
    });

    test('appends keep their order behind one that waits, and close() waits for them', async () => {
      const store = await ownStore(backend, { writeOrder: 'key' });
      const log = await store.env.database('log', { type: 'recno' });
      await log.append('old');
      const lease = await blockKeys(store.env, log, [2]);
      const numbers = Promise.all(times(2000, (i) => log.append(i)));
      await log.put(1, 'changed');
      const reopened = store.reopen();
      await nextIteration();
      lease.release();
      expect(await numbers).toEqual(times(2000, (i) => i + 2));
      expect(await (await (await reopened).database('log')).count()).toBe(2001);
    });

    test('a load waits for the earlier writes to its database, and holds up no others meanwhile', async () => {
      const { env } = await ownStore(backend, { writeOrder: 'key' });
      const db = await env.database('d');
      const lease = await blockKeys(env, db, ['a']);
      const calls = [db.put('a', 'put'), db.load([['a', 'loaded']])];
      await db.put('b', 'passes');
      await db.put('c', 'passes');
      lease.release();
      await Promise.all(calls);
      expect(await db.get('a')).toBe('loaded');
    });

    /** Each case starts some writes, of which the first is blocked, and whose results depend on their order. */
    const SEQUENCES = {
      'an update takes a unique key': ({ items }) => [
        items.put('a', {}),
        items.update('a', (item) => item && { code: 'x' }),
        items.put('b', { code: 'x' }),
      ],
      'a put after a delete takes a unique key': ({ items }) => [
        items.delete('kept'),
        items.put('kept', { code: 'x' }, { noOverwrite: true }),
        items.put('b', { code: 'x' }),
      ],
      'an update takes a parent': ({ items, vendors }) => [
        items.put('a', {}),
        items.update('a', (item) => item && { vendor: 'p' }),
        vendors.delete('p'),
      ],
      'a new child is deleted before it is moved': ({ items, vendors }) => [
        items.put('b', { vendor: 'p' }),
        vendors.delete('p'),
        items.update('b', (item) => item && { vendor: 'q' }),
      ],
      'a cascade reaches into a range after its first thousand records': ({ items, vendors }) => [
        items.deleteRange({ gte: 1050, lte: 'kept' }),
        vendors.delete('q'),
      ],
      'a child database is removed before its parent': ({ env, items }) => [
        items.put('a', {}),
        env.removeDatabase('items'),
        env.removeDatabase('vendors'),
      ],
      'a foreign key is dropped before its index': ({ items, vendors, vendor }) => [
        vendors.put('p', {}),
        vendors.dropForeign(vendor),
        items.dropIndex('vendor'),
      ],
    };

    test.each(Object.keys(SEQUENCES))('both orders give the same results if %s', async (name) => {
      async function resultsIn(writeOrder) {
        const { env } = await ownStore(backend, { writeOrder, tuning: { largeCommit: 100_000 } });
        const { items, vendors, vendor } = await modelStore(env);
        await vendors.load(['p', 'q'].map((key) => [key, {}]));
        await items.load([['kept', {}], ...times(1100, (i) => [i, { vendor: 'q' }])]);
        const leases = [await blockKeys(env, items, ['a', 'kept']), await blockKeys(env, vendors, ['p'])];
        const writes = SEQUENCES[name]({ env, items, vendors, vendor }).map(watch);
        await sleep(30);
        for (const lease of leases) lease.release();
        return Promise.all(writes.map(({ outcome }) => outcome));
      }
      expect(await resultsIn('key')).toEqual(await resultsIn('database'));
    });

    test('a hot key goes on while a commit to another key, or one of its own transactions, is blocked', async () => {
      const { env } = await ownStore(backend, { writeOrder: 'key' });
      const db = await env.database('counts');
      const take = async (txn) => db.put('hot', ((await db.get('hot', { txn })) ?? 0) + 1, { txn });
      const lease = await blockKeys(env, db, ['blocked']);
      const waiting = [];
      const taker = async () => {
        for (let round = 0; round < 5; round++) {
          await env.transaction(take);
          waiting.push(env.transaction((txn) => db.put('blocked', 1, { txn })));
        }
      };
      await Promise.all(times(4, taker));
      let attempts = 0;
      const takeAndWait = async (txn) => {
        await take(txn);
        await (++attempts === 1 ? db.update('hot', (n) => n + 1) : db.put('blocked', 0, { txn }));
      };
      waiting.push(env.transaction(takeAndWait));
      while (attempts < 2) await nextIteration();
      await env.transaction(take);
      lease.release();
      await Promise.all(waiting);
      expect(await db.get('hot')).toBe(23);
    });

    test('a failed write in a batch fails alone', async () => {
      const { env } = await ownStore(backend, { writeOrder: 'key' });
      const { items } = await modelStore(env);
      await Promise.all([
        items.put('a', {}),
        refusal('DB_FOREIGN_CONFLICT', items.put('b', { vendor: 'p' })),
        items.put('c', {}),
      ]);
      expect(await items.keys().toArray()).toEqual(['a', 'c']);
    });
  });
}
