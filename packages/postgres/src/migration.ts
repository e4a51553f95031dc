// Format 1 to format 2. The entries stay as they are. Each server changes in one transaction, the home first, which
// shuts out the clients of format 1; the next opening does the servers that an interrupted one has left.
import { sleep } from '@slicedb/core';
import { DbError, hasCode } from '@slicedb/encoding';
import { Cluster, type Layout } from './cluster.ts';
import { resolveShares } from './resolver.ts';
import { Lock } from './schema/locks.ts';
import { FORMAT_VERSION, HOME_ADDITIONS, SERVER_ADDITIONS } from './schema/tables.ts';
import { SqlState, sqlState } from './server/failures.ts';
import type { Server } from './server/server.ts';

/** A request for a table's lock makes all later readers wait, so it is given up soon, and made again. */
const LOCK_PATIENCE_MS = 500;
const PAUSE_MS = 100;

/** Clients of format 1 read the head before every call. */
const SHUT_OUT = `
  CREATE FUNCTION slicedb.refuse_format_1() RETURNS bigint LANGUAGE plpgsql AS $$
  BEGIN
    RAISE 'the store has been upgraded to format ${FORMAT_VERSION}. Upgrade slicedb, and open it again';
  END $$;
  CREATE VIEW slicedb.head AS
    SELECT slicedb.refuse_format_1() AS version, 0::bigint AS catalog, '{}'::json AS shares, NULL::json AS hold;`;

const HOME_STEPS = `
  ${HOME_ADDITIONS}
  INSERT INTO slicedb.commits (version, catalog, shares) SELECT version, catalog, shares::jsonb FROM slicedb.head;
  DROP TABLE slicedb.head, slicedb.rounds;
  ${SHUT_OUT}`;

/** As one request, so that no lock waits for this process. */
const stepsFor = ({ position }: Server): string => `
  SELECT pg_advisory_xact_lock(${Lock.commit});
  SET LOCAL lock_timeout = ${LOCK_PATIENCE_MS};
  DO $migration$ BEGIN
    IF (SELECT format FROM slicedb.store) = 1 THEN
      ALTER TABLE slicedb.applied DROP previous;
      ${SERVER_ADDITIONS}
      ${position === 0 ? HOME_STEPS : ''}
      UPDATE slicedb.store SET format = ${FORMAT_VERSION};
    END IF;
  END $migration$`;

const TRY_LOCKS = `SET LOCAL lock_timeout = ${LOCK_PATIENCE_MS};
  LOCK slicedb.store, slicedb.entries, slicedb.applied, slicedb.swept`;

async function withPatience(cluster: Cluster, server: Server, request: string): Promise<void> {
  for (const deadline = Date.now() + cluster.stallTimeout; ; await sleep(PAUSE_MS)) {
    try {
      // A prepared share keeps its tables locked.
      if (server.position > 0) await resolveShares(cluster, server, 0);
      await server.query(request);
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
    // Older clients must not be shut out by a migration that cannot go on.
    if (old[0] === before.home) for (const server of old.slice(1)) await withPatience(before, server, TRY_LOCKS);
  } catch (error) {
    // Another opening has migrated the home meanwhile.
    if (!hasCode(error, 'DB_VERSION_MISMATCH')) throw error;
  }
  for (const server of old) await withPatience(after, server, stepsFor(server));
  return after;
}
