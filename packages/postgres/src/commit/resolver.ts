// Phase two of a commit, which any process can do.
import { sleep } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { readHead } from '../schema.ts';
import { SqlState, sqlState } from '../server/failures.ts';
import type { Server } from '../server/server.ts';
import { CommitLock } from './commit-lock.ts';

const BUSY_PAUSE_MS = 2;
const PATIENCE_MS = 1000;

const PREPARED = `
  SELECT substr(gid, length($1::text) + 1) FROM pg_prepared_xacts
  WHERE database = current_database() AND starts_with(gid, $1) AND prepared <= now() - $2 * interval '1 ms'`;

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
 * Ends the shares that have been prepared on a server for `age` milliseconds. It lists them before it takes the commit
 * lock, so the coordinator of each has by then decided, or has lost the lock and with it the power to commit. A share
 * that committed is named in the head for as long as it is prepared, since it keeps later rounds off its server.
 */
export async function resolveShares(cluster: Cluster, server: Server, age: number): Promise<void> {
  const prepared = await server.query(PREPARED, [namePrefix(cluster, server), age]);
  if (prepared.length === 0) return;
  try {
    const { shares } = await CommitLock.during(cluster, readHead, PATIENCE_MS);
    for (const [token] of prepared) {
      await finishShare(cluster, server, token, token === shares[server.position]?.token ? 'COMMIT' : 'ROLLBACK');
    }
  } catch (error) {
    // A live coordinator is slow. The caller comes back later.
    if (sqlState(error) !== SqlState.lockTimeout) throw error;
  }
}
