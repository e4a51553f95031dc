// Opening a store on PostgreSQL, and what an open store does on the servers.
import { inspect } from 'node:util';
import { openPostgres } from 'slicedb/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startNode } from '../support/child.js';
import { refusal } from '../support/fixture.js';
import { countOn, eventually, keysOnEachSlice, openOnServers, useOwnServers } from '../support/postgres-backend.js';
import { otherProcess } from '../support/postgres-process.js';
import { query } from '../support/postgres-servers.js';
import { interceptStatements } from '../support/postgres-statements.js';

const backend = useOwnServers();
const ENTRY = new URL('../../dist/postgres.js', import.meta.url);

async function closedStore(options) {
  const urls = await backend.newLocation();
  await (await openPostgres(urls, options)).close();
  return urls;
}

/** Expects opening to fail with this code and message. Neither the error nor its cause may show the password. */
async function refusedWith(code, message, urls, options) {
  const error = await refusal(code, openPostgres(urls, options));
  expect(error.message).toMatch(message);
  const shown = inspect(error, { depth: 9, showHidden: true });
  expect(shown).not.toContain(new URL(backend.server(0).url()).password);
  expect(shown).not.toContain('secret');
}

const tablesOn = (urls) => countOn(urls, "SELECT count(*) FROM pg_tables WHERE schemaname = 'slicedb'");

