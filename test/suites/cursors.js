import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { bytes, keysOf, pairOf, pairsOf, text, times } from './records.js';
import { putAll, sharedStore } from './stores.js';

/**
 * Moves a cursor and checks each result. A step is `[method, ...arguments, expected]`, where `expected` is the entry's
 * key and value joined, such as `'a1'`, or `''` for no entry.
 */
async function walk(cursor, steps) {
  for (const [move, ...args] of steps) {
    const expected = args.pop();
    expect(pairOf(await cursor[move](...args))?.join('') ?? '', `${move}(${args})`).toBe(expected);
  }
}

/** Parses a string such as `'a1 a2 b1'` into `[key, value]` pairs. */
const parse = (records) => records.split(' ').map(([key, value]) => [key, Number(value)]);

export function cursors(backend) {
  describe(`${backend.name}: cursors and duplicates`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const inTransaction = (work) => store.env.transaction(work, { retries: 0 });

    const EVERY_MOVE = [
      ['prevNoDup', 'e6'],
      ['next', ''],
      ['current', 'e6'],
      ['prevNoDup', 'c5'],
      ['prevDup', 'c4'],
      ['prevDup', ''],
      ['prev', 'a3'],
      ['nextDup', ''],
      ['first', 'a1'],
      ['prev', ''],
      ['nextDup', 'a2'],
      ['nextNoDup', 'c4'],
      ['seek', 'b', ''],
      ['next', 'c5'],
      ['seekRange', 'b', 'c4'],
      ['seekRange', 'f', ''],
      ['seek', 'a', 'a1'],
      ['seekBoth', 'c', 5, 'c5'],
      ['seekBoth', 'c', 1, ''],
      ['seekBothRange', 'a', 4, ''],
      ['last', 'e6'],
    ];

    describe.each(['btree', 'hash'])('in a %s', (type) => {
      test.each(['unsorted', 'sorted'])('every move over %s duplicates', async (duplicates) => {
        const cursor = (await store.database({ type, duplicates }, parse('c4 a1 e6 a2 c5 a3'))).cursor();
        await walk(cursor, [
          ...EVERY_MOVE,
          ['seekBothRange', 'c', 0, duplicates === 'sorted' ? 'c4' : ''],
          ['first', 'a1'],
        ]);
        expect(await cursor.count()).toBe(3);
        await cursor.close();
      });

      test.each(['unsorted', 'sorted'])('a cursor keeps its place on a deleted %s duplicate', async (duplicates) => {
        const db = await store.database({ type, duplicates }, parse('a1 b1 b2 b3 c1'));
        await inTransaction(async (txn) => {
          const [deleter, ...others] = times(4, () => db.cursor({ txn }));
          for (const cursor of [deleter, ...others]) await cursor.seekBoth('b', 2);
          await deleter.delete();
          await refusal('DB_KEYEXIST', db.put('b', 9, { txn, noOverwrite: true }));
          await refusal('DB_KEYEMPTY', others[0].put(2));
          await refusal('DB_KEYEMPTY', others[0].delete());
          expect(await others[0].count()).toBe(2);
          await putAll(db, parse('a2 b4 d1'), { txn });
          await walk(others[0], [
            ['current', ''],
            ['nextDup', 'b3'],
            ['nextDup', 'b4'],
          ]);
          await walk(others[1], [
            ['prev', 'b1'],
            ['seekBoth', 'b', 3, 'b3'],
          ]);
          await db.delete('b', { txn });
          expect(await others[2].count()).toBe(0);
          await walk(others[2], [
            ['prevDup', ''],
            ['prev', 'a2'],
          ]);
          await walk(deleter, [
            ['nextNoDup', 'c1'],
            ['next', 'd1'],
          ]);
        });
      });

      test('a sorted duplicate can neither repeat nor change, even as the only one', async () => {
        const db = await store.database({ type, duplicates: 'sorted' }, parse('a1'));
        for (const options of [{}, { noDupData: true }]) await refusal('DB_KEYEXIST', db.put('a', 1, options));
        await inTransaction(async (txn) => {
          const cursor = db.cursor({ txn });
          await cursor.first();
          await cursor.put(1);
          await refusal('EINVAL', cursor.put(2));
        });
        await putAll(
          db,
          [
            ['a', 10],
            ['a', -1],
            ['a', 'x'],
            ['a', 2],
          ],
          { noDupData: true },
        );
        expect([await db.get('a'), await db.getAll('a')]).toEqual([-1, [-1, 1, 2, 10, 'x']]);
      });
    });

    test.each([false, true])('every move over an index (local: %s)', async (local) => {
      const db = await store.database(
        {},
        parse('c4 a1 e6 a2 c5 a3').map((pair) => pair.reverse()),
      );
      const cursor = (await db.associate('letter', (letter) => letter, { local })).cursor();
      await walk(cursor, [...EVERY_MOVE, ['seekBothRange', 'c', 0, 'c4']]);
      expect([await cursor.count(), await cursor.current()]).toEqual([2, { key: 'c', primaryKey: 4, value: 'c' }]);
      await cursor.close();
    });

    test('seekBothRange on a unique index finds a later primary key too', async () => {
      const db = await store.database({}, [
        [5, 'a'],
        [6, 'b'],
      ]);
      const cursor = (await db.associate('letter', (letter) => letter, { unique: true })).cursor();
      await walk(cursor, [
        ['seekBothRange', 'a', 1, 'a5'],
        ['seekBothRange', 'a', 6, ''],
      ]);
      await cursor.close();
    });

    test('sorted duplicates sort by their encoded bytes', async () => {
      const db = await store.database({ duplicates: 'sorted', value: 'json' }, [
        ['k', 9],
        ['k', 10],
        ['k', 1],
      ]);
      expect(await db.getAll('k')).toEqual([1, 10, 9]);
    });

    test('without a txn a cursor reads one snapshot', async () => {
      const db = await store.database({}, parse('a1 c1'));
      const cursor = db.cursor();
      await cursor.first();
      await Promise.all([db.put('b', 1), db.delete('c')]);
      await walk(cursor, [['next', 'c1']]);
      await cursor[Symbol.asyncDispose]();
      await refusal('EINVAL', cursor.next());
    });

    test('moves that are not awaited happen in order', async () => {
      const db = await store.database({}, parse('a1 b2 c3'));
      const cursor = db.cursor();
      const entries = await Promise.all(times(4, () => cursor.next()));
      expect(entries.map(pairOf)).toEqual([...parse('a1 b2 c3'), undefined]);
      await cursor.close();
    });

    test('cursor writes keep indexes in step, and a refused one changes nothing', async () => {
      const db = await store.database({}, parse('a1 b2 c3'));
      const byValue = await db.associate('value', (value) => value, { unique: true });
      await inTransaction(async (txn) => {
        const [onRecord, onIndex] = [db.cursor({ txn }), byValue.cursor({ txn })];
        await Promise.all([onRecord.first(), onIndex.first()]);
        await refusal('DB_KEYEXIST', onRecord.put(2));
        await onRecord.put(9);
        await walk(onIndex, [
          ['current', ''],
          ['next', '2b'],
        ]);
        await onIndex.delete();
        await walk(onRecord, [
          ['current', 'a9'],
          ['next', 'c3'],
        ]);
      });
      expect(await pairsOf(byValue)).toEqual([
        [3, 'c'],
        [9, 'a'],
      ]);
    });

    test('a deleted record that is put again is back under its cursor, unless it is an unsorted duplicate', async () => {
      for (const duplicates of [undefined, 'sorted', 'unsorted']) {
        const db = await store.database({ duplicates }, parse('a1'));
        await inTransaction(async (txn) => {
          const cursor = db.cursor({ txn });
          await cursor.first();
          await cursor.delete();
          await db.put('a', 1, { txn });
          await walk(
            cursor,
            duplicates === 'unsorted'
              ? [
                  ['current', ''],
                  ['next', 'a1'],
                ]
              : [['current', 'a1']],
          );
        });
      }
    });

    test('inserts beside a deleted duplicate stay on their side of its cursor', async () => {
      const db = await store.database({ duplicates: 'unsorted' }, parse('k1 k2 k3'));
      await inTransaction(async (txn) => {
        const [writer, forward, backward] = times(3, () => db.cursor({ txn }));
        await Promise.all([forward.seekBoth('k', 2), backward.seekBoth('k', 2), forward.delete()]);
        for (const where of ['before', 'after']) await refusal('DB_KEYEMPTY', forward.put(0, { where }));
        await Promise.all([writer.first(), writer.put(4, { where: 'after' })]);
        await Promise.all([writer.last(), writer.put(5, { where: 'before' })]);
        await walk(forward, [
          ['current', ''],
          ['next', 'k5'],
        ]);
        await walk(backward, [['prev', 'k4']]);
      });
      expect(await db.getAll('k')).toEqual([1, 4, 5, 3]);
    });

    test('there is always room between two duplicates', async () => {
      const db = await store.database({ duplicates: 'unsorted' }, [['k', 'first']]);
      await db.load([['k', 'last']]);
      const expected = ['first', 'last'];
      await inTransaction(async (txn) => {
        const cursor = db.cursor({ txn });
        await cursor.first();
        for (let i = 0, at = 0; i < 300; i++) {
          const where = (i < 100 ? i % 2 === 0 : i < 200) ? 'after' : 'before';
          if (where === 'after') at++;
          expected.splice(at, 0, i);
          await cursor.put(i, { where });
        }
      });
      expect(await db.getAll('k')).toEqual(expected);
    });

    test('a partial put through a cursor changes an unsorted duplicate, or makes one', async () => {
      const db = await store.database({ duplicates: 'unsorted', value: 'bytes' }, [['k', bytes('abc')]]);
      await inTransaction(async (txn) => {
        const cursor = db.cursor({ txn });
        await cursor.first();
        await cursor.put(bytes('XY'), { partial: { offset: 1, length: 1 } });
        await cursor.put(bytes('Z'), { partial: { offset: 2, length: 1 }, where: 'before' });
      });
      expect((await db.getAll('k')).map(text)).toEqual(['\0\0Z', 'aXYc']);
    });

    test('a cursor is unusable during a nested transaction, and ends with its own transaction', async () => {
      const db = await store.database({}, parse('a1 b2'));
      const txn = store.env.begin();
      const cursor = db.cursor({ txn });
      await cursor.first();
      const nested = txn.begin();
      await db.truncate({ txn: nested });
      await refusal('EINVAL', cursor.next());
      await nested.abort();
      await walk(cursor, [
        ['current', 'a1'],
        ['next', 'b2'],
      ]);
      await txn.commit();
      for (const call of ['next', 'delete']) await refusal('EINVAL', cursor[call]());
      await cursor.close();
      expect(await keysOf(db)).toEqual(['a', 'b']);
    });
  });
}
