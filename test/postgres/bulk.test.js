// Loads, large keys and values, and copies on PostgreSQL.
import path from 'node:path';
import fc from 'fast-check';
import { openPostgres } from 'slicedb/postgres';
import { describe, expect, test } from 'vitest';
import { shop } from '../support/command-line.js';
import { newStore, openForTest, refusal, tempFolder } from '../support/fixture.js';
import { countOn, eventually, IN_THIS_DATABASE, openOnServers, useServers } from '../support/postgres-backend.js';
import { query } from '../support/postgres-servers.js';
import { interceptOnce } from '../support/postgres-statements.js';

const backend = useServers();
/** Counts the rows of users' trees, which are numbered from 16. Dead row versions count too. */
const userRows = (urls) => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE tree >= 16');

describe('a load', () => {
  test('has the same results and errors as on an embedded store', async () => {
    const stores = [
      await newStore({ durability: 'os' }),
      await openOnServers(await backend.newLocation(), { slices: 3 }),
    ];
    const upTo = (max) => fc.option(fc.nat(max), { freq: 2 });
    const record = fc.tuple(fc.nat(9), fc.record({ code: upTo(25), tag: upTo(25), boss: upTo(3) }));
    const load = fc.tuple(fc.array(record, { maxLength: 7 }), fc.constantFrom('replace', 'replace', 'error'));
    const loads = fc.sample(load, { seed: 7, numRuns: 60 });

    const [expected, found] = await Promise.all(
      stores.map(async (env) => {
        const db = await env.database('staff');
        const indexes = [
          await db.associate('code', { field: 'code' }, { unique: true }),
          await db.associate('tag', { field: 'tag' }, { unique: true, local: true }),
          await db.associate('boss', { field: 'boss' }),
        ];
        await db.associateForeign(indexes[2], { onDelete: 'cascade' });
        const log = [];
        for (const [i, [records, onDuplicate]] of loads.entries()) {
          if (i % 15 === 0) await db.truncate();
          const outcome = await db.load(records, { onDuplicate }).catch(({ code, message }) => ({ code, message }));
          log.push({ outcome, contents: await Promise.all([db, ...indexes].map((one) => one.entries().toArray())) });
        }
        return log;
      }),
    );
    expect(found).toEqual(expected);
    const kinds = new Set(found.map(({ outcome }) => outcome.code ?? (outcome.replaced ? 'replaced' : 'loaded')));
    expect(kinds).toEqual(new Set(['loaded', 'replaced', 'DB_KEYEXIST', 'DB_FOREIGN_CONFLICT']));
  });

  test('spills, resolves keys that repeat across its steps, and leaves no rows when it is refused', async () => {
    const urls = await backend.newLocation();
    const env = await openOnServers(urls, { loadMemory: 2 ** 20 });
    const db = await env.database('d');
    await db.associate('n', { field: 'n' }, { unique: true });
    await db.put('same', { n: -1 });
    const records = Array.from({ length: 40_000 }, (_, n) => [n % 20 ? 'same' : n, { n }]);
    await refusal('DB_KEYEXIST', db.load([...records, ['clash', { n: 20 }]]));
    await eventually(() => userRows(urls)).toBe(2);
    expect(await db.load(records)).toEqual({ loaded: 40_000, replaced: 38_000 });
    expect([await db.get('same'), await db.count()]).toEqual([{ n: 39_999 }, 2001]);
  });

  test('that loses its table lock stores nothing', async () => {
    const urls = await backend.newLocation();
    const db = await (await openOnServers(urls)).database('d');
    interceptOnce(/^INSERT INTO slicedb.garbage/, async (send) => {
      const answer = await send();
      const holder = `FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 2 AND objid = 2
        AND mode = 'ExclusiveLock' AND ${IN_THIS_DATABASE}`;
      await query(urls[0], `SELECT pg_terminate_backend(pid) ${holder}`);
      await db.put('meanwhile', 1);
      return answer;
    });
    await refusal('DB_UNAVAILABLE', db.load([['loaded', 1]]));
    expect(await db.keys().toArray()).toEqual(['meanwhile']);
    await eventually(() => userRows(urls)).toBe(1);
  });
});

