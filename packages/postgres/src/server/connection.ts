import { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ignore, orRequired, warnOfFailure } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import type { Client, ClientConfig } from 'pg';
import copyStreams from 'pg-copy-streams';
import { codeOf, explain } from './failures.ts';

export type Driver = typeof Client;

export async function loadDriver(): Promise<Driver> {
  try {
    return (await orRequired(import('pg'), 'pg')).default.Client;
  } catch (cause) {
    throw new DbError('ENOENT', 'A store on PostgreSQL needs the package pg. Run: npm install pg', { cause });
  }
}

/** A named statement is parsed and planned only once for each connection. */
export type Statement = string | { name: string; text: string };
/** Every column arrives as text, whatever type parsers the application has registered with pg. */
export type Row = (string | null)[];

const CONNECT_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 2000;
const KEEP_ALIVE_MS = 10_000;
const HEARTBEATS_PER_TIMEOUT = 4;
const AS_TEXT: ClientConfig['types'] = { getTypeParser: () => (text: string) => text };

/** One PostgreSQL session. It keeps the process alive only while a statement is pending, and closes on any error. */
export class Connection {
  /** The host, port and database, without the user or password. */
  readonly label: string;
  readonly #client: Client;
  #pending = 0;
  #broken = false;
  /** Why the server or the network ended the session. The driver tells later statements only that it has ended. */
  #lostBy: unknown;
  #answers = 0;
  #watchdog: NodeJS.Timeout | undefined;

  /** A pipelined connection sends statements without waiting for earlier results, but cannot run COPY. */
  constructor(driver: Driver, url: string, pipelined: boolean) {
    const client = new driver({
      connectionString: url,
      fallback_application_name: 'slicedb',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
      pipeline: pipelined,
      types: AS_TEXT,
    });
    // The application may have set pg.defaults.binary, and no client option overrides that.
    Object.assign(client, { binary: false });
    client.on('error', (error) => {
      if (!this.#broken && !this.busy) this.#lostBy = error;
      void this.close();
    });
    this.#client = client;
    this.label = `${client.host}:${client.port}/${client.database}`;
  }

  get broken(): boolean {
    return this.#broken;
  }

  /** The backend process id that the server announced on connecting. A connection pooler announces a made-up one. */
  get announcedPid(): string {
    return String(Reflect.get(this.#client, 'processID'));
  }

  get busy(): boolean {
    return this.#pending > 0;
  }

  #keepProcessAlive(wanted: boolean): void {
    const { stream } = this.#client.connection;
    if (stream instanceof Socket) stream[wanted ? 'ref' : 'unref']();
  }

  async #await<T>(answer: Promise<T>): Promise<T> {
    if (this.#pending++ === 0) this.#keepProcessAlive(true);
    try {
      return await answer;
    } catch (error) {
      // Ending the session rolls back its transaction and frees its locks, so no failure leaves any state behind.
      this.close();
      throw explain(this.label, this.#lostBy ?? error);
    } finally {
      this.#answers++;
      if (--this.#pending === 0 && !this.#broken) this.#keepProcessAlive(false);
    }
  }

  async connect(): Promise<void> {
    await this.#await(this.#client.connect());
  }

  /**
   * Cuts the connection if the server has vanished, since a host that disappears does not close its sockets. When a
   * result is overdue, `serverAnswers` is called to tell a slow server from an unreachable one.
   */
  watch(milliseconds: number, serverAnswers: () => Promise<boolean>): void {
    let awaited: number | undefined;
    this.#watchdog = setInterval(async () => {
      const overdue = awaited === this.#answers;
      awaited = this.busy ? this.#answers : undefined;
      try {
        if (overdue && !(await serverAnswers())) this.#cut();
      } catch (error) {
        warnOfFailure(`Checking that PostgreSQL at ${this.label} still answers`, error);
      }
    }, milliseconds).unref();
  }

  /**
   * Sends heartbeats until the returned function is called. The server ends a session that holds locks and is idle for
   * `stallTimeout` milliseconds. The heartbeats prevent that while this process is waiting for other work.
   */
  keepAlive(stallTimeout: number): () => void {
    const warn = (error: unknown): void => warnOfFailure(`Keeping a lock on PostgreSQL at ${this.label}`, error);
    const heartbeat = setInterval(() => {
      if (!this.busy) this.query('SELECT').catch(warn);
    }, stallTimeout / HEARTBEATS_PER_TIMEOUT).unref();
    return () => clearInterval(heartbeat);
  }

  #cut(): void {
    this.#client.connection.stream.destroy();
  }

  /**
   * Runs SQL and returns the last statement's rows. Without `values`, the SQL may have several statements, which run in
   * one transaction.
   */
  async query<R extends Row = string[]>(statement: Statement, values: unknown[] = []): Promise<R[]> {
    const named = typeof statement === 'string' ? { text: statement } : statement;
    const results = [await this.#await(this.#client.query<R>({ ...named, values, rowMode: 'array' }))].flat();
    return results[results.length - 1].rows;
  }

  /** Sends all statements that `send` starts in one socket write, so that the server wakes only once. */
  inOneWrite<T>(send: () => T): T {
    const { stream } = this.#client.connection;
    stream.cork();
    try {
      return send();
    } finally {
      stream.uncork();
    }
  }

  /**
   * Runs a statement outside any transaction. If it fails with an `expected` SQLSTATE, this returns the SQLSTATE and
   * keeps the connection open.
   */
  attempt(statement: string, expected: string[]): Promise<string | undefined> {
    const stateOf = (error: unknown): string => {
      if (expected.includes(codeOf(error))) return codeOf(error);
      throw error;
    };
    return this.#await(this.#client.query(statement).then(() => undefined, stateOf));
  }

  /** Never throws. If the rollback fails, the session is closed, which also rolls back. */
  async rollBack(): Promise<void> {
    if (!this.#broken) await this.query('ROLLBACK').catch(ignore);
  }

  async copy(statement: string, data: Buffer): Promise<void> {
    await this.#await(pipeline(Readable.from([data]), this.#client.query(copyStreams.from(statement))));
  }

  async close(): Promise<void> {
    if (this.#broken) return;
    this.#broken = true;
    this.#keepProcessAlive(true);
    clearInterval(this.#watchdog);
    const closeTimer = setTimeout(() => this.#cut(), CLOSE_TIMEOUT_MS);
    await this.#client.end().catch(ignore);
    clearTimeout(closeTimer);
  }
}
