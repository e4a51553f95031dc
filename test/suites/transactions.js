import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, pairsOf, times } from './records.js';
import { family, putAll, sharedStore } from './stores.js';

export function transactions(backend) {
  describe(`${backend.name}: transactions`, () => {
    const store = sharedStore(backend, { slices: 3 });

    test('a transaction reads its own writes, and gives the result of its work', async () => {
      const db = await store.database({}, [
        ['a', 1],
        ['b', 2],
      ]);
      const byValue = await db.associate('value', (value) => value);
      const seen = await store.env.transaction(async (txn) => {
        await Promise.all([db.delete('a', { txn }), db.put('c', 0, { txn })]);
        if (backend.embedded) expect([db.getSync('c', { txn }), byValue.getSync(0, { txn })]).toEqual([0, 0]);
        return [await db.getMany(['a', 'c'], { txn }), await db.count({ txn }), await pairsOf(byValue, { txn })];
      });
      expect(seen).toEqual([
        [undefined, 0],
        2,
        [
          [0, 'c'],
          [2, 'b'],
        ],
      ]);
    });

    test('work that throws leaves nothing, and is not run again', async () => {
      const db = await store.database();
      const failure = new Error('changed my mind');
      let writes = 0;
      const work = async (txn) => {
        await putAll(
          db,
          times(9, (i) => [i, ++writes]),
          { txn },
        );
        throw failure;
      };
      await expect(store.env.transaction(work)).rejects.toBe(failure);
      expect([writes, await db.count()]).toEqual([9, 0]);
    });

    test('a commit waits for calls that were not awaited', async () => {
      const db = await store.database();
      await store.env.transaction(
        (txn) =>
          void putAll(
            db,
            times(9, (i) => [i, i]),
            { txn },
          ),
      );
      expect(await db.count()).toBe(9);
    });

    test('a call that fails half way changes nothing, and its transaction goes on', async () => {
      const { parents, children } = await family(store, { onDelete: 'cascade' }, ['p']);
      const blockers = await store.database();
      await children.associateForeign(await blockers.associate('child', (child) => child), { onDelete: 'abort' });
      await store.env.transaction(async (txn) => {
        await putAll(
          children,
          times(5, (i) => [i, { parent: 'p' }]),
          { txn },
        );
        await blockers.put('blocker', 4, { txn });
        await refusal('DB_FOREIGN_CONFLICT', parents.delete('p', { txn }));
        await refusal('DB_FOREIGN_CONFLICT', parents.truncate({ txn }));
        await children.put(5, { parent: 'p' }, { txn });
      });
      expect([await parents.count(), await children.count()]).toEqual([1, 6]);
    });

    const ENDINGS = ['commit', 'abort'];
    const mixes = ENDINGS.flatMap((a) => ENDINGS.flatMap((b) => ENDINGS.map((c) => [a, b, c])));
    test.each(mixes)('nested: %s around %s around %s', async (...endings) => {
      const db = await store.database({}, [['depth', 0]]);
      const byValue = await db.associate('value', (value) => value);
      const txns = [];
      for (const depth of [1, 2, 3]) {
        txns.push((txns.at(-1) ?? store.env).begin());
        expect(await db.get('depth', { txn: txns.at(-1) })).toBe(depth - 1);
        await putAll(
          db,
          [
            ['depth', depth],
            [depth, null],
          ],
          { txn: txns.at(-1) },
        );
      }
      for (const i of [2, 1, 0]) await txns[i][endings[i]]();
      const kept = [...endings, 'abort'].indexOf('abort');
      expect([await keysOf(db), await keysOf(byValue)]).toEqual([[...times(kept, (i) => i + 1), 'depth'], [kept]]);
    });

    test.each(ENDINGS)('a %s ends an open child the same way', async (ending) => {
      const db = await store.database();
      const txn = store.env.begin();
      const grandchild = txn.begin().begin();
      await db.put('k', 1, { txn: grandchild });
      await txn[ending]();
      await refusal('EINVAL', db.get('k', { txn: grandchild }));
      expect(await db.has('k')).toBe(ending === 'commit');
    });

    test('only the innermost transaction takes calls, and calls outside it do not wait', async () => {
      const db = await store.database();
      const txn = store.env.begin();
      const nested = txn.begin();
      await db.put('inside', 1, { txn: nested });
      for (const call of [() => db.get('k', { txn }), () => db.put('k', 1, { txn }), () => txn.begin()]) {
        await refusal('EINVAL', call);
      }
      await db.put('outside', await db.has('inside'));
      await txn.commit();
      expect(await pairsOf(db)).toEqual([
        ['inside', 1],
        ['outside', false],
      ]);
    });

    test('a nested abort undoes a truncation and an index', async () => {
      const db = await store.database({}, [['a', 1]]);
      await store.env.transaction(async (txn) => {
        await db.put('b', 2, { txn });
        const nested = txn.begin();
        expect(await db.truncate({ txn: nested })).toBe(2);
        await db.associate('value', (value) => value, { txn: nested });
        await db.put('lost', 0, { txn: nested });
        await nested.abort();
        await db.put('c', 3, { txn });
      });
      expect([await keysOf(db), (await db.describe()).indexes]).toEqual([['a', 'b', 'c'], []]);
    });

    test('disposing of an open transaction aborts it, and an ended one takes no more', async () => {
      const db = await store.database();
      const [dropped, committed] = times(2, () => store.env.begin());
      await Promise.all([
        db.put('dropped', 1, { txn: dropped }),
        db.put('kept', 1, { txn: committed }),
        committed.commit(),
      ]);
      for (const txn of [dropped, committed]) {
        await txn[Symbol.asyncDispose]();
        await refusal('EINVAL', txn.commit());
        await refusal('EINVAL', db.put('late', 1, { txn }));
      }
      await dropped.abort();
      await refusal('EINVAL', committed.abort());
      expect(await keysOf(db)).toEqual(['kept']);
    });
  });
}
