// Calls that are made while a load is reading its source, by the source itself or by other code.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { nextWarning } from '../support/warnings.js';
import { callback, firstLetter } from './callbacks.js';
import { ownStore, sharedStore } from './stores.js';

/** Loads two records, and awaits `work` between them. */
const loadAround = (db, work) =>
  db.load(
    (async function* () {
      yield ['a', { n: 1 }];
      await work();
      yield ['b', { n: 2 }];
    })(),
  );

export function loadSources(backend) {
  describe(`${backend.name}: calls during a load`, () => {
    const store = sharedStore(backend);

    test.each([
      ['function', firstLetter],
      ['module', callback('firstLetter')],
      ['rule', { before: ':' }],
    ])('giving the same slice %s again writes nothing', async (_, sliceBy) => {
      const db = await store.database({ sliceBy });
      const before = { ...(await store.env.stat()).commits };
      await store.env.database(db.name, { sliceBy });
      await db.setSliceCallback(sliceBy);
      expect((await store.env.stat()).commits).toEqual(before);
      const redeclare = () => Promise.all([store.env.database(db.name, { sliceBy }), db.setSliceCallback(sliceBy)]);
      expect(await loadAround(db, redeclare)).toEqual({ loaded: 2 });
    });

    test('another function for sliceBy waits for the load, and is then checked against its records', async () => {
      const db = await store.database({ sliceBy: (key) => key[0] });
      let begin;
      const opening = new Promise((resolve) => {
        begin = resolve;
      }).then(() => store.env.database(db.name, { sliceBy: (key) => key.at(0) }));
      expect(await loadAround(db, () => sleep(50, begin()))).toEqual({ loaded: 2 });
      expect(await (await opening).get('b')).toEqual({ n: 2 });
    });

    test('a source may await associate() of an existing index', async () => {
      const db = await store.database();
      await db.associate('n', { field: 'n' });
      let byN;
      await loadAround(db, async () => {
        byN = await db.associate('n', { field: 'n' });
      });
      expect(await byN.keys().toArray()).toEqual([1, 2]);
    });

    test('a source may await an associate() of an existing index that other code has begun', async () => {
      const db = await store.database();
      await db.associate('n', { field: 'n' });
      const loading = loadAround(db, () => byN);
      const byN = db.associate('n', { field: 'n' });
      expect([await loading, await (await byN).keys().toArray()]).toEqual([{ loaded: 2 }, [1, 2]]);
    });

    test('inherited options hold beside onProgress', async () => {
      const db = await store.database();
      await db.put('a', 'old');
      const options = Object.assign(Object.create({ onDuplicate: 'error' }), { onProgress() {} });
      await refusal('DB_KEYEXIST', db.load([['a', 'new']], options));
    });

    test('a source may start a schema change that it does not await', async () => {
      const db = await store.database();
      let building;
      await loadAround(db, () => {
        building = db.associate('n', { field: 'n' });
      });
      expect(await (await building).keys().toArray()).toEqual([1, 2]);
    });

    // A refusal takes two seconds, so all these cases run at once.
    test('a call that waits for the load is refused if the source awaits it, and not if other code does', async () => {
      const { env } = await ownStore(backend);
      const [db, left, right, outer, inner] = await Promise.all(
        ['db', 'left', 'right', 'outer', 'inner'].map((name) => env.database(name)),
      );
      await db.associate('old', { field: 'n' });
      const calls = [
        () => db.associate('new', { field: 'n' }),
        () => db.associate('old', { field: 'm' }, { version: 1 }),
        () => db.dropIndex('old'),
        () => db.setSliceCallback(firstLetter),
        () => env.database('db', { sliceBy: firstLetter }),
        () => db.load([['c', {}]]),
        () => db.loadFile('unread.csv'),
        () => env.removeDatabase('db'),
      ];
      let begin;
      const outside = new Promise((resolve) => {
        begin = resolve;
      }).then(() => db.associate('outside', { field: 'n' }));
      const direct = loadAround(db, async () => {
        begin();
        for (const { message } of await Promise.all(calls.map((call) => refusal('EINVAL', call))))
          expect(message).toContain("wait for the load into database 'db'");
      });
      const nested = loadAround(outer, () => loadAround(inner, () => refusal('EINVAL', outer.load([]))));

      let arrivals = 0;
      const crossing = (other) => async () => {
        for (arrivals++; arrivals < 2; ) await sleep(1);
        await other.load([]).catch((error) => expect(error.code).toBe('EINVAL'));
      };
      await Promise.all([direct, nested, loadAround(left, crossing(right)), loadAround(right, crossing(left))]);

      expect(await (await outside).keys().toArray()).toEqual([1, 2]);
      expect((await db.describe()).indexes.map(({ name }) => name).sort()).toEqual(['old', 'outside']);
      expect(await db.keys().toArray()).toEqual(['a', 'b']);
    });

    test.runIf(backend.embedded)('a reslice that a source awaits works or is refused', async () => {
      const { env } = await ownStore(backend);
      const db = await env.database('db');
      let outcome;
      await loadAround(db, async () => {
        outcome = await env.reslice(3).catch(({ code }) => code);
      });
      // A client of a shared store keeps its input in a file, so a reslice need not wait for it.
      expect([outcome, env.sliceCount]).toEqual(backend.name === 'joined' ? [undefined, 3] : ['EINVAL', 2]);
      expect(await db.count()).toBe(2);
    });

    test('a source may await verify(), compact() and close()', async () => {
      const { env } = await ownStore(backend);
      let closing;
      const loading = loadAround(await env.database('db'), async () => {
        await env.verify();
        await env.compact();
        closing = env.close();
        await closing;
      });
      expect((await refusal('EINVAL', loading)).message).toContain('closed');
      await closing;
    });

    test('a source that fails while a failed load closes it gives a warning', async () => {
      const cause = new Error('the cursor could not be closed');
      const source = { next: async () => ({ value: 'no pair' }), return: () => Promise.reject(cause) };
      const warning = nextWarning(/Closing a failed load's source/);
      await refusal('EINVAL', (await store.database()).load({ [Symbol.asyncIterator]: () => source }));
      expect((await warning).cause).toBe(cause);
    });
  });
}
