import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, times } from './records.js';
import { family, sharedStore } from './stores.js';

/** Calls `write` repeatedly, at least three times, until the promise `bulk` settles. Returns its error code, if any. */
async function writeDuring(bulk, write) {
  let ended = false;
  const outcome = bulk
    .then(
      () => undefined,
      (error) => error.code ?? error,
    )
    .finally(() => {
      ended = true;
    });
  for (let i = 0; !ended || i < 3; i++) {
    await write(i);
    await new Promise(setImmediate);
  }
  return outcome;
}

export function bulkRaces(backend) {
  describe(`${backend.name}: writes racing bulk work`, () => {
    const store = sharedStore(backend, { slices: 3 });

    test.each([0, 1])('writes racing a load into %i records are kept and indexed', async (stored) => {
      const db = await store.database(
        {},
        times(stored, () => ['old', { n: -1 }]),
      );
      const byN = await db.associate('n', { field: 'n' });
      const written = [];
      const failure = await writeDuring(db.load(times(5000, (i) => [i, { n: i }])), async (i) => {
        const write = (txn) => db.put(`written ${i}`, { n: 'written' }, { txn });
        await (i % 2 ? store.env.transaction(write) : write());
        written.push(`written ${i}`);
      });
      expect(failure).toBeUndefined();
      expect(await keysOf(db, { prefix: 'written' })).toEqual(written.sort());
      expect(await byN.getAll('written')).toHaveLength(written.length);
      expect([await db.count(), await byN.count()]).toEqual(times(2, () => 5000 + stored + written.length));
    });

    test('a reader sees all of a load or none of it', async () => {
      const db = await store.database({}, [['old', 0]]);
      const seen = new Set([await db.count()]);
      await writeDuring(db.load(times(5000, (i) => [i, i])), async () => seen.add((await keysOf(db)).length));
      expect([...seen.add(await db.count())]).toEqual([1, 5001]);
    });

    test.each([0, 1])('a transaction that read before a load into %i records conflicts', async (stored) => {
      const db = await store.database(
        {},
        times(stored, () => ['old', 0]),
      );
      const reports = await store.database();
      const txn = store.env.begin();
      await reports.put('has 7', await db.has(7, { txn }), { txn });
      await db.load(times(10, (i) => [i, i]));
      expect(await db.has(7, { txn })).toBe(false);
      await refusal('DB_LOCK_DEADLOCK', txn.commit());
    });

    test('a unique key goes to the load or to the put, never to both', async () => {
      const db = await store.database();
      const byCode = await db.associate('code', { field: 'code' }, { unique: true });
      let claim;
      const onProgress = ({ phase }) => {
        if (phase === 'writing') claim ??= db.put('put', { code: 7 }).catch((error) => error.code);
      };
      const loading = db.load(
        times(2000, (i) => [i, { code: i }]),
        { onProgress },
      );
      const loaded = await loading.then(
        () => undefined,
        (error) => error.code,
      );
      expect([loaded, await claim].filter(Boolean)).toEqual(['DB_KEYEXIST']);
      expect(await byCode.getAll(7)).toHaveLength(1);
    });

    test.each(['reading', 'writing'])('a parent deleted while a load is %s leaves no orphan', async (targetPhase) => {
      const { parents, children, byParent } = await family(store, { onDelete: 'cascade' }, [0, 1]);
      let deleting;
      const onProgress = ({ phase }) => {
        if (phase === targetPhase) deleting ??= parents.delete(1);
      };
      const loading = children.load(
        times(6000, (i) => [i, { parent: i % 2 }]),
        { onProgress },
      );
      const outcome = await loading.then(
        () => 'loaded',
        (error) => error.code,
      );
      expect(await deleting).toBe(true);
      expect([outcome, await children.count()]).toBeOneOf([
        ['loaded', 3000],
        ['DB_FOREIGN_CONFLICT', 0],
      ]);
      expect(await byParent.has(1)).toBe(false);
    });

    test.each([
      ['a field', 100, { field: 'n' }],
      ['a field', 3000, { field: 'n' }],
      ['a function', 3000, (value) => value.n],
    ])('writes racing the build of an index on %s over %i records are indexed', async (_name, count, keyOf) => {
      const db = await store.database();
      await db.load(times(count, (i) => [i, { n: i }]));
      const building = db.associate('n', keyOf);
      const failure = await writeDuring(building, (i) =>
        Promise.all([db.put(i, { n: 'changed' }), db.put(`new ${i}`, { n: 'new' }), db.delete(count - 1 - i)]),
      );
      expect(failure).toBeUndefined();
      const listed = (await (await building).entries().toArray()).map(({ key, primaryKey }) => [primaryKey, key]);
      const stored = (await db.entries().toArray()).map(({ key, value }) => [key, value.n]);
      expect(listed).toHaveLength(stored.length);
      expect(new Map(listed)).toEqual(new Map(stored));
    });
  });
}
