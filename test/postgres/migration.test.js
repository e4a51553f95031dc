// Migration of a PostgreSQL store from format 1 to format 2.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { openPostgres } from 'slicedb/postgres';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { countOn, eventually, openOnServers, preparedOn, useServers } from '../support/postgres-backend.js';
import { query } from '../support/postgres-servers.js';
import { interceptOnce } from '../support/postgres-statements.js';
import { expectContents } from '../support/stored-contents.js';

const backend = useServers();
const DUMPS = JSON.parse(
  gunzipSync(fs.readFileSync(new URL('../fixtures/format-1-postgres/dumps.json.gz', import.meta.url))),
);

/** Restores the dumps of a store of format 1 on two servers, and returns their URLs. */
async function format1Store() {
  const urls = await backend.newLocation();
  await Promise.all(urls.map((url, i) => query(url, DUMPS[i])));
  return urls;
}

const formatsOf = (urls) => Promise.all(urls.map(async (url) => (await query(url, 'TABLE slicedb.store'))[0].format));

test('a store of format 1 is read as it is, and migrated by the first instance that may write', async () => {
  const urls = await format1Store();
  const reader = await openPostgres(urls, { readOnly: true });
  await expectContents(reader);
  expect(await formatsOf(urls)).toEqual([1, 1]);

  const [env] = await Promise.all([openOnServers(urls), openOnServers(urls)]);
  await expectContents(env);
  expect(await formatsOf(urls)).toEqual([2, 2]);
  await refusal('DB_VERSION_MISMATCH', reader.databaseNames());
  await reader.close();
  // The release that wrote format 1 sends this query before every call.
  await expect(query(urls[0], 'SELECT row_to_json(head) FROM slicedb.head')).rejects.toThrow('Upgrade slicedb');

  await (await env.database('customers')).delete(7);
  expect(await (await env.database('orders')).count({ prefix: [7] })).toBe(0);
  expect(await (await env.database('queue')).append('next')).toBe(10);
  await eventually(() => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE died < 1e18')).toBe(0);
});

test('a transaction that a dead client of format 1 left prepared is resolved before the migration', async () => {
  const urls = await format1Store();
  const [{ id }] = await query(urls[0], 'TABLE slicedb.store');
  const undecided = `UPDATE slicedb.applied SET previous = version, version = 1000; DELETE FROM slicedb.entries`;
  await query(urls[1], `BEGIN; ${undecided}; PREPARE TRANSACTION 'slicedb_${id}_1_undecided'`);
  await expectContents(await openOnServers(urls));
  expect(await preparedOn(urls)).toBe(0);
});

test('a migration that a reader of the tables interrupts loses nothing, and the next open ends it', async () => {
  const urls = await format1Store();
  const dumper = new pg.Client(urls[1]);
  await dumper.connect();
  onTestFinished(() => dumper.end());
  const LOCKING = 'BEGIN; LOCK slicedb.entries IN ACCESS SHARE MODE';
  await dumper.query(LOCKING);
  await refusal('EBUSY', openPostgres(urls, { stallTimeout: 100 }));
  expect(await formatsOf(urls)).toEqual([1, 1]);
  await dumper.query('COMMIT');
  interceptOnce(/DO \$migration/, (send) => dumper.query(LOCKING).then(send));
  await refusal('EBUSY', openPostgres(urls, { stallTimeout: 100 }));
  expect(await formatsOf(urls)).toEqual([2, 1]);
  await dumper.query('COMMIT');
  await expectContents(await openOnServers(urls, { readOnly: true }));
  await expectContents(await openOnServers(urls));
});
