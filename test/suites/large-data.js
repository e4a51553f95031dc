import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, times, valuesOf } from './records.js';
import { ownStore, putAll } from './stores.js';

const MiB = 2 ** 20;

export function longKeys(backend) {
  describe(`${backend.name}: long keys`, () => {
    test('keys, index keys and sorted duplicates of 1 MiB keep their order, and longer ones are refused', async () => {
      const store = await ownStore(backend);
      // The keys are mostly zero bytes, because the key encoding escapes those and so doubles their length.
      const long = (last) => Buffer.alloc(MiB).fill(last, MiB - 1);
      const lastBytes = (buffers) => buffers.map((buffer) => (buffer.length === MiB ? buffer.at(-1) : 'cut short'));
      const open = async (env) => {
        const db = await env.database('long');
        const index = await db.associate('reversed', (value) => long(9 - value), { unique: true });
        return { db, index, set: await env.database('set', { duplicates: 'sorted', value: 'bytes' }) };
      };
      const check = async ({ db, index, set }) => {
        expect([lastBytes(await keysOf(db)), await valuesOf(index)]).toEqual([
          [1, 2, 3],
          [3, 2, 1],
        ]);
        expect([await db.get(long(2)), await db.get(long(4)), await index.get(long(8))]).toEqual([2, undefined, 1]);
        expect(lastBytes(await set.getAll(long(0)))).toEqual([1, 2]);
      };

      const handles = await open(store.env);
      await handles.db.load([[long(3), 3]]);
      await putAll(handles.db, [
        [long(1), 1],
        [long(2), 2],
      ]);
      await putAll(handles.set, [
        [long(0), long(2)],
        [long(0), long(1)],
      ]);
      for (const key of [Buffer.alloc(MiB + 1), 'é'.repeat(MiB / 2 + 1)])
        await refusal('EINVAL', handles.db.put(key, 4));
      await check(handles);
      await check(await open(await store.reopen()));
    });

    test('many keys with one long prefix keep their order', async () => {
      const store = await ownStore(backend);
      const prefix = 'p'.repeat(5000);
      const keyOf = (i) => prefix + String(i).padStart(4, '0');
      const shuffled = times(1500, (i) => (i * 7) % 1500).map((i) => [keyOf(i), i]);
      let db = await store.env.database('long');
      await db.load(shuffled.slice(0, 500));
      await putAll(db, shuffled.slice(500, 1000));
      await db.load(shuffled.slice(1000));
      await Promise.all(times(750, (i) => db.delete(keyOf(i * 2))));
      await putAll(
        db,
        times(40, (i) => [prefix.slice(0, 1950 + i), i - 40]),
      );

      db = await (await store.reopen()).database('long');
      const expected = [...times(40, (i) => i - 40), ...times(750, (i) => i * 2 + 1)];
      expect([await valuesOf(db), await valuesOf(db, { reverse: true })]).toEqual([expected, expected.toReversed()]);
      expect(await valuesOf(db, { prefix: `${prefix}070` })).toEqual([701, 703, 705, 707, 709]);
      expect(await valuesOf(db, { lt: keyOf(701), reverse: true, limit: 2 })).toEqual([699, 697]);
      expect(await db.getMany([keyOf(700), keyOf(701)])).toEqual([undefined, 701]);
    });
  });
}

export function largeData(backend) {
  describe(`${backend.name}: large data`, { timeout: 600_000 }, () => {
    test('a value of 256 MiB works, and a larger one is refused', async () => {
      const store = await ownStore(backend);
      const memory = Buffer.alloc(257 * MiB, 'not a power of two');
      const value = memory.subarray(0, 256 * MiB);
      let db = await store.env.database('large', { value: 'bytes' });
      await refusal('EINVAL', db.put('k', memory));
      await db.put('k', value);
      db = await (await store.reopen()).database('large');
      expect(value.equals(await db.get('k'))).toBe(true);
      await db.truncate();
    });

    test('a key with a million duplicates takes puts, seeks and cursor inserts', async () => {
      const count = 1_000_000;
      const { env } = await ownStore(backend);
      const db = await env.database('many', { duplicates: 'unsorted' });
      function* duplicates() {
        for (let i = 0; i < count; i++) yield ['k', i];
      }
      await db.load(duplicates());
      await putAll(db, [
        ['k', 'last'],
        ['j', 'before'],
        ['l', 'after'],
      ]);
      await refusal('DB_KEYEXIST', db.put('k', 0, { noOverwrite: true }));
      await env.transaction(async (txn) => {
        const cursor = db.cursor({ txn });
        await Promise.all([cursor.seek('k'), cursor.put('second', { where: 'after' })]);
        await Promise.all([cursor.nextNoDup(), cursor.prevNoDup(), cursor.put('last but one', { where: 'before' })]);
      });
      expect(await valuesOf(db, { limit: 4 })).toEqual(['before', 0, 'second', 1]);
      expect(await valuesOf(db, { limit: 4, reverse: true })).toEqual(['after', 'last', 'last but one', count - 1]);
      expect(await db.count()).toBe(count + 5);
    });
  });
}
