import vm from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { ownStore, putAll, sharedStore } from './stores.js';

const CLASSES = '({ Object, Array, Map, Set, Date, RegExp, DataView, Uint8Array, Float32Array, BigInt64Array })';
const REALMS = [vm.runInThisContext(CLASSES), vm.runInNewContext(CLASSES)];

/**
 * Generates `{ value, expected, isUnfit }`: a value to store, the value that a read must return, and whether the store
 * must refuse the value because part of it would be lost.
 */
const { sample } = fc.letrec((tie) => {
  const samples = fc.array(tie('sample'), { maxLength: 3 });
  const leaves = fc.oneof(fc.integer(), fc.string(), fc.bigInt(), fc.constantFrom(null, true));
  const withFields = (Class, values) =>
    Object.assign(new Class(), Object.fromEntries(values.map((value, i) => [`f${i}`, value])));
  const numbers = (length) => Array.from({ length }, (_, i) => i);
  const MAKERS = {
    Object: withFields,
    Array: (Class, values, n) => Class.from([...values, ...numbers(n)]),
    Map: (Class, values) => new Class(values.map((value, i) => [i, value])),
    Set: (Class, values) => new Class(values),
    Date: (Class, _, n) => new Class((n - 20) * 86_400_007),
    RegExp: (Class, _, n) => new Class(`a{${n}}`, 'gi'),
    DataView: (Class, _, n) => new Class(Uint8Array.from(numbers(n)).buffer),
    Uint8Array: (Class, _, n) => Class.from(numbers(n)),
    Float32Array: (Class, _, n) => Class.from(numbers(n + 2)).subarray(1),
    BigInt64Array: (Class, _, n) => Class.from(numbers(n), BigInt),
  };
  const composite = fc
    .tuple(
      fc.constantFrom(...Object.keys(MAKERS)),
      fc.constantFrom(...REALMS),
      fc.boolean(),
      fc.nat(7),
      samples,
      fc.nat(40),
    )
    .map(([kind, realm, isSubclass, dice, parts, n]) => {
      const make = (Class, side) =>
        MAKERS[kind](
          Class,
          parts.map((part) => part[side]),
          n,
        );
      const [value, expected] = [
        make(isSubclass ? class extends realm[kind] {} : realm[kind], 'value'),
        make(globalThis[kind], 'expected'),
      ];
      if (dice === 0) for (const each of [value, expected]) each.extra = 1;
      const hasParts = ['Object', 'Array', 'Map', 'Set'].includes(kind);
      return {
        value,
        expected,
        isUnfit: (dice === 0 && kind !== 'Object') || (hasParts && parts.some((part) => part.isUnfit)),
      };
    });
  return {
    sample: fc.oneof(
      { maxDepth: 3 },
      leaves.map((value) => ({ value, expected: value })),
      composite,
      composite,
    ),
  };
});

class Money {
  #cents = 5;
  toJSON() {
    return this.#cents;
  }
}

const storedBytes = async (db, key) => {
  const buffer = Buffer.alloc(200);
  return buffer.toString('hex', 0, await db.getInto(key, buffer));
};

export function values(backend) {
  describe(`${backend.name}: a value is stored without loss, or is refused`, () => {
    const store = sharedStore(backend);

    test('whatever its realm, subclass and nesting, through put and load', async () => {
      const samples = fc.sample(sample, { seed: 12, numRuns: 400 });
      const [fit, unfit] = [false, true].map((wanted) => samples.filter(({ isUnfit = false }) => isUnfit === wanted));
      expect(Math.min(fit.length, unfit.length)).toBeGreaterThan(30);
      const records = fit.map(({ value }, key) => [key, value]);
      const [put, loaded] = [await store.database({}, records), await store.database()];
      await loaded.load(records);
      for (const db of [put, loaded])
        expect(await db.values().toArray()).toStrictEqual(fit.map(({ expected }) => expected));
      for (const { value } of unfit) expect((await refusal('EINVAL', put.put(0, value))).message).toContain("'extra'");
      for (const { value } of unfit.slice(0, 5)) await refusal('EINVAL', loaded.load([[0, value]]));
    });

    test('an instance is its own fields, unless it keeps all its state for toJSON', async () => {
      const db = await store.database();
      for (const value of [new Money(), { price: new Money() }, new Proxy(new Date(), {})])
        await refusal('EINVAL', db.put(1, value));
      await putAll(db, [
        [1, Object.assign(new Money(), { currency: 'EUR' })],
        [2, new (class Empty {})()],
      ]);
      expect(await db.values().toArray()).toStrictEqual([{ currency: 'EUR' }, {}]);
    });

    test('JSON and tuples refuse what they would lose', async () => {
      const [json, tuple] = [await store.database({ value: 'json' }), await store.database({ value: 'tuple' })];
      for (const part of [new Map([[1, 2]]), new Set([1]), /x/, new Error('x')])
        await refusal('EINVAL', json.put(1, { part }));
      await refusal('EINVAL', tuple.put(1, 'ab'.match(/b/)));
      await json.put(1, { none: {}, text: '{}', map: new Map(), price: new Money() });
      expect(await json.get(1)).toEqual({ none: {}, text: '{}', map: {}, price: 5 });
    });

    test('a load stores and indexes what the same puts do', async () => {
      const hidden = (n) => Object.defineProperty({ n, 2020: n }, 'secret', { value: n });
      const records = Array.from({ length: 300 }, (_, n) => [n, hidden(n)]);
      const [put, loaded] = [await store.database(), await store.database()];
      const indexes = [
        await loaded.associate('field', { field: 'secret' }),
        await loaded.associate('function', ({ secret }) => secret),
      ];
      await Promise.all([putAll(put, records), loaded.load(records)]);
      for (const index of indexes) expect(await index.count()).toBe(0);
      for (const key of [0, 100, 299]) expect(await storedBytes(loaded, key)).toBe(await storedBytes(put, key));
    });

    test('only committed shapes count, and each database has its own limit on them', async () => {
      const own = await ownStore(backend);
      const [first, second] = [await own.env.database('first'), await own.env.database('second')];
      const dictionaries = Array.from({ length: 1100 }, (_, i) => [i, { [`word ${i}`]: i }]);
      const isShaped = async (db, value) => {
        await db.put('probe', value);
        return (await storedBytes(db, 'probe')).startsWith('c1');
      };
      const txn = own.env.begin();
      await putAll(first, dictionaries, { txn });
      await txn.abort();
      await refusal('EINVAL', first.load([...dictionaries, [Number.NaN, {}]]));
      expect(await isShaped(first, { after: 'aborts' })).toBe(true);
      await putAll(first, dictionaries);
      expect([await isShaped(first, { full: 1 }), await isShaped(second, { other: 1 })]).toEqual([false, true]);
      const env = await own.reopen();
      const [full, roomy] = [await env.database('first'), await env.database('second')];
      expect([await isShaped(full, { full: 2 }), await isShaped(roomy, { full: 2 })]).toEqual([false, true]);
    });
  });
}