describe('sizes', () => {
  test('keys longer than an index entry keep their order, put or loaded', async () => {
    const env = await openOnServers(await backend.newLocation());
    const lengths = [1, 1997, 1998, 1999, 2000, 2001, 3000, 2 ** 20 - 1];
    const keys = lengths.flatMap((length) => ['a', 'b', 'z'].map((end) => 'k'.repeat(length) + end)).sort();
    const db = await env.database('long', { key: 'utf8' });
    const records = keys.map((key, i) => [key, i]);
    await db.load(records.filter((_, i) => i % 3 === 0));
    await db.load(records.filter((_, i) => i % 3 < 2));
    await Promise.all(records.filter((_, i) => i % 3 > 0).map((record) => db.put(...record)));

    const all = keys.map((_, i) => i);
    expect(await db.getMany(keys)).toEqual(all);
    expect(await db.values().toArray()).toEqual(all);
    for (const i of all) {
      expect(await db.values({ gt: keys[i], limit: 2 }).toArray()).toEqual(all.slice(i + 1, i + 3));
      expect(await db.values({ lte: keys[i], limit: 1, reverse: true }).toArray()).toEqual([i]);
    }
  });

  test('a value of several pieces comes back whole, by key and in a scan', async () => {
    const db = await (await openOnServers(await backend.newLocation())).database('big', { value: 'bytes' });
    const sizes = [0, 4 * 2 ** 20, 9 * 2 ** 20 + 1, 1];
    const values = sizes.map((size, i) => Buffer.alloc(size, `pattern ${i}..`));
    await db.load([...values.entries()].slice(0, 2));
    await Promise.all([2, 3].map((key) => db.put(key, values[key])));
    for (const found of [await db.getMany([0, 1, 2, 3]), await db.values().toArray()]) {
      expect(found.map((value, i) => values[i].equals(value))).toEqual([true, true, true, true]);
    }
  });
});

describe('a copy', () => {
  async function contentsOf(env) {
    const names = await env.databaseNames();
    const records = await Promise.all(names.map(async (name) => (await env.database(name)).entries().toArray()));
    return { records, databases: (await env.stat()).databases.map(({ slices, ...rest }) => rest) };
  }

  test('goes from a folder to one server, to three, and back, with its indexes and rules', async () => {
    const space = await shop();
    const source = await openForTest(space.path('shop'));
    await (await source.database('empty')).associate('n', { field: 'n' });
    const expected = await contentsOf(source);
    await source.close();

    const [one, third] = await backend.newLocation();
    const three = [...(await backend.newLocation()), third];
    await space.ok(`copy shop ${one}`);
    await space.ok(`copy ${one} ${three}`);
    await space.ok(`copy ${three} back`);
    await space.fails(`copy shop ${three}`, 1, /a store is there already/);

    for (const env of [await openOnServers([one]), await openOnServers(three), await openForTest(space.path('back'))]) {
      expect(await contentsOf(env)).toEqual(expected);
      await (await env.database('newer')).put(1, 1);
      expect(await (await env.database('empty')).count()).toBe(0);
      await (await env.database('vendors')).delete('Acme');
      expect(await (await env.database('items')).keys().toArray()).toEqual(['B-1', 'B-2']);
    }
  });

  test('that was not finished cannot be opened, and can be made again', async () => {
    const { ok } = await shop();
    const urls = await backend.newLocation();
    await ok(`copy shop ${urls}`);
    await query(urls[0], "UPDATE slicedb.store SET state = 'copying'");
    await refusal('DB_VERIFY_BAD', openPostgres(urls));
    await ok(`copy shop ${urls}`);
    expect(await (await (await openOnServers(urls)).database('items')).count()).toBe(4);
  });

  test('by backup() is a consistent snapshot, although writes continue', async () => {
    const env = await openOnServers(await backend.newLocation());
    const dbs = [await env.database('a'), await env.database('b')];
    const write = (n) => env.transaction((txn) => Promise.all(dbs.map((db, i) => db.put([n, i], n, { txn }))));
    await write(0);
    const folder = path.join(tempFolder(), 'backup');
    let copying = true;
    const backup = env.backup(folder).finally(() => {
      copying = false;
    });
    for (let n = 1; copying; n++) await write(n);
    await backup;
    const restored = await openForTest(folder);
    const [a, b] = await Promise.all(
      ['a', 'b'].map(async (name) => (await restored.database(name)).values().toArray()),
    );
    expect(a).toContain(0);
    expect(b).toEqual(a);
  });
});
