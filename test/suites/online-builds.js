// Tests index builds and new foreign keys that let writes go on. It needs one of the backends in tuned-backends.js.
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { pauseJob, watch } from '../support/tuned-backends.js';
import { pairsOf, times } from './records.js';
import { ownStore } from './stores.js';

const byKeyAndRecord = (a, b) => a[0] - b[0] || a[1] - b[1];

async function expectIndexed(db, index, field) {
  const records = (await pairsOf(db)).flatMap(([key, value]) => [value[field] ?? []].flat().map((one) => [one, key]));
  expect(await pairsOf(index)).toEqual(records.sort(byKeyAndRecord));
  expect(await index.count()).toBe(records.length);
}

const indexNames = async (db) => (await db.describe()).indexes.map(({ name }) => name);

export function onlineBuilds(backend) {
  async function items(options) {
    const store = await ownStore(backend, { writeOrder: 'key', ...options });
    const db = await store.env.database('items');
    await db.load(times(200, (i) => [i, { n: i, maker: i % 4, other: 0 }]));
    return { store, env: store.env, db };
  }

  /** Starts a job, runs `meanwhile` while it is paused, and returns its result or error code. */
  async function during(env, method, start, meanwhile) {
    const paused = pauseJob(env, method);
    const job = watch(start());
    const goOn = await paused;
    await meanwhile();
    expect(job.isDone).toBe(false);
    goOn();
    return job.outcome;
  }

  describe(`${backend.name}: online index builds`, () => {
    describe.each(['stage', 'takeLogged', 'blockWrites'])('with writes before its first %s', (method) => {
      test.each([
        ['a field', { field: 'n' }, {}],
        ['a function', ({ n }) => n, {}],
        ['a unique field', { field: 'n' }, { unique: true }],
        ['a local unique field', { field: 'n' }, { unique: true, local: true }],
      ])('an index on %s has them all', async (_name, keyOf, options) => {
        const { store, env, db } = await items();
        const index = await during(
          env,
          method,
          () => db.associate('n', keyOf, options),
          async () => {
            await Promise.all([db.put(0, { n: -1 }), db.put(500, { n: 0 }), db.delete(1), db.put(2, { other: 1 })]);
            // Two records swap their keys, and a clash comes and goes.
            await Promise.all([db.put(3, { n: 4 }), db.put(4, { n: 3 }), db.put(501, { n: 9 })]);
            await db.delete(501);
            await env.transaction((txn) => Promise.all(times(30, (i) => db.put(600 + i, { n: 600 + i }, { txn }))));
            expect(await indexNames(db)).toEqual([]);
          },
        );
        await expectIndexed(db, index, 'n');
        await store.reopen();
        const reopened = await store.env.database('items');
        await expectIndexed(reopened, await reopened.associate('n', keyOf), 'n');
      });

      test.each([false, true])('a clash among them fails a unique index (local: %s)', async (local) => {
        const { env, db } = await items();
        const build = () => db.associate('n', { field: 'n' }, { unique: true, local });
        expect(await during(env, method, build, () => db.put(500, { n: 7 }))).toBe('DB_KEYEXIST');
        expect([await indexNames(db), await db.count()]).toEqual([[], 201]);
      });

      test.each([
        ['a parent is deleted', ({ makers }) => makers.delete(2), 'DB_FOREIGN_CONFLICT'],
        ['an orphan is added', ({ db }) => db.put(500, { maker: 9 }), 'DB_FOREIGN_CONFLICT'],
        [
          'a parent and its child are added',
          ({ db, makers }) => makers.put(9, {}).then(() => db.put(500, { maker: 9 })),
        ],
        ['a parent is deleted and stored again', ({ makers }) => makers.delete(2).then(() => makers.put(2, {}))],
        ['a parent without children is deleted', ({ makers }) => makers.delete(4)],
      ])('a new foreign key sees that %s', async (_name, write, code) => {
        const { env, db } = await items();
        const makers = await env.database('makers');
        await makers.load(times(5, (i) => [i, {}]));
        const byMaker = await db.associate('maker', { field: 'maker' });
        const add = () => makers.associateForeign(byMaker, { onDelete: 'abort' });
        // The check of a foreign key stages nothing.
        expect(await during(env, method === 'stage' ? 'watch' : method, add, () => write({ db, makers }))).toBe(code);
        expect((await db.describe()).indexes[0].foreign?.onDelete).toBe(code ? undefined : 'abort');
      });

      test.each([
        ['a parent of only the new keys is deleted', ({ makers }) => makers.delete(10), 'DB_FOREIGN_CONFLICT'],
        ['a record gets a new key without a parent', ({ db }) => db.put(500, { maker: 4 }), 'DB_FOREIGN_CONFLICT'],
        [
          'a parent goes with the records of its old key',
          ({ makers }) => makers.delete(1).then(() => makers.delete(11)),
        ],
      ])('a rebuild keeps its foreign key whole if %s', async (_name, write, code) => {
        const { env, db } = await items({ tuning: { largeCommit: 10_000 } });
        const makers = await env.database('makers');
        await makers.load([0, 1, 2, 3, 4, 10, 11, 12, 13].map((key) => [key, {}]));
        const old = await db.associate('maker', { field: 'maker' });
        await makers.associateForeign(old, { onDelete: 'cascade' });
        const rebuild = () => db.associate('maker', ({ maker }) => maker + 10, { version: 1 });
        const outcome = await during(env, method, rebuild, () => write({ db, makers }));
        if (code) expect([outcome, await old.count()]).toEqual([code, await db.count()]);
        else expect([await outcome.count(), await outcome.has(11)]).toEqual([150, false]);
      });
    });

    test('many writes are caught up with in rounds, and only the last few wait', async () => {
      const { env, db } = await items({ tuning: { largeCommit: 100_000 } });
      const paused = pauseJob(env, 'stage');
      const building = db.associate('n', { field: 'n' }, { unique: true });
      const goOn = await paused;
      await Promise.all(times(6000, (i) => db.put(i % 3000, { n: i + 200 })));
      goOn();
      await expectIndexed(db, await building, 'n');
    });

    test('writes wait while the log of their keys is full, and none is lost', async () => {
      const { env, db } = await items({ tuning: { loadMemory: 4000 } });
      let writes;
      const index = await during(
        env,
        'stage',
        () => db.associate('n', { field: 'n' }),
        async () => {
          for (let i = 0; i < 38; i++) await db.put(i, { n: -i });
          writes = watch(db.put(38, { n: -38 }));
          await (await env.database('other')).put(1, 1);
          expect(writes.isDone).toBe(false);
        },
      );
      expect(await writes.outcome).toBeUndefined();
      await expectIndexed(db, index, 'n');
    });

    test('a key creator that throws on a later write fails the build, and not the write', async () => {
      const { env, db } = await items();
      const keyOf = ({ n }) => n.toFixed();
      const outcome = await during(
        env,
        'stage',
        () => db.associate('n', keyOf),
        () => db.put(500, {}),
      );
      expect(outcome).toBeInstanceOf(TypeError);
      expect([await indexNames(db), await db.get(500)]).toEqual([[], {}]);
    });

    test("in the default order, the builder's own writes wait, and those of other instances do not", async () => {
      const { env, db } = await items({ writeOrder: 'database' });
      const clash = { n: 7 };
      let own;
      await during(
        env,
        'stage',
        () => db.associate('n', { field: 'n' }, { unique: true }),
        async () => {
          own = [db.put(500, clash), env.transaction((txn) => db.put(501, clash, { txn }))].map(watch);
          await (await env.database('other')).put(1, 1);
          await (await env.peer?.database('items'))?.put(502, { n: 502 });
          expect(own.map(({ isDone }) => isDone)).toEqual([false, false]);
        },
      );
      expect(await Promise.all(own.map(({ outcome }) => outcome))).toEqual(['DB_KEYEXIST', 'DB_KEYEXIST']);
      await expectIndexed(db, await db.associate('n'), 'n');
    });

    test("in the default order, the builder's later delete of a parent waits for a rebuild", async () => {
      const { env, db } = await items({ writeOrder: 'database' });
      const makers = await env.database('makers');
      await makers.load(times(5, (i) => [i, {}]));
      await makers.associateForeign(await db.associate('maker', ({ maker }) => maker), { onDelete: 'cascade' });
      let deleting;
      const index = await during(
        env,
        'stage',
        () => db.associate('maker', ({ maker }) => maker + 1, { version: 2 }),
        async () => {
          await makers.put(5, {});
          deleting = makers.delete(4);
          await (await env.database('other')).put(1, 1);
        },
      );
      expect([await deleting, await index.count(), await db.count()]).toEqual([true, 150, 150]);
    });

    test('a delete that a new foreign key has held up finds its nullify function', async () => {
      const { env, db } = await items();
      const makers = await env.database('makers');
      await makers.load(times(4, (i) => [i, {}]));
      const byMaker = await db.associate('maker', { field: 'maker' });
      const rule = { onDelete: 'nullify', nullify: (item) => ({ ...item, maker: undefined }) };
      let deleting;
      await during(
        env,
        'commit',
        () => makers.associateForeign(byMaker, rule),
        async () => {
          deleting = env.transaction((txn) => makers.delete(3, { txn }));
          await (await env.database('other')).put(1, 1);
        },
      );
      expect([await deleting, await byMaker.count(), await db.count()]).toEqual([true, 150, 200]);
    });

    test('a truncate waits for the build, and empties the new index too', async () => {
      const { env, db } = await items();
      let truncated;
      const index = await during(
        env,
        'stage',
        () => db.associate('n', { field: 'n' }),
        async () => {
          truncated = watch(db.truncate());
          await (await env.database('other')).put(1, 1);
          expect(truncated.isDone).toBe(false);
        },
      );
      expect([await truncated.outcome, await index.count()]).toEqual([200, 0]);
    });

    test('a failed rebuild leaves the old index in use', async () => {
      const { env, db } = await items();
      const old = await db.associate('n', { field: 'n' });
      const rebuild = () => db.associate('n', { field: 'n' }, { version: 1, unique: true });
      expect(await during(env, 'blockWrites', rebuild, () => db.put(500, { n: 7 }))).toBe('DB_KEYEXIST');
      await expectIndexed(db, old, 'n');
      await refusal('DB_KEYEXIST', rebuild);
    });
  });
}
