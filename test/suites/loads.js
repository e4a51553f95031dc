import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { refusal, tempFolder } from '../support/fixture.js';
import colourOf, { callback } from './callbacks.js';
import { keysOf, pairsOf, times, valuesOf } from './records.js';
import { family, ownStore, putAll, sharedStore } from './stores.js';

export function loads(backend) {
  describe(`${backend.name}: loads`, () => {
    const store = sharedStore(backend, { slices: 3 });

    // A load takes two paths: it builds new trees for an empty database, and adds runs to the trees of any other.
    describe.each([
      ['an empty database', []],
      ['a database with records', [['~old', {}]]],
    ])('into %s', (_name, old) => {
      const unchanged = async (db) => expect(await pairsOf(db)).toEqual(old);

      test('any iterable is accepted, and progress is reported', async () => {
        const db = await store.database({}, old);
        const phases = new Set();
        async function* later() {
          yield ['c', 3];
        }
        expect(await db.load([])).toEqual({ loaded: 0 });
        expect(
          await db.load(
            new Map([
              ['b', 2],
              ['a', 1],
            ]),
          ),
        ).toEqual({ loaded: 2 });
        expect(await db.load(later(), { onProgress: ({ phase }) => phases.add(phase) })).toEqual({ loaded: 1 });
        expect(await pairsOf(db)).toEqual([['a', 1], ['b', 2], ['c', 3], ...old]);
        expect([...phases]).toEqual(['reading', 'writing']);
      });

      test('a source may reuse one object for every record', async () => {
        const db = await store.database({}, old);
        const byColour = await db.associate('colour', colourOf);
        function* reusing(record = [0, {}]) {
          for (; record[0] < 3; record[0]++)
            yield Object.assign(record, { 1: Object.assign(record[1], { colour: record[0] }) });
        }
        await db.load(reusing());
        expect(await valuesOf(byColour)).toEqual(times(3, (colour) => ({ colour })));
      });

      test('the last of a repeated key wins, and the replaced rows violate no constraint', async () => {
        const { children, byParent } = await family(store, { onDelete: 'abort' }, ['p']);
        const byCode = await children.associate('code', { field: 'code' }, { unique: true });
        await putAll(children, old);
        const rows = [
          ['a', { parent: 'nobody', code: 1 }],
          ['b', { code: 1 }],
          ['a', { parent: 'p', code: 2 }],
        ];
        expect((await refusal('DB_KEYEXIST', children.load(rows, { onDuplicate: 'error' }))).message).toMatch(
          /Record 3.*'a'/,
        );
        await unchanged(children);
        expect(await children.load(rows)).toEqual({ loaded: 3, replaced: 1 });
        expect([await pairsOf(byParent), await pairsOf(byCode)]).toEqual([
          [['p', 'a']],
          [
            [1, 'b'],
            [2, 'a'],
          ],
        ]);
      });

      test.each([false, true])('a clash in a unique index refuses it whole (local: %s)', async (local) => {
        const db = await store.database({}, old);
        const byCode = await db.associate('code', { field: 'code' }, { unique: true, local });
        const error = await refusal('DB_KEYEXIST', db.load(times(50, (i) => [i, { code: i % 49 }])));
        expect(error.message).toContain('Record 50');
        await unchanged(db);
        expect(await byCode.count()).toBe(0);
      });

      test.each([false, true])('a missing parent refuses it whole (local: %s)', async (local) => {
        const { children, byParent } = await family(
          store,
          { onDelete: 'abort' },
          times(9, (i) => i),
          { local },
        );
        await putAll(children, old);
        const rows = times(100, (i) => [i, { parent: i === 70 ? 'nobody' : i % 9 }]);
        expect((await refusal('DB_FOREIGN_CONFLICT', children.load(rows))).message).toMatch(/Record 71.*'nobody'/);
        await unchanged(children);
        await children.load(rows.toSpliced(70, 1));
        expect(await byParent.count()).toBe(99);
      });

      test.each([undefined, (key) => String(key).length])('a parent may come later in it (%#)', async (sliceBy) => {
        const db = await store.database({ sliceBy }, old);
        await db.associateForeign(await db.associate('boss', { field: 'boss' }), { onDelete: 'cascade' });
        const rows = times(40, (i) => [i, { boss: i + 1 }]);
        await refusal('DB_FOREIGN_CONFLICT', db.load(rows));
        await db.load([...rows, [40, {}]]);
        await db.delete(39);
        expect(await pairsOf(db)).toEqual([[40, {}], ...old]);
      });

      test('a failing source, a bad record and a throwing callback each leave nothing', async () => {
        const db = await store.database({}, old);
        await db.associate('colour', colourOf);
        const failure = new Error('the source broke');
        const fail = () => {
          throw failure;
        };
        const good = times(5000, (i) => [i, {}]);
        async function* failing() {
          yield* good;
          fail();
        }
        await expect(db.load(failing())).rejects.toBe(failure);
        await expect(db.load(good, { onProgress: ({ phase }) => phase === 'writing' && fail() })).rejects.toBe(failure);
        await expect(db.load([...good, ['k', null]])).rejects.toThrow(TypeError);
        expect((await refusal('EINVAL', db.load([...good, [{}, {}]]))).message).toContain('Record 5001');
        await unchanged(db);
      });

      test.each(['reading', 'writing'])('a signal stops it while %s', async (targetPhase) => {
        const db = await store.database({}, old);
        const controller = new AbortController();
        const options = {
          signal: controller.signal,
          onProgress: ({ phase }) => phase === targetPhase && controller.abort(),
        };
        await expect(
          db.load(
            times(5000, (i) => [i, i]),
            options,
          ),
        ).rejects.toMatchObject({ name: 'AbortError' });
        await expect(db.load([[1, 1]], options)).rejects.toMatchObject({ name: 'AbortError' });
        await unchanged(db);
        await db.put('works', 'again');
      });
    });

    test('a signal stops a load whose source has stalled', async () => {
      const db = await store.database();
      const controller = new AbortController();
      async function* stalling() {
        yield [1, 1];
        await new Promise(() => setImmediate(() => controller.abort('enough')));
      }
      await expect(db.load(stalling(), { signal: controller.signal })).rejects.toBe('enough');
      expect(await db.count()).toBe(0);
    });

    test('a source may read and write the store', async () => {
      const db = await store.database(
        {},
        times(100, (i) => [i, i]),
      );
      async function* doubled() {
        for await (const { key, value } of db.entries()) yield [key, value * 2];
        await db.put('done', true);
      }
      await db.load(doubled());
      expect(await valuesOf(db)).toEqual([...times(100, (i) => i * 2), true]);
    });

    test.each([false, true])('replaced records give up their index keys (local: %s)', async (local) => {
      const db = await store.database(
        {},
        times(20, (i) => [i, { code: i }]),
      );
      const byCode = await db.associate('code', { field: 'code' }, { unique: true, local });
      await refusal('DB_KEYEXIST', db.load([['new', { code: 3 }]]));
      await refusal('DB_KEYEXIST', db.load([[3, { code: 99 }]], { onDuplicate: 'error' }));
      const rows = [
        [0, { code: 1 }],
        [1, { code: 0 }],
        [2, { code: 2 }],
        [3, {}],
        ['new', { code: 3 }],
      ];
      expect(await db.load(rows)).toEqual({ loaded: 5, replaced: 4 });
      expect(await pairsOf(byCode, { lte: 4 })).toEqual([
        [0, 1],
        [1, 0],
        [2, 2],
        [3, 'new'],
        [4, 4],
      ]);
    });

    test('loading a parent again keeps its children', async () => {
      const { parents, children } = await family(store, { onDelete: 'cascade' }, ['p']);
      await children.put('k', { parent: 'p' });
      await parents.load([['p', { changed: true }]]);
      expect(await keysOf(children)).toEqual(['k']);
    });

    test('loads and writes that are not awaited keep their order', async () => {
      const db = await store.database();
      await Promise.all([
        db.put('a', 1),
        db.load([
          ['a', 2],
          ['b', 2],
        ]),
        db.load([['b', 3]]),
      ]);
      expect(await valuesOf(db)).toEqual([2, 3]);
    });

    test('unsorted duplicates follow the stored ones, in the order of the input', async () => {
      const db = await store.database({ duplicates: 'unsorted' });
      await db.load([
        ['k', 9],
        ['other', 0],
        ['k', 1],
      ]);
      await db.put('k', 8);
      await db.load(
        [
          ['k', 2],
          ['k', 2],
        ],
        { onDuplicate: 'error' },
      );
      await db.put('k', 7);
      expect(await db.getAll('k')).toEqual([9, 1, 8, 2, 2, 7]);
    });

    test('sorted duplicates merge with the stored ones, and a repeat counts once', async () => {
      const db = await store.database({ duplicates: 'sorted' }, [['k', 5]]);
      await refusal('DB_KEYEXIST', db.load([['k', 5]], { onDuplicate: 'error' }));
      await db.load([
        ['k', 9],
        ['k', 5],
        ['k', 1],
        ['k', 9],
      ]);
      expect(await db.getAll('k')).toEqual([1, 5, 9]);
    });

    test.each(['recno', 'queue'])('a %s pads its records, and appends go on after them', async (type) => {
      const db = await store.database({ type, value: 'utf8', recordLength: 2 });
      for (const bad of [
        [0, 'a'],
        [99, 'abc'],
      ])
        await refusal('EINVAL', db.load([[50, 'a'], bad]));
      await db.load([
        [7, 'a'],
        [2, 'bb'],
      ]);
      await db.append('c');
      expect(await pairsOf(db)).toEqual([
        [2, 'bb'],
        [7, 'a '],
        [8, 'c '],
      ]);
    });

    test.each([{ field: 'colour' }, colourOf, callback()])('a file feeds the index too (%#)', async (keyOf) => {
      const file = path.join(tempFolder(), 'items.csv');
      fs.writeFileSync(file, 'id,colour,price\n01,"dark\nred",1.5\n2,,2\n3,blue,3\n');
      const db = await store.database({
        sliceBy: typeof keyOf === 'function' ? (key) => key[0] : callback('firstLetter'),
      });
      const byColour = await db.associate('colour', keyOf);
      expect(await db.loadFile(file, { key: 'id' })).toEqual({ loaded: 3 });
      expect(await db.get('01')).toEqual({ id: '01', colour: 'dark\nred', price: 1.5 });
      expect(await pairsOf(byColour)).toEqual([
        ['blue', '3'],
        ['dark\nred', '01'],
      ]);
    });

    // embedded/known-pitfalls.test.js checks that such a small loadMemory does make the sort spill to disk.
    test('loads and index builds that are larger than loadMemory store the right records', async () => {
      const count = 20_000;
      const { env } = await ownStore(backend, { loadMemory: 2 ** 16 });
      const db = await env.database('big');
      const byCode = await db.associate('code', { field: 'code' }, { unique: true });
      const rows = (length, batch) => times(length, (i) => [(i * 7919) % count, { code: batch * count + i, batch }]);
      await db.load(rows(count * 1.5, 0));
      await refusal('DB_KEYEXIST', db.load([...rows(count / 2, 2), ['clash', { code: count * 2 }]]));
      await db.load(rows(count / 2, 2));
      const expected = [...new Map([...rows(count * 1.5, 0), ...rows(count / 2, 2)])].sort(([a], [b]) => a - b);
      expect(await pairsOf(db)).toEqual(expected);
      expect(await keysOf(byCode)).toEqual(expected.map(([, { code }]) => code).sort((a, b) => a - b));
      expect(await (await db.associate('batch', { field: 'batch' })).count({ gte: 2 })).toBe(count / 2);
    });
  });
}
