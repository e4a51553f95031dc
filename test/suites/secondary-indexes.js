import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import colourOf, { callback, Point, pointBinding } from './callbacks.js';
import { bytes, keysOf, pairsOf, times } from './records.js';
import { putAll, sharedStore } from './stores.js';

const KEY_CREATORS = [
  ['a function', colourOf],
  ['{ field }', { field: 'colour' }],
  ['a module', callback()],
];

export function secondaryIndexes(backend) {
  describe(`${backend.name}: secondary indexes`, () => {
    const store = sharedStore(backend, { slices: 3 });

    describe.each([false, true])('local: %s', (local) => {
      test.each(KEY_CREATORS)('an index by %s follows every write', async (_name, keyOf) => {
        const db = await store.database();
        const byColour = await db.associate('colour', keyOf, { local });
        const colours = ['red', 'blue', 'red', null, undefined, '', 'red'];
        await putAll(db, colours.map((colour, id) => [id, { colour, id }]).reverse());
        expect(await pairsOf(byColour)).toEqual([
          ['', 5],
          ['blue', 1],
          ['red', 0],
          ['red', 2],
          ['red', 6],
        ]);
        expect(await byColour.getMany(['red', 'none'])).toEqual([{ colour: 'red', id: 0 }, undefined]);
        expect(await keysOf(byColour, { gt: 'blue', lte: 'red' })).toEqual(['red', 'red', 'red']);

        await Promise.all([db.put(1, { colour: 'red' }), db.put(3, { colour: 'green' }), db.put(5, {}), db.delete(0)]);
        expect(await pairsOf(byColour, { reverse: true })).toEqual([
          ['red', 6],
          ['red', 2],
          ['red', 1],
          ['green', 3],
        ]);
        expect([await byColour.delete('red'), await byColour.delete('blue')]).toEqual([true, false]);
        expect([await keysOf(db), await byColour.count()]).toEqual([[3, 4, 5], 1]);
      });

      test('a unique key holds over all slices, and is free again once given up', async () => {
        const db = await store.database();
        const byCode = await db.associate('code', { field: 'code' }, { unique: true, local });
        await putAll(db, [
          [0, { code: 'x' }],
          [0, { code: 'x', changed: true }],
          ['none', {}],
          ['nor', { code: null }],
        ]);
        for (let id = 1; id < 9; id++) await refusal('DB_KEYEXIST', db.put(id, { code: 'x' }));
        await putAll(db, [
          [0, { code: 'y' }],
          [1, { code: 'x' }],
        ]);
        expect([await pairsOf(byCode), await db.count()]).toEqual([
          [
            ['x', 1],
            ['y', 0],
          ],
          4,
        ]);
      });

      // An index on more than 500 records is built by the bulk loader, so these sizes cover both ways to build one.
      describe.each([20, 1500])('a build over %i records', (count) => {
        const filled = async (colour) => {
          const db = await store.database();
          await db.load(times(count - 5, (i) => [i, { colour: colour(i) }]));
          await putAll(
            db,
            times(5, (i) => [count - 5 + i, { colour: colour(count - 5 + i) }]),
          );
          return db;
        };

        test.each(KEY_CREATORS)('by %s finds them all', async (_name, keyOf) => {
          const db = await filled((i) => (i % 4 === 0 ? null : i % 4));
          const expected = [1, 2, 3].flatMap((colour) => times(count / 4, (i) => [colour, i * 4 + colour]));
          expect(await pairsOf(await db.associate('colour', keyOf, { local }))).toEqual(expected);
        });

        test('that fails leaves nothing, and may be tried again', async () => {
          const db = await filled((i) => i % (count - 1));
          const failure = new Error('no key');
          const failing = (_value, key) => {
            if (key === count - 2) throw failure;
          };
          await expect(db.associate('colour', failing, { local })).rejects.toBe(failure);
          await refusal('DB_KEYEXIST', db.associate('colour', colourOf, { local, unique: true }));
          await refusal('EINVAL', db.associate('colour', colourOf, { local, create: false }));
          expect((await db.describe()).indexes).toEqual([]);
          await db.delete(0);
          expect(await (await db.associate('colour', colourOf, { local, unique: true })).count()).toBe(count - 1);
        });

        test('with a new version replaces the index, unless it fails', async () => {
          const db = await filled((i) => i);
          const old = await db.associate('colour', colourOf, { local, unique: true });
          await refusal(
            'DB_KEYEXIST',
            db.associate('colour', () => 'same', { version: 1 }),
          );
          await db.put('new', { colour: count });
          expect(await old.count()).toBe(count + 1);
          const rebuilt = await db.associate('colour', ({ colour }) => -colour, { version: 1 });
          expect(await pairsOf(rebuilt, { limit: 2 })).toEqual([
            [-count, 'new'],
            [1 - count, count - 1],
          ]);
        });
      });
    });

    test('a list of fields makes a compound key, left out if one is null or missing', async () => {
      const values = [
        { a: 1, b: 'y' },
        { a: 1, b: 'x' },
        { a: 1 },
        { a: null, b: 'x' },
        { a: 0, b: false },
        'no object',
      ];
      const db = await store.database({ value: 'json' }, [...values.entries()]);
      const index = await db.associate('ab', { field: ['a', 'b'] });
      expect(await pairsOf(index)).toEqual([
        [[0, false], 4],
        [[1, 'x'], 1],
        [[1, 'y'], 0],
      ]);
      expect(await index.count({ prefix: [1] })).toBe(2);
    });

    test('an array is one key, or with multiple one key for each distinct element', async () => {
      const db = await store.database({}, [
        ['k', { tags: ['b', 'a', 'b', null] }],
        ['none', { tags: [] }],
      ]);
      const whole = await db.associate('whole', { field: 'tags' });
      const each = await db.associate('each', { field: 'tags' }, { multiple: true, unique: true });
      expect([await keysOf(whole), await keysOf(each)]).toEqual([
        [[], ['b', 'a', 'b', null]],
        ['a', 'b'],
      ]);
      await db.put('k', { tags: ['c', 'b', 'c'] });
      await refusal('DB_KEYEXIST', db.put('other', { tags: ['a', 'c'] }));
      expect(await pairsOf(each)).toEqual([
        ['b', 'k'],
        ['c', 'k'],
      ]);
    });

    test('an immutable key skips the key creator on updates, and verify reports a key that changed', async () => {
      const db = await store.database();
      let calls = 0;
      await db.associate('colour', (value) => ++calls && value.colour, { immutable: true });
      await db.put('k', { colour: 'red' });
      calls = 0;
      await db.put('k', { colour: 'blue' });
      expect(calls).toBe(0);
      expect((await store.env.verify()).problems).toContainEqual(expect.stringContaining('immutable'));
      await db.put('k', { colour: 'red' });
    });

    test.each([
      ['utf8', 'é'],
      ['bytes', bytes('\0')],
      [pointBinding, new Point(1, 2)],
    ])('an index has its own key binding (%#)', async (key, sample) => {
      const db = await store.database({}, [['k', 1]]);
      const index = await db.associate('index', () => sample, { key });
      expect(await index.entries({ gte: sample }).toArray()).toStrictEqual([
        { key: sample, primaryKey: 'k', value: 1 },
      ]);
    });

    test('a key creator sees the value as it is stored, and the key', async () => {
      const db = await store.database({ value: 'json' });
      const index = await db.associate('when', ({ when }, key) => [when, key]);
      await db.put(1, { when: new Date(0) });
      await db.load([[2, { when: new Date(0) }]]);
      expect(await keysOf(index)).toEqual([1, 2].map((key) => ['1970-01-01T00:00:00.000Z', key]));
    });

    test('a key creator that throws, or gives no key, fails the whole write', async () => {
      const db = await store.database();
      const byColour = await db.associate('colour', colourOf);
      await db.associate('size', (value) => value.size.valueOf());
      await store.env.transaction(async (txn) => {
        await db.put('k', { colour: 'red', size: 1 }, { txn });
        await expect(db.put('k', { colour: 'blue' }, { txn })).rejects.toThrow(TypeError);
        for (const size of [{}, 'x'.repeat(2 ** 20 + 1)]) await refusal('EINVAL', db.put('k', { size }, { txn }));
      });
      expect(await byColour.entries().toArray()).toEqual([
        { key: 'red', primaryKey: 'k', value: { colour: 'red', size: 1 } },
      ]);
    });

    test.each(['commit', 'abort'])('an index made in a transaction follows its %s', async (ending) => {
      const db = await store.database();
      await db.load(times(600, (i) => [i, { colour: 'red' }]));
      const txn = store.env.begin();
      await db.put('before', { colour: 'blue' }, { txn });
      const byColour = await db.associate('colour', colourOf, { txn });
      await db.put('after', { colour: 'blue' }, { txn });
      expect(await pairsOf(byColour, { lt: 'red', txn })).toEqual([
        ['blue', 'after'],
        ['blue', 'before'],
      ]);
      await refusal('EINVAL', byColour.count());
      await txn[ending]();
      if (ending === 'commit') expect(await byColour.count()).toBe(602);
      else expect(await (await db.associate('colour', colourOf)).count()).toBe(600);
    });

    test('create: false makes an index while there are no records', async () => {
      const db = await store.database();
      const index = await db.associate('colour', colourOf, { create: false });
      await db.put('k', { colour: 'red' });
      expect(await index.has('red')).toBe(true);
    });
  });
}
