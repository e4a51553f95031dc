import { openPostgres } from 'slicedb/postgres';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { openForTest } from './fixture.js';
import { query, startServers } from './postgres-servers.js';

const PREPARED = 'FROM pg_prepared_xacts WHERE database = current_database()';
const EMPTY_UNLESS_PREPARED = `DO $$ BEGIN
  IF EXISTS (SELECT ${PREPARED}) THEN RAISE 'The test has left a prepared transaction'; END IF;
  DROP SCHEMA IF EXISTS slicedb CASCADE;
END $$`;

/** Runs two servers for one test file, and gives what the suites in test/suites need of a backend. */
export function useServers() {
  let running;
  const emptied = [];
  beforeAll(async () => {
    // Stopping a server leaves the system's cache intact, so the tests lose nothing without syncs.
    running = await startServers(2, { fsync: 'off' });
  });
  afterAll(() => running?.stop());

  /** An empty database on each server, which is emptied again when the test ends. */
  async function newLocation(whenDone = onTestFinished) {
    const urls = emptied.pop() ?? (await running.newDatabases());
    whenDone(async () => {
      // One statement for both, since a connection costs the server more than most tests do.
      await Promise.all(urls.map((url) => query(url, EMPTY_UNLESS_PREPARED)));
      emptied.push(urls);
    });
    return urls;
  }

  return {
    name: 'PostgreSQL',
    embedded: false,
    newLocation,
    open: openPostgres,
    server: (position) => running.servers[position],
  };
}

export const openOnServers = (urls, options) => openForTest(urls, options, openPostgres);

/** Adds up the `count` that a query gives in each database. */
export async function countOn(urls, text) {
  const results = await Promise.all(urls.map((url) => query(url, text)));
  return results.reduce((sum, [{ count }]) => sum + Number(count), 0);
}

export const preparedOn = (urls) => countOn(urls, `SELECT count(*) ${PREPARED}`);

export const eventually = (look) => expect.poll(look, { timeout: 30_000, interval: 50 });

/** One number key for each slice. */
export function keysOnEachSlice(env, db) {
  const keys = [];
  for (let key = 0; keys.length < env.sliceCount; key++) if (db.sliceLookup(key) === keys.length) keys.push(key);
  return keys;
}
