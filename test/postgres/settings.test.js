// The store must work with the server, database and driver settings that users may have.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { openPostgres } from 'slicedb/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { countOn, eventually, keysOnEachSlice, openOnServers, useOwnServers } from '../support/postgres-backend.js';
import { query } from '../support/postgres-servers.js';

const backend = useOwnServers();
const databaseOf = (url) => new URL(url).pathname.slice(1);

/** Runs each kind of write: loads, updates, a delete, a truncate and compactions. */
async function useEveryPath(env) {
  const db = await env.database('d');
  const index = await db.associate('n', { field: 'n' }, { unique: true });
  const keys = keysOnEachSlice(env, db);
  await db.load(keys.map((key) => [key, { n: key }]));
  await db.load([['loaded', { n: -1 }]]);
  await Promise.all(keys.map((key) => db.update(key, ({ n }) => ({ n: n + 100 }))));
  await db.delete('loaded');
  await env.compact();
  expect(await index.keys().toArray()).toEqual(keys.map((key) => key + 100));
  await db.truncate();
  await env.compact();
}

test('a reload with synchronous_commit = off loses no commit in a crash', async () => {
  const [url] = await backend.newLocation();
  const server = backend.server(0);
  const db = await (await openOnServers([url])).database('d');
  const reloadWith = async (...statements) => {
    for (const statement of [...statements, 'SELECT pg_reload_conf()']) await query(url, statement);
  };
  onTestFinished(() => reloadWith('ALTER SYSTEM RESET ALL'));
  await reloadWith('ALTER SYSTEM SET synchronous_commit = off', "ALTER SYSTEM SET wal_writer_delay = '10s'");
  await eventually(async () => (await query(url, 'SHOW synchronous_commit'))[0].synchronous_commit).toBe('off');
  for (let n = 0; n < 20; n++) await db.put(n, n);
  await server.stop();
  await server.start();
  expect(await db.count()).toBe(20);
});

test('a commit whose session is ended while it waits for a standby goes on waiting', async () => {
  const [url] = await backend.newLocation();
  const db = await (await openOnServers([url])).database('d');
  const wantStandby = async (name) => {
    await query(url, `ALTER SYSTEM SET synchronous_standby_names = '${name}'`);
    await query(url, 'SELECT pg_reload_conf()');
  };
  onTestFinished(() => wantStandby(''));
  await wantStandby('absent');
  await sleep(200);
  let isAcknowledged = false;
  const put = db.put(1, 1).then(() => {
    isAcknowledged = true;
  });
  const waiting = (text) => countOn([url], `SELECT count(${text}) FROM pg_stat_activity WHERE wait_event = 'SyncRep'`);
  await eventually(() => waiting('pg_terminate_backend(pid, 5000)')).toBe(1);
  await eventually(() => waiting('*')).toBe(1);
  expect(isAcknowledged).toBe(false);
  await wantStandby('');
  await put;
});

test('a publication of all tables makes no write fail', async () => {
  const urls = await backend.newLocation();
  await Promise.all(urls.map((url) => query(url, 'CREATE PUBLICATION everything FOR ALL TABLES')));
  onTestFinished(() => Promise.all(urls.map((url) => query(url, 'DROP PUBLICATION everything'))));
  await useEveryPath(await openOnServers(urls));
});

test("a database's own settings change nothing", async () => {
  const urls = await backend.newLocation();
  const [{ server_version_num: version }] = await query(urls[0], 'SHOW server_version_num');
  const timeouts = [
    'statement',
    'lock',
    'idle_session',
    'idle_in_transaction_session',
    ...(version >= 170_000 ? ['transaction'] : []),
  ];
  const settings = [
    ...timeouts.map((name) => `${name}_timeout = 400`),
    "default_transaction_isolation = 'serializable'",
    "bytea_output = 'escape'",
    "search_path = ''",
    'enable_indexscan = off',
    'exit_on_error = on',
  ];
  const alter = (change) => Promise.all(urls.map((url) => query(url, change(`ALTER DATABASE ${databaseOf(url)}`))));
  onTestFinished(() => alter((database) => `${database} RESET ALL`));
  await alter((database) => settings.map((setting) => `${database} SET ${setting}`).join(';'));
  const env = await openOnServers(urls);
  await useEveryPath(env);

  // Another session holds the load lock, so both loads wait for longer than any of the timeouts.
  const [slow, waiting] = [await env.database('slow'), await (await openOnServers(urls)).database('waiting')];
  const blocker = new pg.Client(urls[0]);
  await blocker.connect();
  await blocker.query('SET idle_session_timeout = 0; SELECT pg_advisory_lock(1936484707, 2)');
  setTimeout(() => blocker.end(), 700);
  expect(await Promise.all([slow, waiting].map((db) => db.load([[1, 1]])))).toEqual([{ loaded: 1 }, { loaded: 1 }]);
});

test('an old snapshot of the server, as pg_dump holds, makes no later call read more', async () => {
  const urls = await backend.newLocation();
  const dumpers = urls.map((url) => new pg.Client(url));
  onTestFinished(() => Promise.all(dumpers.map((dumper) => dumper.end())));
  await (await openPostgres(urls)).close();
  for (const dumper of dumpers)
    await dumper.connect().then(() => dumper.query('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1'));

  const ROWS_READ = `SELECT (SELECT sum(idx_tup_read) FROM pg_stat_user_indexes WHERE relname <> 'entries')
    + (SELECT sum(seq_tup_read + n_tup_upd) FROM pg_stat_user_tables WHERE relname <> 'entries') AS count`;
  const SESSIONS =
    "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'slicedb' AND datname = current_database()";
  /** Puts `count` keys. Returns how many rows the servers read and updated in tables other than `entries`. */
  async function rowsReadBy(from, count) {
    const before = await countOn(urls, ROWS_READ);
    const env = await openPostgres(urls);
    const db = await env.database('d');
    for (let key = from; key < from + count; key++) await db.put(key, await db.has(key));
    const updated = await countOn(
      urls,
      "SELECT sum(n_tup_upd) AS count FROM pg_stat_user_tables WHERE relname <> 'entries'",
    );
    await env.close();
    // A session's statistics are complete only once it has ended.
    await eventually(() => countOn(urls, SESSIONS)).toBe(0);
    return { read: (await countOn(urls, ROWS_READ)) - before, updated };
  }
  const [first, , last] = [await rowsReadBy(0, 150), await rowsReadBy(150, 300), await rowsReadBy(450, 150)];
  expect(first.read).toBeGreaterThan(150);
  expect(last.read).toBeLessThan(first.read * 2);
  expect(last.updated).toBeLessThan(10);
});

test('a missing password and a TLS mismatch are permanent errors that name their cause', async () => {
  const [url] = await backend.newLocation();
  expect((await refusal('EACCES', openPostgres([url.replace(/:\w+@/, '@')]))).message).toMatch(/password/);
  expect((await refusal('EINVAL', openPostgres([`${url}?sslmode=verify-full`]))).message).toMatch(/TLS/);
});

test('an @ in the query of a URL, and pg.defaults.binary, work', async () => {
  const urls = await backend.newLocation();
  pg.defaults.binary = true;
  onTestFinished(() => Object.assign(pg.defaults, { binary: false }));
  const env = await openOnServers(urls.map((url) => `${url}?application_name=shop@home`));
  await useEveryPath(env);
});
