// The second phase of a commit: committing or rolling back a server's batch, which is the prepared transaction with one
// commit group's writes to that server. Any process can do this, not only the leader that ran the group.
import { sleep } from '@slicedb/core';
import type { Cluster } from './cluster.ts';
import type { Head } from './schema/head.ts';
import { Lock, SERVER_BATCH_LOCK_ROW } from './schema/locks.ts';
import { SqlState, sqlState } from './server/failures.ts';
import type { Server } from './server/server.ts';

/** The name of this work in a warning. */
export const FINISHING = 'Finishing a prepared transaction';

const BUSY_PAUSE_MS = 2;
const LOCK_TIMEOUT_MS = 1000;

const PREPARED = `
  SELECT substr(gid, length($1::text) + 1) FROM pg_prepared_xacts
  WHERE database = current_database() AND starts_with(gid, $1) AND prepared <= now() - $2 * interval '1 ms'`;

/**
 * Lists the sessions that are writing a batch. A session that is stuck in the middle of receiving a message hits no
 * server timeout, so it has to be terminated.
 */
const WRITERS = `SELECT pid, virtualtransaction FROM pg_locks WHERE ${SERVER_BATCH_LOCK_ROW} AND granted AND pid IS NOT NULL`;
const END_WRITER = `SELECT pg_terminate_backend(pid) FROM (${WRITERS} OFFSET 0) writer WHERE pid = $1 AND virtualtransaction = $2`;

const namePrefix = (cluster: Cluster, server: Server): string => `slicedb_${cluster.id}_${server.position}_`;

/** Returns the name of a prepared transaction as an SQL literal, because PostgreSQL accepts no parameter there. */
export function preparedName(cluster: Cluster, server: Server, token: string): string {
  const name = namePrefix(cluster, server) + token;
  if (!/^\w+$/.test(name)) throw cluster.lostCommits(server);
  return `'${name}'`;
}

/** Commits or rolls back a prepared batch, unless another process already has. All processes reach the same outcome. */
export async function finishPrepared(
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
 * Commits or rolls back the batches that have been prepared on a server for at least `age` milliseconds. If `age` is 0,
 * it also terminates the sessions that are still writing a batch.
 *
 * The batches are listed before the commit lock is taken. Once the lock is granted, the leader of each listed batch has
 * either committed, or lost the lock and can no longer commit. A prepared batch blocks later batches on its server, so
 * if its group has committed, the newest commit record still names it as that server's latest batch. Every other listed
 * batch can therefore be rolled back.
 */
export async function resolvePrepared(cluster: Cluster, server: Server, age: number): Promise<void> {
  const prepared = await server.query(PREPARED, [namePrefix(cluster, server), age]);
  const writers = age === 0 ? await server.query(WRITERS) : [];
  if (prepared.length + writers.length === 0) return;
  try {
    const [[head]] = await cluster.coordinator.query(
      `SET LOCAL lock_timeout = ${LOCK_TIMEOUT_MS}; SELECT pg_advisory_xact_lock(${Lock.commit}); ${cluster.headQuery}`,
    );
    const { shares }: Head = JSON.parse(head);
    for (const [token] of prepared) {
      await finishPrepared(cluster, server, token, token === shares[server.position]?.token ? 'COMMIT' : 'ROLLBACK');
    }
    for (const writer of writers) await server.query(END_WRITER, writer);
  } catch (error) {
    // A lock timeout means that a slow leader still holds the commit lock. The caller tries again later.
    if (sqlState(error) !== SqlState.lockTimeout) throw error;
  }
}
