// Migrates a store on PostgreSQL from format 1 to format 2, without changing its entries. Each server is migrated in
// one transaction. The coordinator server (server 0) goes first, which locks out clients of format 1. If the migration
// is interrupted, the next instance that opens the store for writing migrates the remaining servers.
import { sleep } from '@slicedb/core';
import { DbError, hasCode } from '@slicedb/encoding';
import { Cluster, type Layout } from './cluster.ts';
import { resolvePrepared } from './resolver.ts';
import { Lock } from './schema/locks.ts';
import { COORDINATOR_ADDITIONS, FORMAT_VERSION, SERVER_ADDITIONS } from './schema/tables.ts';
import { SqlState, sqlState } from './server/failures.ts';
import type { Server } from './server/server.ts';

/** A waiting request for a table's lock blocks all later readers, so the migration gives up early and retries. */
const LOCK_TIMEOUT_MS = 500;
const PAUSE_MS = 100;

/**
 * Clients of format 1 read the table `slicedb.head` before every call, so a view of that name that raises an error
 * stops them. The view has the columns that they select. `shares` held the latest batch of writes committed to each
 * server, and `hold` held the table lock of a running load.
 */
const REFUSE_FORMAT_1 = `
  CREATE FUNCTION slicedb.refuse_format_1() RETURNS bigint LANGUAGE plpgsql AS $$
  BEGIN
    RAISE 'the store has been upgraded to format ${FORMAT_VERSION}. Upgrade slicedb, and open it again';
  END $$;
  CREATE VIEW slicedb.head AS
    SELECT slicedb.refuse_format_1() AS version, 0::bigint AS catalog, '{}'::json AS shares, NULL::json AS hold;`;

/**
 * Replaces two tables of format 1 with `slicedb.commits`. The one row of `head` described the latest commit, and is
 * copied over, including `shares`, the latest batch of each server. `rounds` listed what recent commit groups wrote,
 * for conflict detection, and is dropped.
 */
const COORDINATOR_STEPS = `
  ${COORDINATOR_ADDITIONS}
  INSERT INTO slicedb.commits (version, catalog, shares) SELECT version, catalog, shares::jsonb FROM slicedb.head;
  DROP TABLE slicedb.head, slicedb.rounds;
  ${REFUSE_FORMAT_1}`;

/**
 * Returns one server's migration as a single message, so that no lock is held while the server waits for this process.
 */
const stepsFor = ({ position }: Server): string => `
  SELECT pg_advisory_xact_lock(${Lock.commit});
  SET LOCAL lock_timeout = ${LOCK_TIMEOUT_MS};
  DO $migration$ BEGIN
    IF (SELECT format FROM slicedb.store) = 1 THEN
      ALTER TABLE slicedb.applied DROP previous;
      ${SERVER_ADDITIONS}
      ${position === 0 ? COORDINATOR_STEPS : ''}
      UPDATE slicedb.store SET format = ${FORMAT_VERSION};
    END IF;
  END $migration$`;

const TRY_LOCKS = `SET LOCAL lock_timeout = ${LOCK_TIMEOUT_MS};
  LOCK slicedb.store, slicedb.entries, slicedb.applied, slicedb.swept`;

/** Runs SQL that locks tables, and retries after lock timeouts and deadlocks until the stall timeout has passed. */
async function runWithRetries(cluster: Cluster, server: Server, sql: string): Promise<void> {
  for (const deadline = Date.now() + cluster.stallTimeout; ; await sleep(PAUSE_MS)) {
    try {
      // A prepared transaction holds locks on its tables, so resolve any that are left.
      if (server.position > 0) await resolvePrepared(cluster, server, 0);
      await server.query(sql);
      return;
    } catch (cause) {
      if (sqlState(cause) !== SqlState.lockTimeout && sqlState(cause) !== SqlState.deadlock) throw cause;
      if (Date.now() < deadline) continue;
      const finding = `The store at ${server.label} has to be upgraded, but its tables are in use, as by pg_dump or a load`;
      throw new DbError('EBUSY', `${finding}. Try again later, or open it with readOnly.`, { cause });
    }
  }
}

export async function migrate(servers: Server[], layout: Layout, stallTimeout: number): Promise<Cluster> {
  const before = new Cluster(servers, layout, stallTimeout);
  const after = new Cluster(servers, { ...layout, formats: servers.map(() => FORMAT_VERSION) }, stallTimeout);
  const old = servers.filter(({ position }) => layout.formats[position] < FORMAT_VERSION);
  try {
    // Before migrating the coordinator server, check that the other servers' tables can be locked. Otherwise a
    // migration that cannot finish would still lock out clients of format 1.
    if (old[0] === before.coordinator)
      for (const server of old.slice(1)) await runWithRetries(before, server, TRY_LOCKS);
  } catch (error) {
    // This error means that another instance has migrated the coordinator server meanwhile.
    if (!hasCode(error, 'DB_VERSION_MISMATCH')) throw error;
  }
  for (const server of old) await runWithRetries(after, server, stepsFor(server));
  return after;
}
