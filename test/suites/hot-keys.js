// Tests transactions that contend for one key, and so run in groups.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, times, valuesOf } from './records.js';
import { ownStore, sharedStore } from './stores.js';

const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

export function hotKeys(backend) {
  describe(`${backend.name}: hot keys`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const counter = async () => {
      const db = await store.database({}, [['n', 0]]);
      async function take(txn) {
        const number = (await db.get('n', { txn })) + 1;
        await db.put('n', number, { txn });
        return number;
      }
      return { db, take };
    };
    const commits = async () => Object.values((await store.env.stat()).commits).reduce((a, b) => a + b);

    test('transactions on one key share their commits', async () => {
      const { db, take } = await counter();
      const before = await commits();
      const numbers = await Promise.all(times(64, () => store.env.transaction(take)));
      expect([ascending(numbers), await db.get('n')]).toEqual([times(64, (i) => i + 1), 64]);
      expect((await commits()) - before).toBeLessThan(32);
    });

    test('none settles before what it has read is visible to everyone, whether it writes, only reads or throws', async () => {
      const { db, take } = await counter();
      const attempt = (ending) => {
        let attempts = 0;
        return async (txn) => {
          if (++attempts === 1 || ending === 'write') return take(txn);
          const seen = await db.get('n', { txn });
          if (ending === 'throw') throw seen;
          if (ending === 'abort') await txn.abort();
          if (ending === 'commit') await txn.commit();
          return seen;
        };
      };
      const endings = ['write', 'read', 'write', 'throw', 'write', 'abort', 'write', 'commit'];
      const check = async (seen) => expect(await db.get('n')).toBeGreaterThanOrEqual(seen);
      await Promise.all(times(40, (i) => store.env.transaction(attempt(endings[i % 8])).then(check, check)));
    });

    test('a member that throws or aborts a nested transaction leaves none of those writes', async () => {
      const { db, take } = await counter();
      const outcomes = await Promise.allSettled(
        times(40, (i) =>
          store.env.transaction(async (txn) => {
            const number = await take(txn);
            const nested = txn.begin();
            await db.put('nested', i, { txn: nested });
            await nested.abort();
            await db.put(number, i, { txn });
            if (i % 4 === 3 && number > 1) throw new Error('refused');
          }),
        ),
      );
      const kept = times(40, (i) => i).filter((i) => outcomes[i].status === 'fulfilled');
      expect(kept.length).toBeLessThan(40);
      expect(await keysOf(db)).toEqual([...times(kept.length, (i) => i + 1), 'n']);
      expect(ascending(await valuesOf(db, { lt: 100 }))).toEqual(kept);
    });

    test('members see the counts, ranges, unique keys and new field lists of those before them', async () => {
      const db = await store.database();
      await db.associate('seat', { field: 'seat' }, { unique: true });
      const book = (i) => async (txn) => {
        const seat = await db.count({ txn });
        expect(await keysOf(db, { txn })).toHaveLength(seat);
        if (seat > 0) await refusal('DB_KEYEXIST', db.put('twice', { seat: seat - 1 }, { txn }));
        await db.put(i, { seat, [`field ${i % 5}`]: true }, { txn });
      };
      await Promise.all(times(30, (i) => store.env.transaction(book(i))));
      expect(ascending((await valuesOf(db)).map(({ seat }) => seat))).toEqual(times(30, (i) => i));
    });

    test('appends leave no gap, also beside puts to lower record numbers', async () => {
      const log = await store.database(
        { type: 'recno' },
        times(5, (i) => [i + 1, 'old']),
      );
      const numbers = await Promise.all(
        times(40, (i) =>
          store.env.transaction(async (txn) => {
            await log.put(1, await log.get(1, { txn }), { txn });
            return i % 2 ? log.append(i, { txn }) : undefined;
          }),
        ),
      );
      expect(ascending(numbers.filter(Boolean))).toEqual(times(20, (i) => i + 6));
      expect(await log.append('next')).toBe(26);
    });

    test('the consumers of a job queue take each job once', async () => {
      const jobs = await store.database(
        { type: 'recno' },
        times(100, (i) => [i + 1, { due: 0 }]),
      );
      const byDue = await jobs.associate('due', { field: 'due' });
      const take = async (txn) => {
        const [job] = await byDue.entries({ lte: 0, limit: 1, txn }).toArray();
        if (job) await jobs.put(job.primaryKey, { due: 1 }, { txn });
        return job?.primaryKey;
      };
      const taken = [];
      async function consume() {
        for (let job = await store.env.transaction(take); job; job = await store.env.transaction(take)) {
          taken.push(job);
          await jobs.delete(job);
        }
      }
      await Promise.all(times(16, consume));
      expect([ascending(taken), await jobs.count()]).toEqual([times(100, (i) => i + 1), 0]);
    });

    test('a member that waits for another transaction on the key does not hold up its group for ever', async () => {
      const { db, take } = await counter();
      const others = times(8, () => store.env.transaction(take));
      let attempts = 0;
      const waiter = store.env.transaction(async (txn) => {
        const number = await take(txn);
        if (++attempts > 1) await Promise.all([...others, ...later]);
        return number;
      });
      const later = times(8, () => store.env.transaction(take));
      expect(ascending(await Promise.all([waiter, ...others, ...later]))).toEqual(times(17, (i) => i + 1));
      expect(await db.get('n')).toBe(17);
    });

    test('slow and quick transactions and updates on one key lose nothing', async () => {
      const { db, take } = await counter();
      const kinds = [
        () => store.env.transaction(take),
        () => db.update('n', (n) => n + 1),
        () => store.env.transaction((txn) => take(txn).then((number) => sleep(1, number))),
        () => store.env.transaction(take, { retries: 50 }),
      ];
      const slow = times(2, () => store.env.transaction((txn) => take(txn).then((number) => sleep(40, number))));
      const numbers = await Promise.all([...times(60, (i) => kinds[i % 4]()), ...slow]);
      expect(ascending(numbers)).toEqual(times(62, (i) => i + 1));
    });

    test.each([2, 30])('a transaction of %i ms does not starve beside a steady writer of its key', async (duration) => {
      const { db, take } = await counter();
      let [attempts, updates, isOver] = [0, 0, false];
      const writer = (async () => {
        for (; !isOver; updates++) await db.update('n', (n) => n + 1);
      })();
      await store.env
        .transaction((txn) => {
          expect(++attempts).toBeLessThan(8);
          return take(txn).then(() => sleep(duration));
        })
        .finally(() => {
          isOver = true;
        });
      await writer;
      expect(await db.get('n')).toBe(updates + 1);
    });

    test('transactions that only read a key that has been hot run once each', async () => {
      const { db, take } = await counter();
      let [attempts, commits] = [0, 0];
      const readers = times(8, async (i) => {
        for (let round = 0; round < 20; round++, commits++) {
          if (i === 0 && round === 1) await Promise.all(times(4, () => store.env.transaction(take)));
          await store.env.transaction(async (txn) => {
            attempts++;
            await db.put(i, await db.get('n', { txn }), { txn });
          });
        }
      });
      await Promise.all(readers);
      expect(attempts).toBeLessThan(1.5 * commits);
    });

    test('a function that commits its own transaction is not taken for one that writes outside it', async () => {
      const { db, take } = await counter();
      const committing = async (txn) => {
        await take(txn);
        await sleep(12);
        await txn.commit();
      };
      await Promise.all(times(8, () => store.env.transaction(committing)));
      expect(await db.get('n')).toBe(8);
    });

    test('an unknown write order is refused', async () => {
      expect((await refusal('EINVAL', ownStore(backend, { writeOrder: 'keys' }))).message).toContain('writeOrder');
    });

    test('in key order, updates of a hot key keep their order between its groups', async () => {
      const { env } = await ownStore(backend, { writeOrder: 'key' });
      const db = await env.database('lists');
      const append = (item) => async (txn) =>
        db.put('list', [...((await db.get('list', { txn })) ?? []), item], { txn });
      const appenders = times(8, async () => {
        for (let i = 0; i < 10; i++) await env.transaction(append('txn'));
      });
      const updates = [];
      for (let i = 0; i < 60; i++) {
        updates.push(db.update('list', (list = []) => [...list, i]));
        if (i % 3 === 0) await db.put(i, 'another key');
      }
      await Promise.all([...appenders, ...updates]);
      const list = await db.get('list');
      expect([list.length, list.filter((item) => item !== 'txn')]).toEqual([140, times(60, (i) => i)]);
    });

    test('a member that changes a definition commits by itself', async () => {
      const { db, take } = await counter();
      const scratch = await store.database({}, [[1, 1]]);
      let attempts = 0;
      const truncating = async (txn) => {
        if (++attempts > 1) await scratch.truncate({ txn });
        return take(txn);
      };
      await Promise.all([take, take, truncating, take].map((work) => store.env.transaction(work)));
      expect([await db.get('n'), await scratch.count()]).toEqual([4, attempts > 1 ? 0 : 1]);
    });
  });
}
