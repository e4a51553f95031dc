import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { refusal, tempFolder } from '../support/fixture.js';
import { keysOf } from './records.js';
import { family, putAll, sharedStore } from './stores.js';

/** Reads a scan in pages of two and returns all its entries. Calls `between` with the last entry of each page. */
async function paged(scan, options, between = () => {}) {
  const all = [];
  for (let after; ; await between(after)) {
    const page = await scan({ ...options, after, limit: 2 }).toArray();
    if (page.length === 0) return all;
    all.push(...page);
    after = page.at(-1);
  }
}

export function everydayCalls(backend) {
  describe(`${backend.name}: update`, () => {
    const store = sharedStore(backend);

    test('loses no change among concurrent ones, and keeps indexes in step', async () => {
      const db = await store.database();
      const byCount = await db.associate('n', { field: 'n' });
      const results = await Promise.all(
        Array.from({ length: 50 }, () => db.update('k', (old) => ({ n: (old?.n ?? 0) + 1 }))),
      );
      expect(results.map(({ n }) => n)).toEqual(Array.from({ length: 50 }, (_, i) => i + 1));
      expect(await keysOf(byCount)).toEqual([50]);
    });

    test('writes nothing for undefined or an error, and works in a transaction', async () => {
      const db = await store.database({}, [['k', { n: 1 }]]);
      expect(await db.update('k', (old) => void old.n++)).toEqual({ n: 1 });
      expect(await db.update('none', () => undefined)).toBeUndefined();
      await expect(db.update('k', () => JSON.parse('{'))).rejects.toThrow(SyntaxError);
      const txn = store.env.begin();
      expect(await db.update('k', ({ n }) => ({ n: n + 1 }), { txn })).toEqual({ n: 2 });
      await txn.abort();
      expect(await db.entries().toArray()).toEqual([{ key: 'k', value: { n: 1 } }]);
      await refusal(
        'EINVAL',
        (await store.database({ duplicates: 'sorted' })).update('k', () => 1),
      );
    });
  });

  describe(`${backend.name}: deleteRange`, () => {
    const store = sharedStore(backend);
    const tenants = [
      ['a', 1],
      ['a', 2],
      ['ab', 1],
      ['b', 1],
    ];

    test.each(['cascade', 'nullify', 'abort'])(
      'follows the rule %s, for all of the range or none',
      async (onDelete) => {
        const { parents, children } = await family(store, { onDelete }, tenants);
        await putAll(children, [
          [1, { parent: ['a', 2] }],
          [2, { parent: ['b', 1] }],
        ]);
        const deleting = parents.deleteRange({ prefix: ['a'] });
        if (onDelete === 'abort') await refusal('DB_FOREIGN_CONFLICT', deleting);
        else expect(await deleting).toBe(2);
        expect(await keysOf(parents)).toEqual(tenants.slice(onDelete === 'abort' ? 0 : 2));
        expect(await children.get(1)).toEqual(
          { cascade: undefined, nullify: { parent: null }, abort: { parent: ['a', 2] } }[onDelete],
        );
      },
    );

    test('counts duplicates, sees its transaction, and keeps its place among other writes', async () => {
      const db = await store.database({ duplicates: 'unsorted' }, [
        [1, 'a'],
        [2, 'b'],
        [2, 'c'],
        [4, 'd'],
      ]);
      const txn = store.env.begin();
      await db.put(3, 'e', { txn });
      expect(await db.deleteRange({ gt: 1, lt: 4, txn })).toBe(3);
      await txn.abort();
      expect((await Promise.all([db.put(0, 'f'), db.deleteRange({ lte: 2 }), db.put(1, 'g')]))[1]).toBe(4);
      expect(await db.values().toArray()).toEqual(['g', 'd']);
    });
  });

  describe(`${backend.name}: after`, () => {
    const store = sharedStore(backend);
    const pairs = [
      [1, 'x'],
      [1, 'y'],
      [1, 'z'],
      [2, 'x'],
      [3, 'x'],
    ];

    test.each(
      [undefined, 'sorted', 'unsorted'].flatMap((duplicates) => [
        [duplicates, false],
        [duplicates, true],
      ]),
    )('pages through duplicates: %s, in reverse: %s', async (duplicates, reverse) => {
      const db = await store.database({ duplicates }, pairs);
      const whole = await db.entries({ reverse }).toArray();
      expect(await paged((range) => db.entries(range), { reverse })).toEqual(whole);
      expect(await db.count({ reverse, after: whole[0] })).toBe(whole.length - 1);
    });

    test.each([false, true])(
      'continues after a deleted index entry, given a JSON copy of it, in reverse: %s',
      async (reverse) => {
        const db = await store.database(
          {},
          pairs.map(([group], key) => [key, { group }]),
        );
        const index = await db.associate('group', { field: 'group' });
        const whole = await index.entries({ lte: 2, reverse }).toArray();
        const scan = (range) => index.entries(JSON.parse(JSON.stringify(range)));
        expect(await paged(scan, { lte: 2, reverse }, ({ primaryKey }) => db.delete(primaryKey))).toEqual(whole);
      },
    );

    test('pages through a join, and getAll takes a limit', async () => {
      const db = await store.database(
        {},
        pairs.map(([group, letter], key) => [key, { group, letter }]),
      );
      const index = await db.associate('letter', { field: 'letter' });
      expect((await paged((options) => db.join([[index, 'x']], options))).map(({ key }) => key)).toEqual([0, 3, 4]);
      expect(await index.getAll('x', { limit: 1, reverse: true })).toEqual([{ group: 3, letter: 'x' }]);
    });
  });

  describe(`${backend.name}: dotted fields`, () => {
    const store = sharedStore(backend);

    test('reach into nested objects, unless a field has that very name', async () => {
      const values = [
        { a: { b: { c: 1 } } },
        { 'a.b.c': 2, a: { b: { c: 0 } } },
        { a: { 'b.c': 3 } },
        { 'a.b': { c: 4 } },
        { 'a.b.c': null, a: { b: { c: 0 } } },
        { a: 'text' },
      ];
      const [put, loaded] = [await store.database(), await store.database()];
      const indexes = await Promise.all(
        [put, loaded].map((db) => db.associate('c', { field: 'a.b.c' }, { unique: true })),
      );
      await Promise.all([putAll(put, [...values.entries()]), loaded.load(values.entries())]);
      for (const index of indexes) expect(await keysOf(index)).toEqual([1, 2, 3, 4]);
      await refusal('DB_KEYEXIST', put.put('other', { a: { b: { c: 2 } } }));
    });

    test('are nullified inside their nested object', async () => {
      const [parents, children] = [
        await store.database({}, [
          ['p', 0],
          ['q', 0],
        ]),
        await store.database(),
      ];
      await parents.associateForeign(await children.associate('one', { field: 'to.one' }), { onDelete: 'nullify' });
      await parents.associateForeign(await children.associate('many', { field: 'to.many' }, { multiple: true }), {
        onDelete: 'nullify',
      });
      await children.put(1, { to: { one: 'p', many: ['p', 'q'], note: 'kept' } });
      await parents.delete('p');
      expect(await children.get(1)).toEqual({ to: { one: null, many: ['q'], note: 'kept' } });
    });

    test("name a JSON file's key, and take the type of a parent's", async () => {
      const [users, posts] = [await store.database({}, [['7', 0]]), await store.database()];
      const byUser = await posts.associate('user', { field: 'user.id' });
      await users.associateForeign(byUser, { onDelete: 'abort' });
      const file = path.join(tempFolder(), 'posts.jsonl');
      fs.writeFileSync(file, '{"_id":{"$oid":"a"}}\n{"_id":{"$oid":"b"},"user":{"id":7}}\n');
      await posts.loadFile(file, { key: '_id.$oid' });
      expect(await byUser.entries().toArray()).toEqual([
        { key: '7', primaryKey: 'b', value: { _id: { $oid: 'b' }, user: { id: '7' } } },
      ]);
    });
  });
}
