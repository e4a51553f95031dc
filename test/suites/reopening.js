import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import colourOf, { callback, firstLetter, Point, pointBinding } from './callbacks.js';
import { keysOf, pairsOf } from './records.js';
import { ownStore, putAll } from './stores.js';

const RECORDS = [...'abcdefgh'].map((letter) => [`${letter}1`, { colour: letter }]);

export function reopening(backend) {
  describe(`${backend.name}: reopening`, () => {
    test('options, fields, rules and declared slicing are stored, and must agree', async () => {
      const store = await ownStore(backend);
      const declare = async (env) => {
        const parents = await env.database('parents', { key: 'utf8', sliceBy: { before: ';' } });
        const children = await env.database('children', { type: 'hash', value: 'json', sliceBy: { parts: 1 } });
        const byParent = await children.associate('parent', { field: 'parent' }, { unique: true });
        await parents.associateForeign(byParent, { onDelete: 'nullify' });
        return [parents, children];
      };
      const [before] = await declare(store.env);
      await putAll(
        before,
        RECORDS.map(([key]) => [`${key};x`, 0]),
      );
      const described = (await store.env.stat()).databases;

      const env = await store.reopen({ slices: undefined });
      const [parents, children] = [await env.database('parents'), await env.database('children')];
      await children.put(['c', 1], { parent: 'a1;x' });
      await refusal('DB_KEYEXIST', children.put(['c', 2], { parent: 'a1;x' }));
      await refusal('DB_FOREIGN_CONFLICT', children.put(['c', 2], { parent: 'nobody' }));
      expect(await pairsOf(await children.associate('parent'))).toEqual([['a1;x', ['c', 1]]]);
      await declare(env);
      await parents.delete('a1;x');
      expect(await children.get(['c', 1])).toEqual({ parent: null });
      expect(described).toMatchObject([await children.describe(), await parents.describe()]);

      for (const other of [{ key: 'tuple' }, { value: pointBinding }, { type: 'hash' }, { duplicates: 'sorted' }]) {
        expect((await refusal('EINVAL', env.database('parents', other))).message).toContain(Object.keys(other)[0]);
      }
      await refusal('DB_SLICE_CORRUPT', env.database('parents', { sliceBy: { before: '1' } }));
      await refusal('EINVAL', children.associate('parent', { field: 'parent' }, { unique: false }));
      await refusal('DB_SECONDARY_BAD', children.associate('parent', { field: 'other' }));
      await refusal('EINVAL', parents.associateForeign(await children.associate('parent'), { onDelete: 'cascade' }));
    });

    test.each([
      ['functions', firstLetter, colourOf],
      ['modules', callback('firstLetter'), callback()],
    ])('%s must be given again, and are tried on the records', async (_name, sliceBy, keyOf) => {
      const store = await ownStore(backend);
      await putAll(await store.env.database('sliced', { sliceBy }), RECORDS);
      await (await store.env.database('indexed')).associate('colour', keyOf);
      await putAll(await store.env.database('indexed'), RECORDS);

      const env = await store.reopen();
      expect((await env.verify()).problems).toEqual([]);
      const [sliced, indexed] = [await env.database('sliced'), await env.database('indexed')];
      for (const method of ['get', 'delete', 'sliceLookup'])
        await refusal('DB_SLICE_CORRUPT', () => sliced[method]('a1'));
      await refusal('DB_SLICE_CORRUPT', sliced.load(RECORDS));
      await refusal(
        'DB_SLICE_CORRUPT',
        sliced.setSliceCallback((key) => key),
      );
      expect(await pairsOf(sliced)).toEqual(RECORDS);
      await env.database('sliced', { sliceBy });
      expect(await sliced.get('b1')).toEqual({ colour: 'b' });

      const writes = [
        () => indexed.put('k', { colour: 'z' }),
        () => indexed.delete('a1'),
        () => indexed.load([['k', {}]]),
      ];
      for (const write of writes) expect((await refusal('DB_SECONDARY_BAD', write)).message).toContain("'colour'");
      for (const wrong of [undefined, () => 'a', () => null, { field: 'colour' }]) {
        await refusal('DB_SECONDARY_BAD', indexed.associate('colour', wrong));
      }
      expect(await pairsOf(indexed)).toEqual(RECORDS);
      const byColour = await indexed.associate('colour', keyOf);
      for (const write of writes) await write();
      expect((await keysOf(byColour)).join('')).toBe('bcdefgh');
    });

    test('a transaction that runs again may give a key creator again', async () => {
      const store = await ownStore(backend);
      await (await store.env.database('db')).associate('colour', colourOf);
      const env = await store.reopen();
      const db = await env.database('db');
      let attempts = 0;
      await env.transaction(async (txn) => {
        await db.associate('colour', colourOf, { txn });
        await db.put('k', { colour: 'red' }, { txn });
        if (++attempts === 1) await db.put('k', { colour: 'blue' });
      });
      expect([attempts, await db.get('k')]).toEqual([2, { colour: 'red' }]);
      await refusal('EINVAL', db.associate('colour', colourOf));
    });

    test("a parent's delete needs the code of the children that it reaches", async () => {
      const store = await ownStore(backend);
      const rule = { onDelete: 'nullify', nullify: () => ({}) };
      const open = async (env) => [await env.database('colours'), await env.database('things')];
      let [colours, things] = await open(store.env);
      await colours.associateForeign(await things.associate('colour', colourOf), rule);
      await Promise.all([colours.put('red', 0), colours.put('unused', 0), things.put('k', { colour: 'red' })]);

      [colours, things] = await open(await store.reopen());
      expect(await colours.delete('unused')).toBe(true);
      await refusal('DB_SECONDARY_BAD', colours.delete('red'));
      const byColour = await things.associate('colour', colourOf);
      expect((await refusal('DB_SECONDARY_BAD', colours.delete('red'))).message).toContain('nullifier');
      await colours.associateForeign(byColour, rule);
      expect([await colours.delete('red'), await things.get('k')]).toEqual([true, {}]);
    });

    test('a custom binding is given again under its name, and a new version rebuilds an index', async () => {
      const store = await ownStore(backend);
      const before = await store.env.database('points', { value: pointBinding });
      await before.associate('axis', ({ x }) => x);
      await before.put('k', new Point(1, 2));

      const env = await store.reopen();
      for (const value of [undefined, { ...pointBinding, name: 'other' }]) {
        expect((await refusal('EINVAL', env.database('points', { value }))).message).toContain("'point'");
      }
      const points = await env.database('points', { value: pointBinding });
      const byY = await points.associate('axis', ({ y }) => y, { version: 2 });
      expect(await byY.getAll(2)).toStrictEqual([new Point(1, 2)]);
    });

    test('a read-only store reads any index without its code, and refuses every change', async () => {
      const store = await ownStore(backend);
      const before = await store.env.database('jobs', { type: 'queue', recordLength: 20, sliceBy: (key) => key % 2 });
      await before.associate('colour', colourOf);
      await before.append({ colour: 'red' });

      const env = await store.reopen({ readOnly: true });
      const jobs = await env.database('jobs');
      const byColour = await jobs.associate('colour');
      expect(await env.transaction((txn) => byColour.getAll('red', { txn }))).toEqual([{ colour: 'red' }]);
      const changes = [
        () => jobs.put(1, {}),
        () => jobs.append({}),
        () => jobs.consume(),
        () => jobs.delete(1),
        () => jobs.truncate(),
        () => jobs.load([]),
        () => jobs.loadFile('jobs.csv', {}),
        () => jobs.associate('new', { field: 'new' }),
        () => jobs.associateForeign(byColour, { onDelete: 'abort' }),
        () => jobs.dropForeign(byColour),
        () => jobs.dropIndex('colour'),
        () => byColour.delete('red'),
        () => env.transaction((txn) => jobs.cursor({ txn }).delete()),
        () => env.removeDatabase('jobs'),
      ];
      for (const change of changes) await refusal('EACCES', change);
      await refusal('ENOENT', env.database('new'));
      await jobs.setSliceCallback((key) => key % 2);
      expect(await jobs.get(1)).toEqual({ colour: 'red' });
    });

    test('close finishes the writes that were made, drops open transactions, and ends every handle', async () => {
      const store = await ownStore(backend);
      const { env } = store;
      const db = await env.database('db');
      const [txn, snapshot, cursor] = [env.begin(), env.snapshot(), db.cursor()];
      await db.put('uncommitted', 1, { txn });
      await Promise.all([db.put('last', 1), env[Symbol.asyncDispose](), env.close()]);
      const calls = [
        () => db.get('last'),
        () => db.put('k', 1),
        () => keysOf(db),
        () => cursor.next(),
        () => txn.commit(),
      ];
      for (const call of calls) expect((await refusal('EINVAL', call)).message).toContain('closed');
      await Promise.all([txn.abort(), snapshot.close(), cursor.close()]);
      expect(await keysOf(await (await store.reopen()).database('db'))).toEqual(['last']);
    });
  });
}
