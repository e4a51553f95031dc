// Deletes what no view of any process can see: dead rows, dropped trees and old commits.
import { allFinished } from '@slicedb/core';
import { ABANDON_DEAD_LOAD } from './bulk/hold.ts';
import type { Cluster } from './cluster.ts';
import { SURELY_LISTED_MS } from './commit/batch.ts';
import { Lock } from './schema/locks.ts';
import { ALIVE } from './server/columns.ts';
import type { Connection } from './server/connection.ts';

const BATCH_ROWS = 20_000;

/** It raises `swept` in the same transaction, so a reader that has lost its pin gets an error and no wrong answer. */
const deleting = (which: string): string => `
  WITH gone AS (
    DELETE FROM slicedb.entries
    WHERE ctid = ANY (ARRAY (SELECT ctid FROM slicedb.entries WHERE ${which} LIMIT ${BATCH_ROWS})) RETURNING died
  ), raised AS (
    INSERT INTO slicedb.swept SELECT $1 WHERE $1 > (SELECT max(version) FROM slicedb.swept) AND EXISTS (SELECT FROM gone)
  )
  SELECT count(*) FROM gone`;

const DELETE_DEAD = deleting(`died <= $1 AND died < ${ALIVE}`);
const DELETE_TREE = deleting('tree = $2');
/** Commits stay a while longer, for a process that lost its connection and has to ask how its own ended. */
const DELETE_COMMITS = `DELETE FROM slicedb.commits WHERE version < least($1, (
  SELECT version FROM slicedb.commits WHERE at >= now() - interval '${2 * SURELY_LISTED_MS} ms' ORDER BY version LIMIT 1))`;
const OLD_POSTS = "FROM slicedb.inbox WHERE at < now() - interval '1 hour'";
/** With the lock, since a round must find all parts of a post or none. */
const DELETE_POSTS = `SELECT pg_advisory_xact_lock(${Lock.commit}) WHERE EXISTS (SELECT ${OLD_POSTS}) ; DELETE ${OLD_POSTS}`;
const DELETE_MARKS = ['applied', 'swept']
  .map((table) => `DELETE FROM slicedb.${table} WHERE version < (SELECT max(version) FROM slicedb.${table})`)
  .join('; ');

async function deleteAll(cluster: Cluster, statement: string, values: number[], deadline: number): Promise<boolean> {
  const finished = await allFinished(
    cluster.populated.map(async (server) => {
      do {
        const [[count]] = await server.query(statement, values);
        if (Number(count) < BATCH_ROWS) return true;
      } while (Date.now() < deadline);
      return false;
    }),
  );
  return !finished.includes(false);
}

async function sweepAlone(cluster: Cluster, home: Connection, horizon: number, deadline: number): Promise<void> {
  const [, trees] = await Promise.all([
    home.query(ABANDON_DEAD_LOAD),
    home.query('SELECT version, tree FROM slicedb.garbage WHERE version <= $1', [horizon]),
  ]);
  await deleteAll(cluster, DELETE_DEAD, [horizon], deadline);
  for (const [version, tree] of trees) {
    if (!(await deleteAll(cluster, DELETE_TREE, [Number(version), Number(tree)], deadline))) return;
    await home.query('DELETE FROM slicedb.garbage WHERE version = $1 AND tree = $2', [version, tree]);
    if (Date.now() >= deadline) return;
  }
}

/** Deletes the records of past commits. It passes over all that an old snapshot keeps from being vacuumed, so it is rare. */
async function tidy(cluster: Cluster, home: Connection, horizon: number): Promise<void> {
  await Promise.all([home.query(DELETE_COMMITS, [horizon]), home.query(DELETE_POSTS)]);
  await allFinished(cluster.populated.map((server) => server.query(DELETE_MARKS)));
}

/** The server takes the lock from a process that has stopped. Without `waits`, it does nothing if another has it. */
function withSweepLock(cluster: Cluster, waits: boolean, work: (home: Connection) => Promise<void>): Promise<void> {
  const { home: server, stallTimeout } = cluster;
  return server.use(async (home) => {
    const lock = waits ? `true FROM pg_advisory_lock(${Lock.sweep})` : `pg_try_advisory_lock(${Lock.sweep})`;
    const [[isOurs]] = await home.query(`SET idle_session_timeout = ${stallTimeout}; SELECT ${lock}`);
    if (isOurs === 't') await work(home).finally(home.keepAlive(stallTimeout));
    await home.query('SET idle_session_timeout = 0; SELECT pg_advisory_unlock_all()');
  });
}

/** Sweeps all that there is, and has the servers make the room free for later rows. */
export async function sweepAll(cluster: Cluster, horizon: number): Promise<void> {
  await withSweepLock(cluster, true, async (home) => {
    await tidy(cluster, home, horizon);
    await sweepAlone(cluster, home, horizon, Number.POSITIVE_INFINITY);
  });
  await allFinished(cluster.populated.map((server) => server.query('VACUUM slicedb.entries')));
}

/** Sweeps for about `milliseconds` at most, unless another process is at it. */
export function sweep(cluster: Cluster, horizon: number, milliseconds: number, tidies: boolean): Promise<void> {
  return withSweepLock(cluster, false, async (home) => {
    if (tidies) await tidy(cluster, home, horizon);
    await sweepAlone(cluster, home, horizon, Date.now() + milliseconds);
  });
}
