// Deletes what no view of any process can see: dead rows, dropped trees and old rounds.
import { allFinished } from '@slicedb/core';
import type { Cluster } from './cluster.ts';
import { ALIVE, Lock } from './schema.ts';
import type { Connection } from './server/connection.ts';

const BATCH_ROWS = 20_000;

/** It raises `swept` in the same transaction, so a reader that has lost its pin gets an error and no wrong answer. */
const deleting = (which: string): string => `
  WITH gone AS (
    DELETE FROM slicedb.entries
    WHERE ctid = ANY (ARRAY (SELECT ctid FROM slicedb.entries WHERE ${which} LIMIT ${BATCH_ROWS})) RETURNING died
  ), raised AS (
    UPDATE slicedb.swept SET version = $1 WHERE version < $1 AND EXISTS (SELECT FROM gone)
  )
  SELECT count(*) FROM gone`;

const DELETE_DEAD = deleting(`died <= $1 AND died < ${ALIVE}`);
const DELETE_TREE = deleting('tree = $2');
/** Rounds stay a while longer, for a coordinator that lost its connection and has to ask how its own ended. */
const DELETE_ROUNDS = `DELETE FROM slicedb.rounds WHERE version <= (
  SELECT max(version) FROM slicedb.rounds WHERE version <= $1 AND at < now() - interval '2 minutes')`;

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
  const [trees] = await Promise.all([
    home.query('SELECT version, tree FROM slicedb.garbage WHERE version <= $1', [horizon]),
    home.query(DELETE_ROUNDS, [horizon]),
  ]);
  await deleteAll(cluster, DELETE_DEAD, [horizon], deadline);
  for (const [version, tree] of trees) {
    if (!(await deleteAll(cluster, DELETE_TREE, [Number(version), Number(tree)], deadline))) return;
    await home.query('DELETE FROM slicedb.garbage WHERE version = $1 AND tree = $2', [version, tree]);
    if (Date.now() >= deadline) return;
  }
}

/** Sweeps all that there is, and has the servers make the room free for later rows. */
export async function sweepAll(cluster: Cluster, horizon: number): Promise<void> {
  await cluster.home.use(async (home) => {
    await home.query(`SELECT pg_advisory_lock(${Lock.sweep})`);
    await sweepAlone(cluster, home, horizon, Number.POSITIVE_INFINITY);
    await home.query(`SELECT pg_advisory_unlock(${Lock.sweep})`);
  });
  await allFinished(cluster.populated.map((server) => server.query('VACUUM slicedb.entries')));
}

/** Sweeps for about `milliseconds` at most, unless another process is at it. */
export function sweep(cluster: Cluster, horizon: number, milliseconds: number): Promise<void> {
  return cluster.home.use(async (home) => {
    const [[alone]] = await home.query(`SELECT pg_try_advisory_lock(${Lock.sweep})`);
    if (alone !== 't') return;
    await sweepAlone(cluster, home, horizon, Date.now() + milliseconds);
    await home.query(`SELECT pg_advisory_unlock(${Lock.sweep})`);
  });
}
