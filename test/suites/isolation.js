import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, pairsOf, times } from './records.js';
import { family, sharedStore } from './stores.js';

/** Runs `first` and `second` in overlapping transactions. The first commits, and the second must then conflict. */
async function secondConflicts(env, first, second) {
  const [a, b] = [env.begin(), env.begin()];
  await first(a);
  await second(b);
  await a.commit();
  await refusal('DB_LOCK_DEADLOCK', b.commit());
}

export function isolation(backend) {
  describe(`${backend.name}: isolation`, () => {
    const store = sharedStore(backend, { slices: 3 });

    test('no lost update', async () => {
      const db = await store.database({}, [['n', 0]]);
      const increment = async (txn) => db.put('n', (await db.get('n', { txn })) + 1, { txn });
      await secondConflicts(store.env, increment, increment);
      expect(await db.get('n')).toBe(1);
    });

    test('no write skew', async () => {
      const doctors = times(8, (i) => `doctor ${i}`);
      const onCall = await store.database(
        {},
        doctors.map((name) => [name, true]),
      );
      const leave = (name) => async (txn) => {
        if ((await onCall.getMany(doctors, { txn })).every(Boolean)) await onCall.put(name, false, { txn });
      };
      await secondConflicts(store.env, leave(doctors[0]), leave(doctors[7]));
      expect(await onCall.getMany([doctors[0], doctors[7]])).toEqual([false, true]);
    });

    test.each(
      Object.entries({
        'a missing key': ({ db }, txn) => db.has('m', { txn }),
        'a range': ({ db }, txn) => pairsOf(db, { gt: 'a', lt: 'z', txn }),
        'a prefix': ({ db }, txn) => keysOf(db, { prefix: 'm', txn }),
        'a reverse scan with a limit': ({ db }, txn) => keysOf(db, { reverse: true, limit: 2, txn }),
        'a count': ({ db }, txn) => db.count({ txn }),
        'an index key': ({ byColour }, txn) => byColour.getAll('red', { txn }),
        'a local index key': ({ bySize }, txn) => bySize.has(1, { txn }),
        'a join': ({ db, byColour, bySize }, txn) =>
          db
            .join(
              [
                [byColour, 'red'],
                [bySize, 1],
              ],
              { txn },
            )
            .toArray(),
        'a cursor move': ({ db }, txn) => db.cursor({ txn }).seekRange('b'),
        'a delete that found nothing': ({ db }, txn) => db.delete('m', { txn }),
        'an aborted nested read': async ({ db }, txn) => {
          const nested = txn.begin();
          await db.has('m', { txn: nested });
          await nested.abort();
        },
      }),
    )('no phantom in %s', async (_name, read) => {
      const db = await store.database({}, [
        ['a', {}],
        ['z', {}],
      ]);
      const byColour = await db.associate('colour', { field: 'colour' });
      const bySize = await db.associate('size', { field: 'size' }, { local: true });
      const reports = await store.database();
      await secondConflicts(
        store.env,
        (txn) => db.put('m', { colour: 'red', size: 1 }, { txn }),
        async (txn) => {
          await read({ db, byColour, bySize }, txn);
          await reports.put('seen', 'no m', { txn });
        },
      );
      expect(await reports.count()).toBe(0);
    });

    test('transactions that touch different keys both commit', async () => {
      const db = await store.database();
      const txns = times(2, () => store.env.begin());
      for (const [i, txn] of txns.entries()) await db.put([i, 0], await db.count({ prefix: [i], txn }), { txn });
      for (const txn of txns) await txn.commit();
      expect(await db.count()).toBe(2);
    });

    test('nothing uncommitted is seen, and reads are repeatable', async () => {
      const db = await store.database({}, [['k', 'old']]);
      const [reader, writer] = [store.env.begin(), store.env.begin()];
      await db.put('k', 'new', { txn: writer });
      expect([await db.get('k'), await db.get('k', { txn: reader })]).toEqual(['old', 'old']);
      await writer.commit();
      expect([await db.get('k'), await db.get('k', { txn: reader })]).toEqual(['new', 'old']);
      await reader.commit();
    });

    test.each([false, true])('one of two writers gets a unique key (local: %s)', async (local) => {
      const db = await store.database();
      const byEmail = await db.associate('email', { field: 'email' }, { unique: true, local });
      const claim = (user, email) => (txn) => db.put(user, { email }, { txn });
      await secondConflicts(store.env, claim('ann', 'a@'), claim('bob', 'a@'));

      const race = times(20, (i) => (i % 2 ? store.env.transaction(claim(i, 'b@')) : claim(i, 'b@')()));
      const refused = (await Promise.allSettled(race)).flatMap(({ reason }) => reason?.code ?? []);
      expect(refused).toEqual(times(19, () => 'DB_KEYEXIST'));
      expect(await keysOf(byEmail)).toEqual(['a@', 'b@']);
    });

    test.each(['abort', 'cascade', 'nullify'])("a child's insert races its parent's delete (%s)", async (onDelete) => {
      const { parents, children } = await family(store, { onDelete }, ['p', 'q']);
      const insert = (parent) => (txn) => children.put(`of ${parent}`, { parent }, { txn });
      const remove = (parent) => (txn) => parents.delete(parent, { txn });
      await secondConflicts(store.env, insert('p'), remove('p'));
      await secondConflicts(store.env, remove('q'), insert('q'));
      expect([await keysOf(parents), await keysOf(children)]).toEqual([['p'], ['of p']]);
    });

    test('a write planned before a truncation, an index or a foreign key conflicts', async () => {
      const parents = await store.database();
      const db = await store.database({}, [[0, {}]]);
      const changes = [
        () => db.truncate(),
        () => db.associate('parent', { field: 'parent' }),
        async () => parents.associateForeign(await db.associate('parent'), { onDelete: 'abort' }),
      ];
      for (const change of changes) {
        const txn = store.env.begin();
        await db.put(1, { parent: 'none' }, { txn });
        await change();
        await refusal('DB_LOCK_DEADLOCK', txn.commit());
      }
      expect(await db.count()).toBe(0);
    });

    test('one hundred transactions on one hot key all finish', async () => {
      const db = await store.database({}, [['n', 0]]);
      const increment = async (txn) => {
        const next = (await db.get('n', { txn })) + 1;
        await db.put('n', next, { txn });
        return next;
      };
      const results = await Promise.all(times(100, () => store.env.transaction(increment)));
      expect(results.sort((a, b) => a - b)).toEqual(times(100, (i) => i + 1));
      expect(await db.get('n')).toBe(100);
    });

    test('a slow transaction finishes against a stream of autocommit writes', async () => {
      const db = await store.database({}, [['hot', 0]]);
      let finished = false;
      const stream = (async () => {
        for (let n = 1; !finished; n++) await db.put('hot', n);
      })();
      const seen = await store.env.transaction(async (txn) => {
        const value = await db.get('hot', { txn });
        await new Promise((resolve) => setTimeout(resolve, 30));
        await db.put('copy', value, { txn });
        return value;
      });
      finished = true;
      await stream;
      expect(await db.get('copy')).toBe(seen);
    });

    test('retries limits how often the work runs again', async () => {
      const db = await store.database();
      let attempts = 0;
      const alwaysConflicts = async (txn) => {
        await db.put('copy', (await db.get('k', { txn })) ?? 0, { txn });
        await db.put('k', ++attempts);
      };
      await refusal('DB_LOCK_DEADLOCK', store.env.transaction(alwaysConflicts, { retries: 1 }));
      expect([attempts, await db.has('copy')]).toEqual([2, false]);
    });

    test('balances in a snapshot always have the same total during transfers', async () => {
      const db = await store.database(
        {},
        times(10, (i) => [i, 100]),
      );
      const transfer = (i) =>
        store.env.transaction(async (txn) => {
          const [from, to] = [i % 10, (i * 3 + 1) % 10];
          await db.put(from, (await db.get(from, { txn })) - i, { txn });
          await db.put(to, (await db.get(to, { txn })) + i, { txn });
        });
      const totalAfter = async (transferred) => {
        await transferred;
        const snapshot = store.env.snapshot();
        let total = 0;
        for (let account = 0; account < 10; account++) total += await db.get(account, { snapshot });
        await snapshot.close();
        return total;
      };
      expect(await Promise.all(times(40, transfer).map(totalAfter))).toEqual(times(40, () => 1000));
    });
  });
}