describe('opening', () => {
  test('refuses an argument that is not a list of URLs', async () => {
    const { port } = backend.server(0);
    for (const urls of [[], undefined, backend.server(0).url()]) await refusedWith('EINVAL', /array of/, urls);
    for (const url of [7, 'secret', `postgres://127.0.0.1:${port}/secret@127.0.0.1/db`, 'postgres://u:secret@[/db']) {
      await refusedWith('EINVAL', /URL 1 does not have the form/, [url]);
    }
    await refusedWith('EINVAL', /stallTimeout/, await backend.newLocation(), { stallTimeout: 0 });
  });

  test('names a wrong password, a missing database and a missing store, and creates nothing', async () => {
    const urls = await backend.newLocation();
    await refusedWith('EACCES', /password authentication failed/, [urls[0], urls[1].replace('@', 'secret@')]);
    await refusedWith('ENOENT', /_missing.*Create the database/, [urls[0], `${urls[1]}_missing`]);
    await refusedWith('ENOENT', /no store/, urls, { create: false });
    await refusedWith('ENOENT', /no store/, urls, { readOnly: true });
    await refusedWith('EINVAL', /named twice/, [...urls, urls[1]]);
    expect(await tablesOn(urls)).toBe(0);
  });

  test('refuses URLs that are missing, extra, reordered or from another store', async () => {
    const [[a, b], [, foreign], [emptyA, emptyB]] = [
      await closedStore(),
      await closedStore(),
      await backend.newLocation(),
    ];
    await refusedWith('DB_SLICE_CORRUPT', /has 2 URLs, not 1/, [a]);
    await refusedWith('DB_SLICE_CORRUPT', /has 2 URLs, not 1/, [b]);
    await refusedWith('DB_SLICE_CORRUPT', /has 2 URLs, not 3/, [a, b, emptyB]);
    await refusedWith('DB_SLICE_CORRUPT', /is server 2 of the store, but its URL is number 1/, [b, a]);
    await refusedWith('DB_SLICE_CORRUPT', /another store/, [a, foreign]);
    await refusedWith('DB_SLICE_CORRUPT', /holds no part/, [a, emptyB]);
    await refusedWith('DB_SLICE_CORRUPT', /holds no part/, [emptyA, b]);
    expect(await tablesOn([emptyA, emptyB])).toBe(0);
    await query(a, 'UPDATE slicedb.store SET format = 3');
    await refusedWith('DB_VERSION_MISMATCH', /format 3/, [a, b]);
  });

  test('names a server that is down or cannot prepare, and a store on one server never prepares', async () => {
    const urls = await backend.newLocation();
    const server = backend.server(1);
    onTestFinished(() => server.stop().then(() => server.start()));
    await server.stop();
    await refusedWith('DB_UNAVAILABLE', `127.0.0.1:${server.port}`, urls);
    await server.start({ max_prepared_transactions: 0 });
    await refusedWith('EINVAL', /max_prepared_transactions = 0/, urls);

    const env = await openOnServers([urls[1]], { slices: 3 });
    const db = await env.database('d');
    await env.transaction((txn) => Promise.all(keysOnEachSlice(env, db).map((key) => db.put(key, key, { txn }))));
    const { slices, commits } = await env.stat();
    expect(slices.map(({ records }) => records)).toEqual([1, 1, 1]);
    expect(commits).toEqual({ singleSlice: 2, twoPhase: 0 });
  });

  test('starts again after a process that died while it created the store', async () => {
    const urls = await closedStore({ slices: 5 });
    await query(urls[0], "UPDATE slicedb.store SET state = 'creating'");
    await refusedWith('ENOENT', /no store/, urls, { create: false });
    expect((await openOnServers(urls)).sliceCount).toBe(2);
  });

  test('needs only a schema that the user owns', async () => {
    const urls = await backend.newLocation();
    const setUp = "CREATE ROLE plain LOGIN PASSWORD 'plain'; CREATE SCHEMA slicedb AUTHORIZATION plain";
    await Promise.all(urls.map((url) => query(url, setUp)));
    const env = await openOnServers(urls.map((url) => url.replace(/\/\/.*@/, '//plain:plain@')));
    const db = await env.database('d');
    await db.load(keysOnEachSlice(env, db).map((key) => [key, 1]));
    await db.load(keysOnEachSlice(env, db).map((key) => [key, 2]));
    expect(await db.values().toArray()).toEqual([2, 2]);
    await eventually(() => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE tree >= 16')).toBe(2);
  });

  test.each([1, 5])('keeps a slice count of %i, which reslice does not change', async (slices) => {
    const urls = await closedStore({ slices });
    await refusedWith('DB_SLICE_CORRUPT', `has ${slices} slices, not 2`, urls, { slices: 2 });
    const env = await openOnServers(urls);
    const db = await env.database('d');
    const keys = keysOnEachSlice(env, db);
    await Promise.all(keys.map((key) => db.put(key, key)));
    await env.reslice(slices);
    expect((await refusal('EINVAL', env.reslice(3))).message).toMatch(/slicedb copy/);
    expect((await env.stat()).slices.map(({ records }) => records)).toEqual(keys.map(() => 1));
    const onSecond = await countOn([urls[1]], 'SELECT count(*) FROM slicedb.entries');
    expect(onSecond).toBe(Math.floor(slices / 2));

    const reader = await (await openOnServers(urls, { readOnly: true })).database('d');
    expect(await reader.getMany(keys)).toEqual(keys);
    await refusal('EACCES', reader.put(1, 1));
    await refusal('EINVAL', () => reader.getSync(1));
  });
});

describe('a program', () => {
  const run = (program) => startNode(['--input-type=module', '-e', program]).ended;

  test('that forgets close() exits, with its writes stored', async () => {
    const urls = await backend.newLocation();
    const program = `
      const env = await (await import('${ENTRY}')).openPostgres(${JSON.stringify(urls)});
      const db = await env.database('d');
      await db.load([[1, 1]]);
      await db.get(1, { snapshot: env.snapshot() });
      await db.put(3, 3, { txn: env.begin() });
      db.put(2, 2);`;
    expect(await run(program)).toEqual({ end: 0, stdout: '', stderr: '' });
    expect(await (await (await openOnServers(urls)).database('d')).keys().toArray()).toEqual([1, 2]);
  });

  test('without pg is told to install it', async () => {
    const hide = `export const resolve = (name, context, next) => next(name === 'pg' ? './absent.js' : name, context)`;
    const { stdout } = await run(`
      (await import('node:module')).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hide)}`)});
      const { openPostgres } = await import('${ENTRY}');
      await openPostgres(['${backend.server(0).url()}']).catch(({ name, message }) => console.log(name, message));`);
    expect(stdout).toMatch(/^DbError .*npm install pg/);
  });
});

describe('an open store', () => {
  test('serves 500 snapshots and transactions of different versions on a few connections', async () => {
    const other = otherProcess(await backend.newLocation());
    const { seen, expected } = await other.run(async ({ env }) => {
      const db = await env.database('d');
      const scopes = [];
      for (let n = 0; n < 10; n++) {
        await db.load([[n, n]]);
        const more = Array.from({ length: 50 }, (_, i) =>
          i % 2 ? { txn: env.begin() } : { snapshot: env.snapshot() },
        );
        await Promise.all(more.map((scope) => db.has(0, scope)));
        scopes.push(...more);
      }
      const seen = await Promise.all(scopes.map(async (scope) => (await db.keys(scope).toArray()).length));
      return { seen, expected: scopes.map((_, i) => Math.floor(i / 50) + 1) };
    });
    expect(seen).toEqual(expected);
    expect(await other.sessions()).toBeLessThan(16);
  });

  test("sweeps dead rows and dropped trees, but not while another process's snapshot shows them", async () => {
    const urls = await backend.newLocation();
    const env = await openOnServers(urls);
    const [changed, emptied] = [await env.database('changed'), await env.database('emptied')];
    const keys = keysOnEachSlice(env, changed);
    const fill = (db, value) => Promise.all(keys.map((key) => db.put(key, value)));
    const rows = () => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE tree >= 16');
    await Promise.all([fill(changed, 'unseen'), fill(emptied, 'old')]);
    await fill(changed, 'old');

    const other = otherProcess(urls, { readOnly: true });
    const look = async (context) => {
      context.snapshot ??= context.env.snapshot();
      context.dbs ??= [await context.env.database('changed'), await context.env.database('emptied')];
      return (await Promise.all(context.dbs.map((db) => db.values({ snapshot: context.snapshot }).toArray()))).flat();
    };
    await other.run(look);
    await fill(changed, 'new');
    await emptied.truncate();
    await eventually(rows).toBe(6);
    await (await openPostgres(urls)).close();
    expect(await other.run(look)).toEqual(['old', 'old', 'old', 'old']);
    await other.run(({ snapshot }) => snapshot.close());
    await eventually(rows).toBe(2);
  });

  test('batches concurrent calls into few statements, and puts no data into their text', async () => {
    const env = await openOnServers(await backend.newLocation());
    const sql = "'; DROP TABLE slicedb.entries; --";
    const texts = [];
    const keys = Array.from({ length: 200 }, (_, i) => sql + i);
    onTestFinished(interceptStatements((text, send) => texts.push(text) && send()));
    const db = await env.database(sql);
    await Promise.all(keys.map((key) => db.put(key, sql)));
    expect(await Promise.all(keys.map((key) => db.get(key)))).toEqual(keys.map(() => sql));
    expect(texts.filter((text) => text.includes('DROP'))).toEqual([]);
    expect(texts.filter((text) => text.startsWith('PREPARE')).length).toBeLessThanOrEqual(2);
    expect(texts.filter((text) => text.includes('q.digest')).length).toBeLessThan(10);
  });

  test('takes two phases for a write to any server but the first', async () => {
    const env = await openOnServers(await backend.newLocation());
    const db = await env.database('d');
    for (const key of keysOnEachSlice(env, db)) await db.put(key, 1);
    expect((await env.stat()).commits).toEqual({ singleSlice: 2, twoPhase: 1 });
  });

  test('commits puts and range deletes that are called together as one batch, in their order', async () => {
    const env = await openOnServers(await backend.newLocation());
    const db = await env.database('d');
    const countCommits = async () => Object.values((await env.stat()).commits).reduce((sum, count) => sum + count);
    const before = await countCommits();
    const calls = Array.from({ length: 20 }, (_, key) => [db.put(key, 'kept'), db.deleteRange({ lt: key })]);
    await Promise.all(calls.flat());
    expect((await countCommits()) - before).toBe(1);
    expect(await db.keys().toArray()).toEqual([19]);
  });

  test('verify finds a row on the wrong server, and a damaged key', async () => {
    const urls = await backend.newLocation();
    const env = await openOnServers(urls);
    const db = await env.database('d');
    await db.put(keysOnEachSlice(env, db)[1], 1);
    await query(urls[1], "UPDATE slicedb.entries SET bucket = 0, rest = 'x'");
    expect((await env.verify()).problems).toEqual([
      expect.stringContaining('belong on another server: 1'),
      expect.stringContaining('damaged key'),
    ]);
    await env.close();
  });
});
