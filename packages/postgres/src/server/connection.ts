import { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { orRequired } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import type { Client, ClientConfig } from 'pg';
import copyStreams from 'pg-copy-streams';
import { codeOf, explain, ignore } from './failures.ts';

export type Driver = typeof Client;

export async function loadDriver(): Promise<Driver> {
  try {
    return (await orRequired(import('pg'), 'pg')).default.Client;
  } catch (cause) {
    throw new DbError('ENOENT', 'A store on PostgreSQL needs the package pg. Run: npm install pg', { cause });
  }
}

/** A statement with a name is parsed and planned once a connection. */
export type Statement = string | { name: string; text: string };
/** Every column arrives as text, whatever parsers the program has given pg. */
export type Row = (string | null)[];

const CONNECT_TIMEOUT_MS = 10_000;
const GOODBYE_MS = 2000;
const KEEP_ALIVE_MS = 10_000;
const HEARTBEATS_PER_TIMEOUT = 4;
const AS_TEXT: ClientConfig['types'] = { getTypeParser: () => (text: string) => text };

/** One session. It keeps the process alive only while it owes an answer. */
export class Connection {
  /** The host, port and database, without the user or password. */
  readonly label: string;
  readonly #client: Client;
  #pending = 0;
  #broken = false;
  #answers = 0;
  #watchdog: NodeJS.Timeout | undefined;

  /** A pipelined connection sends statements without waiting for earlier answers, but cannot COPY. */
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
    // The program may have set pg.defaults.binary, which no option turns off.
    Object.assign(client, { binary: false });
    client.on('error', () => this.close());
    this.#client = client;
    this.label = `${client.host}:${client.port}/${client.database}`;
  }

  get broken(): boolean {
    return this.#broken;
  }

  /** The process id that the other side gave at the start. A pooler makes one up. */
  get announcedSession(): string {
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
      throw explain(this.label, error);
    } finally {
      this.#answers++;
      if (--this.#pending === 0 && !this.#broken) this.#keepProcessAlive(false);
    }
  }

  async connect(): Promise<void> {
    await this.#await(this.#client.connect());
  }

  /** A host that vanishes closes nothing. When an answer is overdue, `serverAnswers` tells a slow one from a lost one. */
  watch(milliseconds: number, serverAnswers: () => Promise<boolean>): void {
    let awaited: number | undefined;
    this.#watchdog = setInterval(async () => {
      const overdue = awaited === this.#answers;
      awaited = this.busy ? this.#answers : undefined;
      if (overdue && !(await serverAnswers().catch(() => true))) this.#cut();
    }, milliseconds).unref();
  }

  /** The server ends a session that holds locks and is silent for the stall timeout. This one is only waiting for others. */
  keepAlive(stallTimeout: number): () => void {
    const heartbeat = setInterval(() => {
      if (!this.busy) this.query('SELECT').catch(ignore);
    }, stallTimeout / HEARTBEATS_PER_TIMEOUT).unref();
    return () => clearInterval(heartbeat);
  }

  #cut(): void {
    this.#client.connection.stream.destroy();
  }

  /** A text without values may have several statements, which run as one transaction. It gives the last one's rows. */
  async query<R extends Row = string[]>(statement: Statement, values: unknown[] = []): Promise<R[]> {
    const named = typeof statement === 'string' ? { text: statement } : statement;
    const results = [await this.#await(this.#client.query<R>({ ...named, values, rowMode: 'array' }))].flat();
    return results[results.length - 1].rows;
  }

  /** The statements that `send` begins go out in one write, which wakes the server once. */
  inOneWrite<T>(send: () => T): T {
    const { stream } = this.#client.connection;
    stream.cork();
    try {
      return send();
    } finally {
      stream.uncork();
    }
  }

  /** For a statement outside any transaction. Gives the SQL state if it fails with one of the `expected`. */
  attempt(statement: string, expected: string[]): Promise<string | undefined> {
    const stateOf = (error: unknown): string => {
      if (expected.includes(codeOf(error))) return codeOf(error);
      throw error;
    };
    return this.#await(this.#client.query(statement).then(() => undefined, stateOf));
  }

  /** It never fails: a session that cannot roll back is ended, which does the same. */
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
    const impatience = setTimeout(() => this.#cut(), GOODBYE_MS);
    await this.#client.end().catch(ignore);
    clearTimeout(impatience);
  }
}
