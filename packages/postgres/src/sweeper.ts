// Garbage collection. Sweeping deletes what no view of any process can see: dead rows, dropped trees and old commit
// records. The horizon is the oldest version that any process may still read.
import { allFinished } from '@slicedb/core';
import { ABANDON_DEAD_LOAD } from './bulk/load-locks.ts';
import type { Cluster } from './cluster.ts';
import { COMMITS_LISTED_MS } from './commit/request-batch.ts';
import { Lock } from './schema/locks.ts';
import { ALIVE } from './server/columns.ts';
import type { Connection } from './server/connection.ts';

const BATCH_ROWS = 20_000;

/**
 * Returns a statement that deletes a limited number of rows. In the same transaction it raises `slicedb.swept`, the
 * oldest readable version. A reader that has lost the lock on its version (see read/snapshots.ts) then gets an error
 * instead of a wrong answer.
 */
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
/**
 * Deletes the commit records before the horizon, except recent ones. A process that has lost its connection needs those
 * to find out whether its requests were committed.
 */
const DELETE_COMMITS = `DELETE FROM slicedb.commits WHERE version < least($1, (
  SELECT version FROM slicedb.commits WHERE at >= now() - interval '${2 * COMMITS_LISTED_MS} ms' ORDER BY version LIMIT 1))`;
const OLD_REQUESTS = "FROM slicedb.inbox WHERE at < now() - interval '1 hour'";
/**
 * Deletes abandoned requests. It takes the commit lock, because a commit group must see all parts of a request or none.
 */
const DELETE_REQUESTS = `SELECT pg_advisory_xact_lock(${Lock.commit}) WHERE EXISTS (SELECT ${OLD_REQUESTS}) ; DELETE ${OLD_REQUESTS}`;
const DELETE_MARKS = ['applied', 'swept']
  .map((table) => `DELETE FROM slicedb.${table} WHERE version < (SELECT max(version) FROM slicedb.${table})`)
  .join('; ');

/** Repeats a delete on every server until no rows are left or the deadline passes. Returns whether it finished. */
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

async function sweepEntries(
  cluster: Cluster,
  coordinator: Connection,
  horizon: number,
  deadline: number,
): Promise<void> {
  const [, trees] = await Promise.all([
    coordinator.query(ABANDON_DEAD_LOAD),
    coordinator.query('SELECT version, tree FROM slicedb.garbage WHERE version <= $1', [horizon]),
  ]);
  await deleteAll(cluster, DELETE_DEAD, [horizon], deadline);
  for (const [version, tree] of trees) {
    if (!(await deleteAll(cluster, DELETE_TREE, [Number(version), Number(tree)], deadline))) return;
    await coordinator.query('DELETE FROM slicedb.garbage WHERE version = $1 AND tree = $2', [version, tree]);
    if (Date.now() >= deadline) return;
  }
}

/**
 * Deletes old commit records, abandoned requests, and all but the newest row of `slicedb.applied` and `slicedb.swept`.
 * This runs rarely, because it has to scan every row that an old PostgreSQL snapshot keeps from being vacuumed.
 */
async function pruneHistory(cluster: Cluster, coordinator: Connection, horizon: number): Promise<void> {
  await Promise.all([coordinator.query(DELETE_COMMITS, [horizon]), coordinator.query(DELETE_REQUESTS)]);
  await allFinished(cluster.populated.map((server) => server.query(DELETE_MARKS)));
}

/**
 * Runs `work` under the sweep lock. If another process has the lock and `waits` is false, it does nothing. If this
 * process stalls, the server ends its session, which frees the lock.
 */
function withSweepLock(
  cluster: Cluster,
  waits: boolean,
  work: (coordinator: Connection) => Promise<void>,
): Promise<void> {
  const { coordinator: server, stallTimeout } = cluster;
  return server.use(async (coordinator) => {
    const lock = waits ? `true FROM pg_advisory_lock(${Lock.sweep})` : `pg_try_advisory_lock(${Lock.sweep})`;
    const [[isOurs]] = await coordinator.query(`SET idle_session_timeout = ${stallTimeout}; SELECT ${lock}`);
    if (isOurs === 't') await work(coordinator).finally(coordinator.keepAlive(stallTimeout));
    await coordinator.query('SET idle_session_timeout = 0; SELECT pg_advisory_unlock_all()');
  });
}

/** Sweeps everything, and then runs VACUUM so that the servers can reuse the space. */
export async function sweepAll(cluster: Cluster, horizon: number): Promise<void> {
  await withSweepLock(cluster, true, async (coordinator) => {
    await pruneHistory(cluster, coordinator, horizon);
    await sweepEntries(cluster, coordinator, horizon, Number.POSITIVE_INFINITY);
  });
  await allFinished(cluster.populated.map((server) => server.query('VACUUM slicedb.entries')));
}

/** Sweeps for at most about `milliseconds`, unless another process is already sweeping. */
export function sweep(cluster: Cluster, horizon: number, milliseconds: number, prunesHistory: boolean): Promise<void> {
  return withSweepLock(cluster, false, async (coordinator) => {
    if (prunesHistory) await pruneHistory(cluster, coordinator, horizon);
    await sweepEntries(cluster, coordinator, horizon, Date.now() + milliseconds);
  });
}
