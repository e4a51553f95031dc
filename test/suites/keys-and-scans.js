import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { bytes, keysOf, pairsOf, times, valuesOf } from './records.js';
import { sharedStore } from './stores.js';

const KEYS_IN_ORDER = [
  [null, false, true],
  [-Infinity, -1e300, -1, -5e-324, 0, 0.5, 2, 10, 2 ** 53, Infinity],
  [-(2n ** 70n), -256n, -1n, 0n, 255n, 256n, 2n ** 70n],
  ['', '\0', '\0\0', '\x01', 'A', 'a', 'a\0', 'a\x01b', 'é', '\ufeffa', '\uffff', '😀'],
  [new Date(-1), new Date(0), new Date('2040-01-01')],
  ['', '\0', '\0\xff', '\x01', '\xff', '\xff\xff'].map(bytes),
  [[], [null], [1], [1, 'a'], [2], ['a'], ['a', 1], ['a\0'], [[]], [['a']]],
].flat();

export function keysAndScans(backend) {
  describe(`${backend.name}: keys and scans`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const withKeys = (keys, options) =>
      store.database(
        options,
        keys.map((key, i) => [key, i]),
      );

    test.each(['btree', 'hash'])('getMany, getAll, has, count and delete in a %s', async (type) => {
      const db = await store.database({ type }, [
        ['a', 1],
        ['b', null],
        ['a', 2],
      ]);
      expect(await db.getMany(['b', 'c', 'a', 'a'])).toEqual([null, undefined, 2, 2]);
      expect([await db.has('b'), await db.has('c'), await db.count()]).toEqual([true, false, 2]);
      expect([await db.getAll('b'), await db.getAll('c')]).toEqual([[null], []]);
      const error = await refusal('DB_KEYEXIST', db.put('a', 3, { noOverwrite: true }));
      expect(error.message).toContain(`'${db.name}' already has the key 'a'`);
      if (backend.embedded) expect([db.getSync('a'), db.getSync('c')]).toEqual([2, undefined]);
      else await refusal('EINVAL', () => db.getSync('a'));
      expect([await db.delete('a'), await db.delete('a'), await db.get('a')]).toEqual([true, false, undefined]);
    });

    test.each(['put', 'load'])('tuple keys come back as they went in by %s, in order', async (way) => {
      const records = KEYS_IN_ORDER.map((key, i) => [key, i]);
      const db = await store.database({}, way === 'put' ? records.toReversed() : []);
      if (way === 'load') await db.load(records.toReversed());
      expect(await pairsOf(db)).toStrictEqual(records);
      expect(await pairsOf(db, { reverse: true })).toStrictEqual(records.toReversed());
      expect(await db.getMany(KEYS_IN_ORDER)).toEqual(records.map(([, i]) => i));
    });

    test('null is accepted in place of options', async () => {
      const db = await store.database();
      await Promise.all([db.put('a', 1, null), db.load([['b', 2]], null)]);
      const index = await db.associate('value', (value) => value, null);
      expect([await keysOf(index, null), await db.count(null), await db.get('a', null)]).toEqual([[1, 2], 2, 1]);
    });

    test('-0 is 0', async () => {
      expect(await pairsOf(await withKeys([0, -0, [0], [-0]]))).toEqual([
        [0, 1],
        [[0], 3],
      ]);
    });

    test('every mix of bounds, direction and limit is as on a sorted array', async () => {
      const keys = [2, 4, 6, 8];
      const db = await withKeys(keys);
      const lows = [{}, { gt: 4 }, { gte: 4 }, { gt: 3 }, { gt: 8 }, { gt: 2, gte: 6 }];
      const highs = [{}, { lt: 6 }, { lte: 6 }, { lte: 7 }, { lt: 2 }, { lt: 8, lte: 4 }];
      for (const bounds of lows.flatMap((low) => highs.map((high) => ({ ...low, ...high })))) {
        const { gt = 0, gte = 0, lt = 9, lte = 9 } = bounds;
        const inside = keys.filter((key) => key > gt && key >= gte && key < lt && key <= lte);
        expect(await keysOf(db, bounds)).toEqual(inside);
        expect(await keysOf(db, { ...bounds, reverse: true, limit: 2 })).toEqual(inside.toReversed().slice(0, 2));
        expect(await db.count(bounds)).toBe(inside.length);
      }
      expect([await keysOf(db, { limit: 0 }), await db.count({ limit: 3 })]).toEqual([[], 3]);
    });

    test('a prefix is leading characters, bytes or elements, and bounds only narrow it', async () => {
      const db = await withKeys([null, 'a', 'ab', 'ac', 'b', bytes('\xff'), bytes('\xff\0'), ['a'], ['a', 1], ['ab']]);
      expect(await keysOf(db, { prefix: 'a' })).toEqual(['a', 'ab', 'ac']);
      expect(await keysOf(db, { prefix: '' })).toEqual(['a', 'ab', 'ac', 'b']);
      expect(await keysOf(db, { prefix: bytes('\xff') })).toEqual([bytes('\xff'), bytes('\xff\0')]);
      expect(await keysOf(db, { prefix: ['a'], reverse: true })).toEqual([['a', 1], ['a']]);
      expect(await keysOf(db, { prefix: 'a', gt: 'a', lt: 'z' })).toEqual(['ab', 'ac']);
      expect(await keysOf(db, { prefix: 'a', gte: null, lte: 'ab' })).toEqual(['a', 'ab']);
      expect(await keysOf(db, { lte: null })).toEqual([null]);
    });

    test('a scan reads one snapshot, whatever is written meanwhile', async () => {
      const db = await withKeys(times(300, (i) => i));
      const seen = [];
      for await (const value of db.values()) {
        if (seen.push(value) === 1) await Promise.all([db.delete(299), db.put(200, 'new'), db.put(300, 'new')]);
      }
      expect(seen).toEqual(times(300, (i) => i));
    });

    test('a scan in a transaction does not see the writes that its own loop makes', async () => {
      const db = await withKeys(times(100, (i) => i));
      await store.env.transaction(async (txn) => {
        for await (const key of db.keys({ txn })) await db.put(key + 1000, 0, { txn });
      });
      expect(await db.count()).toBe(200);
    });

    test('a snapshot outlasts writes, a load and a truncation', async () => {
      const db = await store.database({}, [['a', { n: 1 }]]);
      const byN = await db.associate('n', { field: 'n' });
      const snapshot = store.env.snapshot();
      if (!backend.embedded) await db.has('a', { snapshot });
      for (const change of [() => db.put('a', { n: 2 }), () => db.load([['b', { n: 1 }]]), () => db.truncate()]) {
        await change();
        expect([await valuesOf(db, { snapshot }), await byN.getAll(1, { snapshot })]).toEqual([[{ n: 1 }], [{ n: 1 }]]);
        expect(await db.count({ snapshot })).toBe(1);
      }
      expect(await (await withKeys(['later'])).count({ snapshot })).toBe(0);
      await snapshot.close();
      await refusal('EINVAL', db.get('a', { snapshot }));
    });

    test('writes without a transaction take effect in the order of the calls', async () => {
      const db = await store.database();
      const calls = [db.put('k', 1), db.put('k', 2, { noOverwrite: true }), db.delete('k'), db.put('k', 3)];
      calls.push(db.truncate(), db.delete('k'), db.put('k', 4, { noOverwrite: true }));
      const results = await Promise.all(calls.map((call) => call.catch((error) => error.code)));
      expect(results).toEqual([undefined, 'DB_KEYEXIST', true, undefined, 1, false, undefined]);
      expect(await db.get('k')).toBe(4);
    });
  });
}
