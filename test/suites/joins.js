import { describe, expect, test } from 'vitest';
import { times } from './records.js';
import { sharedStore } from './stores.js';

export function joins(backend) {
  describe(`${backend.name}: joins`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const factorsOf = (n) => [2, 3, 5, 7, 499].filter((factor) => n % factor === 0);
    const numbers = async () => {
      const db = await store.database();
      const byFactor = await db.associate('factor', (n) => factorsOf(n), { multiple: true });
      const byDigit = await db.associate('digit', (n) => n % 10, { local: true });
      await db.load(times(3000, (n) => [n, n]));
      return { db, byFactor, byDigit };
    };
    const keysIn = async (scan) => (await scan.toArray()).map(({ key }) => key);

    test('a join gives the records that meet every condition, in primary key order', async () => {
      const { db, byFactor, byDigit } = await numbers();
      expect(
        await keysIn(
          db.join([
            [byFactor, 3],
            [byDigit, 0],
          ]),
        ),
      ).toEqual(times(100, (i) => i * 30));
      expect(await keysIn(db.join([[byDigit, 4]]))).toEqual(times(300, (i) => i * 10 + 4));
      expect(
        await keysIn(
          db.join([
            [byDigit, 4],
            [byDigit, 4],
          ]),
        ),
      ).toHaveLength(300);
      const rare = db.join([
        [byFactor, 2],
        [byFactor, 499],
        [byDigit, 8],
      ]);
      expect(await rare.toArray()).toEqual([{ key: 998, value: 998 }]);
      expect(
        await keysIn(
          db.join([
            [byFactor, 2],
            [byDigit, 1],
          ]),
        ),
      ).toEqual([]);
      expect(
        await keysIn(
          db.join([
            [byFactor, 2],
            [byDigit, 'missing'],
          ]),
        ),
      ).toEqual([]);
    });

    test("a join sees its transaction's writes", async () => {
      const { db, byFactor, byDigit } = await numbers();
      const conditions = [
        [byFactor, 499],
        [byDigit, 0],
      ];
      const txn = store.env.begin();
      await db.delete(0, { txn });
      await db.put('new', 4990, { txn });
      expect([await keysIn(db.join(conditions, { txn })), await keysIn(db.join(conditions))]).toEqual([['new'], [0]]);
      await txn.abort();
    });

    test('a join seeks past entries, so a write to a skipped entry does not conflict with it', async () => {
      const { db, byFactor } = await numbers();
      const txn = store.env.begin();
      expect(
        await keysIn(
          db.join(
            [
              [byFactor, 499],
              [byFactor, 2],
            ],
            { txn },
          ),
        ),
      ).toEqual([0, 998, 1996, 2994]);
      await db.put('result', 1, { txn });
      await db.delete(1400);
      await txn.commit();
    });
  });
}
