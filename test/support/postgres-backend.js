// The PostgreSQL backend for the suites in test/suites, and helpers for the tests in test/postgres.
import { openPostgres } from 'slicedb/postgres';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { openForTest } from './fixture.js';
import { createDatabases, query, startServers, TEST_SETTINGS } from './postgres-servers.js';

const PREPARED = 'FROM pg_prepared_xacts WHERE database = current_database()';
const EMPTY_UNLESS_PREPARED = `DO $$ BEGIN
  IF EXISTS (SELECT ${PREPARED}) THEN RAISE 'The test has left a prepared transaction'; END IF;
  DROP SCHEMA IF EXISTS slicedb CASCADE;
END $$`;

/** Returns a backend whose stores span two servers. `serverUrls()` returns a URL for each server. */
function backendOn(serverUrls) {
  const reusable = [];

  /** Returns the URLs of an empty database on each server. The databases are emptied for reuse when the test ends. */
  async function newLocation(whenDone = onTestFinished) {
    const urls = reusable.pop() ?? (await createDatabases(serverUrls()));
    whenDone(async () => {
      // One statement both checks and empties a database, since a connection costs the server more than most tests do.
      await Promise.all(urls.map((url) => query(url, EMPTY_UNLESS_PREPARED)));
      reusable.push(urls);
    });
    return urls;
  }

  return { name: 'PostgreSQL', embedded: false, newLocation, open: openPostgres };
}

/**
 * Returns a backend on the two servers that all test files share (see postgres-setup.js). Other files run at the same
 * time, so a query of a server-wide view such as pg_locks must select its own database, with `IN_THIS_DATABASE`.
 */
export const useServers = () => backendOn(() => inject('postgresUrls'));

/**
 * Returns a backend on two servers that only the calling test file uses, so that its tests may stop or reconfigure
 * them. The backend's `server(position)` returns one of the servers.
 */
export function useOwnServers() {
  let running;
  beforeAll(async () => {
    running = await startServers(2, TEST_SETTINGS);
  });
  afterAll(() => running?.stop());
  return { ...backendOn(() => running.urls), server: (position) => running.servers[position] };
}

/** An SQL condition that selects the current database's rows of pg_locks. */
export const IN_THIS_DATABASE = 'database = (SELECT oid FROM pg_database WHERE datname = current_database())';

/** Opens a store that, unless the test has closed it, must verify when the test ends. */
export const openOnServers = (urls, options) => openForTest(urls, options, openPostgres);

/** Runs a query in each database, and returns the sum of the `count` columns. */
export async function countOn(urls, text) {
  const results = await Promise.all(urls.map((url) => query(url, text)));
  return results.reduce((sum, [{ count }]) => sum + Number(count), 0);
}

/** Returns the number of prepared transactions in these databases. */
export const preparedOn = (urls) => countOn(urls, `SELECT count(*) ${PREPARED}`);

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 50 });

/** Returns one numeric key for each slice, in the order of the slices. */
export function keysOnEachSlice(env, db) {
  const keys = [];
  for (let key = 0; keys.length < env.sliceCount; key++) if (db.sliceLookup(key) === keys.length) keys.push(key);
  return keys;
}
