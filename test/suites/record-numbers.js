import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { bytes, keysOf, pairsOf, text, times, valuesOf } from './records.js';
import { ownStore, sharedStore } from './stores.js';

const QUEUE = { type: 'queue', recordLength: 16 };

export function recordNumbers(backend) {
  describe(`${backend.name}: recno and queue`, () => {
    const store = sharedStore(backend, { slices: 3 });

    describe.each(['recno', 'queue'])('%s', (type) => {
      const numbered = (options, records) => store.database({ ...QUEUE, type, ...options }, records);

      test('append gives one more than the highest number ever stored, after a truncation too', async () => {
        const db = await numbered();
        expect(await Promise.all([db.append('a'), db.append('b')])).toEqual([1, 2]);
        await Promise.all([db.put(10, 'c'), db.delete(10)]);
        expect([await db.append('d'), await db.get(5), await db.delete(5)]).toEqual([11, undefined, false]);
        expect([await db.truncate(), await db.append('e')]).toEqual([3, 12]);
      });

      test('a refused append uses no number', async () => {
        const db = await numbered();
        await db.associate('value', (value) => value, { unique: true });
        await db.append('a');
        await refusal('EINVAL', db.append('x'.repeat(16)));
        await refusal('DB_KEYEXIST', db.append('a'));
        await store.env.transaction((txn) => refusal('DB_KEYEXIST', db.append('a', { txn })));
        expect(await db.append('b')).toBe(2);
      });

      test('after an abort, a recno number is free again and a queue number is not', async () => {
        const db = await numbered();
        const txn = store.env.begin();
        await db.put(5, 'past the tail', { txn });
        expect(await db.append('aborted', { txn })).toBe(6);
        await txn.abort();
        expect([await db.append('kept'), await db.count()]).toEqual([type === 'queue' ? 7 : 1, 1]);
      });

      test('the highest number there is cannot be followed', async () => {
        const db = await numbered({}, [[Number.MAX_SAFE_INTEGER, 'last']]);
        await refusal('EINVAL', db.append('beyond'));
      });

      test('ranges and seekRange go by number, over the gaps', async () => {
        const db = await numbered({}, [
          [100, 'c'],
          [2, 'a'],
          [10, 'b'],
        ]);
        const cursor = db.cursor();
        expect([await cursor.seekRange(3), await keysOf(db, { gt: 0, lt: 99 })]).toEqual([
          { key: 10, value: 'b' },
          [2, 10],
        ]);
        await cursor.close();
      });

      test('a short record is padded before a key creator sees it, and seekBoth needs all its bytes', async () => {
        const db = await numbered({ value: 'bytes', recordLength: 4, pad: 0x2e });
        const byText = await db.associate('text', text);
        await db.append(bytes('ab'));
        await db.put(2, bytes('x'), { partial: { offset: 1, length: 1 } });
        expect(await pairsOf(byText)).toEqual([
          ['.x..', 2],
          ['ab..', 1],
        ]);
        const cursor = db.cursor();
        expect([await cursor.seekBoth(1, bytes('ab')), (await cursor.seekBoth(1, bytes('ab..'))).key]).toEqual([
          undefined,
          1,
        ]);
        await cursor.close();
      });

      test.each(['msgpack', 'json', 'tuple'])('the padding of a %s value is never seen', async (value) => {
        for (const pad of [undefined, 0]) {
          const values = [1, 'text ', [null], ...(value === 'tuple' ? [] : [{ n: 1 }])];
          const db = await numbered(
            { value, pad },
            values.map((item, i) => [i + 1, item]),
          );
          const cursor = db.cursor();
          expect([await valuesOf(db), await cursor.seekBoth(2, 'text ')]).toEqual([values, { key: 2, value: 'text ' }]);
          await cursor.close();
        }
      });

      test('a cursor does not revive a deleted record', async () => {
        const db = await numbered({}, [[1, 'a']]);
        await store.env.transaction(async (txn) => {
          const cursor = db.cursor({ txn });
          await Promise.all([cursor.first(), cursor.delete()]);
          await refusal('DB_KEYEMPTY', cursor.put('again'));
        });
        expect(await db.count()).toBe(0);
      });

      test('concurrent transactions append under different numbers', async () => {
        const db = await numbered();
        const numbers = await Promise.all(times(20, (i) => store.env.transaction((txn) => db.append(i, { txn }))));
        expect(await db.getMany(numbers)).toEqual(times(20, (i) => i));
        if (type === 'recno') expect(await keysOf(db)).toEqual(times(20, (i) => i + 1));
      });
    });

    test('consume takes the lowest number, even one put before the head, and an abort gives it back', async () => {
      const queue = await store.database(QUEUE, [
        [1, 'a'],
        [2, 'b'],
        [3, 'c'],
      ]);
      expect(await queue.consume()).toEqual({ key: 1, value: 'a' });
      const txn = store.env.begin();
      expect((await queue.consume({ txn })).key).toBe(2);
      await txn.abort();
      await queue.put(1, 'again');
      const taken = await Promise.all(times(4, () => queue.consume()));
      expect([taken.map((entry) => entry?.value), await queue.append('d')]).toEqual([
        ['again', 'b', 'c', undefined],
        4,
      ]);
    });

    test('concurrent consumers get each record once', async () => {
      const queue = await store.database(QUEUE);
      const count = 120;
      const taken = [];
      const producing = (async () => {
        for (let i = 0; i < count; i += 4) await Promise.all(times(4, (j) => queue.append(i + j)));
      })();
      const consumer = async (take) => {
        while (taken.length < count) {
          const entry = await take();
          if (entry) taken.push(entry.value);
          else await new Promise((resolve) => setTimeout(resolve, 1));
        }
      };
      const takes = [() => queue.consume(), () => store.env.transaction((txn) => queue.consume({ txn }))];
      await Promise.all([producing, ...times(6, (i) => consumer(takes[i % 2]))]);
      expect(taken.sort((a, b) => a - b)).toEqual(times(count, (i) => i));
    });

    test('a queue gives no number twice, whether its transaction was aborted or left open at close', async () => {
      const own = await ownStore(backend);
      const names = ['aborted', 'nested', 'left open'];
      const queues = await Promise.all(names.map((name) => own.env.database(name, QUEUE)));
      const [aborted, outer, open] = times(3, () => own.env.begin());
      const nested = outer.begin();
      for (const [i, txn] of [aborted, nested, open].entries()) await queues[i].append('lost', { txn });
      await Promise.all([aborted.abort(), nested.abort(), outer.commit()]);
      const env = await own.reopen();
      for (const name of names) expect(await (await env.database(name)).append('kept'), name).toBe(2);
    });
  });
}
