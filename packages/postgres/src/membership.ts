// Finds the store on a list of servers, or creates one there.
import { randomBytes } from 'node:crypto';
import { allFinished, warnOfFailure } from '@slicedb/core';
import { DbError, invalid } from '@slicedb/encoding';
import type { Layout } from './cluster.ts';
import { Lock } from './schema/locks.ts';
import { COORDINATOR_TABLES, DROP_TABLES, FORMAT_VERSION, SERVER_TABLES } from './schema/tables.ts';
import type { Connection } from './server/connection.ts';
import { SqlState, sqlState } from './server/failures.ts';
import type { Server } from './server/server.ts';

/** A server's row in `slicedb.store`. The `state` field is used only on the coordinator server. */
interface Member extends Omit<Layout, 'formats'> {
  format: number;
  position: number;
  servers: number;
  state: 'creating' | 'copying' | 'ready';
}

const MIN_POSTGRES_VERSION = 15;

/** Throws EINVAL if the server is too old, is a standby, or is not configured as the store needs. */
export async function checkServer(server: Server, needsTwoPhase: boolean): Promise<void> {
  await server.checkSessions();
  const [[version, prepared, standby]] = await server.query(`
    SELECT current_setting('server_version_num'), current_setting('max_prepared_transactions'), pg_is_in_recovery()`);
  const refuse = (finding: string): DbError => invalid(`PostgreSQL at ${server.label} ${finding}.`);
  if (Number(version) < MIN_POSTGRES_VERSION * 10_000)
    throw refuse(`is too old. Use version ${MIN_POSTGRES_VERSION} or later`);
  if (standby === 't') throw refuse('is a standby. Use its primary');
  if (needsTwoPhase && prepared === '0') {
    throw refuse('has max_prepared_transactions = 0. A store on several servers needs it at 10 or so, and a restart');
  }
}

async function readMember(server: Server): Promise<Member | undefined> {
  const [[table]] = await server.query<[string | null]>("SELECT to_regclass('slicedb.store')");
  if (table === null) return undefined;
  const [row] = await server.query('SELECT row_to_json(store) FROM slicedb.store store');
  const member: Member | undefined = row && JSON.parse(row[0]);
  if (member?.format === FORMAT_VERSION || member?.format === 1) return member;
  if (!member?.format) throw invalid(`The table slicedb.store at ${server.label} does not describe a store.`);
  throw new DbError(
    'DB_VERSION_MISMATCH',
    `The store at ${server.label} has format ${member.format}, and this slicedb reads up to ${FORMAT_VERSION}. Upgrade slicedb.`,
  );
}

function mismatch(finding: string): DbError {
  return new DbError('DB_SLICE_CORRUPT', `${finding}. Give all the URLs of one store, in their first order.`);
}

function checkMembers(servers: Server[], members: (Member | undefined)[], first: Member): void {
  const holder = servers[members.indexOf(first)].label;
  if (first.servers !== servers.length) {
    throw mismatch(
      `The store at ${holder} has ${first.servers} ${first.servers === 1 ? 'URL' : 'URLs'}, not ${servers.length}`,
    );
  }
  for (const [position, member] of members.entries()) {
    const { label } = servers[position];
    if (!member) throw mismatch(`${label} holds no part of the store at ${holder}`);
    if (member.id !== first.id) throw mismatch(`${label} belongs to another store than ${holder}`);
    if (member.position !== position) {
      throw mismatch(`${label} is server ${member.position + 1} of the store, but its URL is number ${position + 1}`);
    }
  }
}

/** Returns the store's layout, 'copying' for an unfinished copy, or undefined if there is no complete store. */
export async function findStore(servers: Server[]): Promise<Layout | 'copying' | undefined> {
  // Another process may be creating the store. It writes to the coordinator server first, and marks the store ready
  // there last. So read the coordinator server first, and read it again if only other servers had a part of the store.
  const coordinator = await readMember(servers[0]);
  const others = await allFinished(servers.slice(1).map(readMember));
  const members = [coordinator, ...others];
  const first = members.find((member) => member !== undefined);
  if (!first) return undefined;
  if (!coordinator && (await readMember(servers[0]))) return findStore(servers);
  if (coordinator?.position === 0 && coordinator.state !== 'ready')
    return coordinator.state === 'copying' ? 'copying' : undefined;
  checkMembers(servers, members, first);
  return { id: first.id, slices: first.slices, formats: members.map((member) => member?.format ?? FORMAT_VERSION) };
}

/** Creates a store, under a lock that admits one process at a time. It first erases any unfinished store. */
export class Creation {
  readonly layout: Layout;
  readonly #servers: Server[];
  readonly #lock: Connection;

  /** Waits for the lock and creates the tables. If a store exists by then, returns that store's layout instead. */
  static async begin(servers: Server[], slices: number, state: 'creating' | 'copying'): Promise<Creation | Layout> {
    const lock = await servers[0].connect(true);
    const creation = new Creation(servers, lock, slices);
    try {
      await lock.query(`SELECT pg_advisory_lock(${Lock.create})`);
      const found = await findStore(servers);
      if (typeof found === 'object') return await lock.close().then(() => found);
      await creation.#erase((await readMember(servers[0]))?.id);
      for (const server of servers) await creation.#join(server, state);
      return creation;
    } catch (error) {
      await creation.discard();
      throw error;
    }
  }

  private constructor(servers: Server[], lock: Connection, slices: number) {
    this.layout = { id: randomBytes(12).toString('hex'), slices, formats: servers.map(() => FORMAT_VERSION) };
    this.#servers = servers;
    this.#lock = lock;
  }

  async #join(server: Server, state: Member['state']): Promise<void> {
    const { id, slices } = this.layout;
    try {
      await server.use(async (connection) => {
        // An administrator may have created the schema for a user who lacks the privilege to do so.
        const [[schema]] = await connection.query<[string | null]>("SELECT to_regnamespace('slicedb')");
        const tables = SERVER_TABLES + (server.position === 0 ? COORDINATOR_TABLES : '');
        await connection.query(`BEGIN; ${schema ? '' : 'CREATE SCHEMA slicedb;'} ${tables}`);
        const member = [FORMAT_VERSION, id, server.position, this.#servers.length, slices, state];
        await connection.query('INSERT INTO slicedb.store VALUES ($1, $2, $3, $4, $5, $6)', member);
        await connection.query('COMMIT');
      });
    } catch (error) {
      if (sqlState(error) !== SqlState.duplicateTable) throw error;
      const twice = (await readMember(server))?.id === id;
      const finding = twice ? 'is named twice' : 'holds part of another store';
      throw invalid(`${server.label} ${finding}. Each URL of a new store needs a database of its own.`);
    }
  }

  /**
   * Drops the tables of the store `id`. The coordinator server goes last, because its row marks the store as
   * unfinished.
   */
  async #erase(id: string | undefined): Promise<void> {
    if (id === undefined) return;
    for (const server of this.#servers.toReversed()) {
      if ((await readMember(server))?.id === id) await server.query(DROP_TABLES);
    }
  }

  async finish(): Promise<void> {
    await this.#lock.query("UPDATE slicedb.store SET state = 'ready'");
    await this.#lock.close();
  }

  /** Removes the unfinished store. Whatever cannot be removed here is removed by the next creation. */
  async discard(): Promise<void> {
    // If the lock's connection is broken, a `finish` that threw may still have marked the store ready, so keep it.
    const warn = (error: unknown): void => warnOfFailure(`Removing the unfinished store at ${this.#lock.label}`, error);
    if (!this.#lock.broken) await this.#erase(this.layout.id).catch(warn);
    await this.#lock.close();
  }
}
