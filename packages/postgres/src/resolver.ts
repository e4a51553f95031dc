// Phase two of a commit, which any process can do.
import { sleep } from '@slicedb/core';
import type { Cluster } from './cluster.ts';
import type { Head } from './schema/head.ts';
import { Lock, SHARE_LOCK_ROW } from './schema/locks.ts';
import { SqlState, sqlState } from './server/failures.ts';
import type { Server } from './server/server.ts';

const BUSY_PAUSE_MS = 2;
const PATIENCE_MS = 1000;

const PREPARED = `
  SELECT substr(gid, length($1::text) + 1) FROM pg_prepared_xacts
  WHERE database = current_database() AND starts_with(gid, $1) AND prepared <= now() - $2 * interval '1 ms'`;

/** Sessions that are writing a share. One that is stuck in the middle of a request meets no timeout. */
const WRITERS = `SELECT pid, virtualtransaction FROM pg_locks WHERE ${SHARE_LOCK_ROW} AND granted AND pid IS NOT NULL`;
const END_WRITER = `SELECT pg_terminate_backend(pid) FROM (${WRITERS} OFFSET 0) writer WHERE pid = $1 AND virtualtransaction = $2`;

const namePrefix = (cluster: Cluster, server: Server): string => `slicedb_${cluster.id}_${server.position}_`;

/** The name of a prepared transaction, as SQL. PostgreSQL takes no parameter there. */
export function preparedName(cluster: Cluster, server: Server, token: string): string {
  const name = namePrefix(cluster, server) + token;
  if (!/^\w+$/.test(name)) throw cluster.lostCommits(server);
  return `'${name}'`;
}

/** Ends a prepared share, unless another process has. All who do so have read the same decision. */
export async function finishShare(
  cluster: Cluster,
  server: Server,
  token: string,
  outcome: 'COMMIT' | 'ROLLBACK',
): Promise<void> {
  for (; ; await sleep(BUSY_PAUSE_MS)) {
    const failure = await server.use((connection) =>
      connection.attempt(`${outcome} PREPARED ${preparedName(cluster, server, token)}`, [
        SqlState.noSuchPrepared,
        SqlState.preparedBusy,
      ]),
    );
    if (failure !== SqlState.preparedBusy) return;
  }
}

/**
 * Ends the shares that have been prepared on a server for `age` milliseconds, and with 0 those being written. It lists
 * them before it takes the commit lock, so the coordinator of each has by then decided, or has lost the lock and with it the power to commit. A share
 * that committed is named in the head for as long as it is prepared, since it keeps later rounds off its server.
 */
export async function resolveShares(cluster: Cluster, server: Server, age: number): Promise<void> {
  const prepared = await server.query(PREPARED, [namePrefix(cluster, server), age]);
  const writers = age === 0 ? await server.query(WRITERS) : [];
  if (prepared.length + writers.length === 0) return;
  try {
    const [[head]] = await cluster.home.query(
      `SET LOCAL lock_timeout = ${PATIENCE_MS}; SELECT pg_advisory_xact_lock(${Lock.commit}); ${cluster.headQuery}`,
    );
    const { shares }: Head = JSON.parse(head);
    for (const [token] of prepared) {
      await finishShare(cluster, server, token, token === shares[server.position]?.token ? 'COMMIT' : 'ROLLBACK');
    }
    for (const writer of writers) await server.query(END_WRITER, writer);
  } catch (error) {
    // A live coordinator is slow. The caller comes back later.
    if (sqlState(error) !== SqlState.lockTimeout) throw error;
  }
}
