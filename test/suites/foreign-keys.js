import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { Point, pointBinding } from './callbacks.js';
import { bytes, keysOf, pairsOf, times, valuesOf } from './records.js';
import { family, putAll, sharedStore } from './stores.js';

const CONFLICT = 'DB_FOREIGN_CONFLICT';

/** Declares a foreign key from a field of `child` to `parent`. */
async function refer(child, field, parent, onDelete, indexOptions) {
  await parent.associateForeign(await child.associate(field, { field }, indexOptions), { onDelete });
}

export function foreignKeys(backend) {
  describe(`${backend.name}: foreign keys`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const databases = (count) => Promise.all(times(count, () => store.database()));

    describe.each([false, true])('local: %s', (local) => {
      const withChildren = async (rule) => {
        const made = await family(store, rule, ['p', 'q', 'childless'], { local });
        await putAll(
          made.children,
          times(8, (i) => [i, { parent: i < 7 ? 'p' : 'q', i }]),
        );
        return made;
      };

      test('a child needs its parent, unless it names none', async () => {
        const { parents, children } = await family(store, { onDelete: 'abort' }, [], { local });
        const error = await refusal(CONFLICT, children.put('k', { parent: 'nobody' }));
        for (const name of ["'nobody'", parents.name, children.name]) expect(error.message).toContain(name);
        await store.env.transaction(async (txn) => {
          await parents.put('p', {}, { txn });
          await putAll(
            children,
            [
              ['k', { parent: 'p' }],
              ['free', { parent: null }],
            ],
            { txn },
          );
        });
        await refusal(CONFLICT, children.put('k', { parent: 'nobody' }));
        expect(await valuesOf(children)).toEqual([{ parent: null }, { parent: 'p' }]);
      });

      test('abort refuses to delete or truncate a parent that has children', async () => {
        const { parents, children } = await withChildren({ onDelete: 'abort' });
        await refusal(CONFLICT, parents.delete('q'));
        await refusal(CONFLICT, parents.truncate());
        await Promise.all([parents.put('p', { changed: true }), children.delete(7), parents.delete('q')]);
        expect([await keysOf(parents), await children.count()]).toEqual([['childless', 'p'], 7]);
      });

      test('cascade deletes the children, on a truncation too', async () => {
        const { parents, children, byParent } = await withChildren({ onDelete: 'cascade' });
        await children.put('free', {});
        await parents.delete('p');
        expect([await keysOf(children), await keysOf(byParent)]).toEqual([[7, 'free'], ['q']]);
        expect([await parents.truncate(), await keysOf(children)]).toEqual([2, ['free']]);
      });

      test('nullify sets the field to null, on a truncation too', async () => {
        const { parents, children, byParent } = await withChildren({ onDelete: 'nullify' });
        await parents.delete('q');
        expect([await children.get(7), await byParent.count()]).toEqual([{ parent: null, i: 7 }, 7]);
        await parents.truncate();
        expect(await valuesOf(children)).toEqual(times(8, (i) => ({ parent: null, i })));
      });
    });

    test('a nullifier gets the value and both keys, and must remove the reference', async () => {
      let nullify;
      const rule = { onDelete: 'nullify', nullify: (...args) => nullify(...args) };
      const { parents, children, byParent } = await family(store, rule, ['p', 'heir']);
      await children.put('k', { parent: 'p' });
      for (nullify of [() => undefined, (value) => value, () => ({ parent: 'nobody' })]) {
        await refusal(CONFLICT, parents.delete('p'));
      }
      nullify = () => JSON.parse('{');
      await expect(parents.delete('p')).rejects.toThrow(SyntaxError);
      nullify = (...args) => ({ parent: 'heir', args });
      expect(await parents.delete('p')).toBe(true);
      expect(await byParent.getAll('heir')).toEqual([{ parent: 'heir', args: [{ parent: 'p' }, 'p', 'k'] }]);
    });

    test('without a nullifier, a list of keys loses one and a compound key all its fields', async () => {
      const parents = await store.database({}, [
        ['a', 0],
        ['b', 0],
        [['a', 1], 0],
      ]);
      const children = await store.database({}, [['k', { tags: ['a', 'b', 'a'], x: 'a', y: 1 }]]);
      await refer(children, 'tags', parents, 'nullify', { multiple: true, immutable: true });
      await parents.associateForeign(await children.associate('xy', { field: ['x', 'y'] }), { onDelete: 'nullify' });
      await Promise.all([parents.delete('a'), parents.delete(['a', 1])]);
      expect(await children.get('k')).toEqual({ tags: ['b'], x: null, y: null });
    });

    test('the field of a class instance becomes null too', async () => {
      const parents = await store.database({}, [[1, 0]]);
      const points = await store.database({ value: pointBinding }, [['k', new Point(1, 2)]]);
      await refer(points, 'x', parents, 'nullify');
      await parents.delete(1);
      expect(await points.get('k')).toStrictEqual(new Point(null, 2));
    });

    test('declaring a rule checks the records already there, and dropping it frees them', async () => {
      const parents = await store.database(
        {},
        times(99, (i) => [i, 0]),
      );
      const children = await store.database(
        {},
        times(300, (i) => [i, { parent: i % 100 }]),
      );
      const byParent = await children.associate('parent', { field: 'parent' });
      const declare = () => parents.associateForeign(byParent, { onDelete: 'cascade' });
      expect((await refusal(CONFLICT, declare())).message).toContain('99');
      await parents.put(99, 0);
      await Promise.all([declare(), declare()]);
      await parents.delete(0);
      await parents.dropForeign(byParent);
      await Promise.all([parents.delete(1), children.put('orphan', { parent: 'nobody' })]);
      expect(await children.count()).toBe(298);
    });

    test('a delete through an index or a cursor, and a consume, follow the rule', async () => {
      const parents = await store.database(
        { type: 'queue', recordLength: 9 },
        times(4, (i) => [i + 1, i]),
      );
      const byValue = await parents.associate('value', (value) => value);
      const children = await store.database(
        {},
        times(4, (i) => [i, { parent: i + 1 }]),
      );
      await refer(children, 'parent', parents, 'cascade');
      await Promise.all([parents.consume(), byValue.delete(1)]);
      await store.env.transaction(async (txn) => {
        const cursor = parents.cursor({ txn });
        await cursor.last();
        await cursor.delete();
      });
      expect(await pairsOf(children)).toEqual([[2, { parent: 3 }]]);
    });

    test.each([
      [{ key: 'utf8', sliceBy: (key) => key.length }, 'p', 'p', bytes('p')],
      [{ type: 'recno' }, 1, 1, '1'],
      [{ key: pointBinding, sliceBy: ({ x }) => x }, new Point(1, 2), bytes('\x01\x02'), [1, 2]],
    ])('a parent is found by its key in tuple form (%#)', async (options, key, reference, unknownKey) => {
      const parents = await store.database(options, [[key, 0]]);
      const children = await store.database();
      await refer(children, 'parent', parents, 'cascade');
      await children.put(1, { parent: reference });
      await children.load([[2, { parent: reference }]]);
      await refusal(CONFLICT, children.put(3, { parent: unknownKey }));
      await refusal(CONFLICT, children.load([[3, { parent: unknownKey }]]));
      await parents.delete(key);
      expect(await children.count()).toBe(0);
    });

    test('a cascade follows a chain, and an abort rule at its end fails it whole', async () => {
      const chain = await databases(4);
      for (const [i, rule] of ['cascade', 'cascade', 'abort'].entries())
        await refer(chain[i + 1], 'up', chain[i], rule);
      for (const db of chain) await db.put('k', { up: 'k' });
      const counts = () => Promise.all(chain.map((db) => db.count()));
      await refusal(CONFLICT, chain[0].delete('k'));
      expect(await counts()).toEqual([1, 1, 1, 1]);
      await Promise.all([chain[3].delete('k'), chain[0].delete('k')]);
      expect(await counts()).toEqual([0, 0, 0, 0]);
    });

    test('a cascade through a self-reference ends, however long', async () => {
      const length = backend.embedded ? 20_000 : 300;
      const db = await store.database();
      await refer(db, 'boss', db, 'cascade');
      await db.load(times(length, (i) => [i, { boss: (i + length - 1) % length }]));
      await db.put('own boss', { boss: 'own boss' });
      await db.delete(5);
      expect(await keysOf(db)).toEqual(['own boss']);
      expect([await db.delete('own boss'), await db.count()]).toEqual([true, 0]);
    });

    test.each(['abort', 'nullify'])('a record that refers only to itself can be deleted under %s', async (rule) => {
      const db = await store.database();
      await refer(db, 'boss', db, rule);
      await putAll(db, [
        ['a', { boss: 'a' }],
        ['b', { boss: 'b' }],
        ['c', { boss: 'b' }],
      ]);
      expect([await db.delete('a'), await db.truncate(), await db.count()]).toEqual([true, 2, 0]);
    });

    test.each(['delete', 'truncate'])('a cycle through two databases ends on a %s', async (way) => {
      const [hens, eggs] = await databases(2);
      await refer(hens, 'from', eggs, 'cascade');
      await refer(eggs, 'from', hens, 'cascade');
      await Promise.all([hens.put('h', {}), eggs.put('e', { from: 'h' }), hens.put('h', { from: 'e' })]);
      await eggs.put('other', {});
      await (way === 'delete' ? hens.delete('h') : hens.truncate());
      expect([await keysOf(hens), await keysOf(eggs)]).toEqual([[], ['other']]);
    });

    test.each([
      ['abort', 'cascade', []],
      ['nullify', 'cascade', []],
      ['nullify', 'nullify', [{ a: null, b: null }]],
    ])('of %s and %s on one record, the order of declaring does not matter', async (first, second, left) => {
      for (const rules of [
        [first, second],
        [second, first],
      ]) {
        const parents = await store.database({}, [['p', 0]]);
        const children = await store.database({}, [['k', { a: 'p', b: 'p' }]]);
        await refer(children, 'a', parents, rules[0]);
        await refer(children, 'b', parents, rules[1]);
        await parents.delete('p');
        expect(await valuesOf(children)).toEqual(left);
      }
    });

    test('a write that breaks two rules reports one of them and changes nothing', async () => {
      const { children } = await family(store, { onDelete: 'abort' });
      await children.associate('code', { field: 'code' }, { unique: true });
      await children.put('k', { code: 1 });
      await refusal('DB_KEYEXIST', children.put('k', { parent: 'nobody' }, { noOverwrite: true }));
      await refusal(CONFLICT, children.put('other', { code: 1, parent: 'nobody' }));
      expect(await pairsOf(children)).toEqual([['k', { code: 1 }]]);
    });
  });
}
