import type { Cluster } from '../cluster.ts';
import type { Head } from '../schema/head.ts';
import { PIN_CLASS } from '../schema/locks.ts';
import type { Connection, Statement } from '../server/connection.ts';
import type { Server } from '../server/server.ts';
import { Batcher } from './batcher.ts';

const PIN_KEY = `(${PIN_CLASS}::bigint << 48) + $1`;
const PIN = `SELECT pg_advisory_lock_shared(${PIN_KEY})`;
const UNPIN = `SELECT pg_advisory_unlock_shared(${PIN_KEY})`;

/** An older head would too often cost a conflict. */
const FRESH_MS = 10;

const OLDEST_PIN = `
  SELECT min((classid::bigint & 65535) << 32 | objid::bigint) FROM pg_locks
  WHERE locktype = 'advisory' AND objsubid = 1 AND classid::bigint >> 16 = ${PIN_CLASS}
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/**
 * The versions that this opening reads. One lock, the pin, names a version no later than any of them, and keeps every
 * process from sweeping what they show. It goes with its connection, so a dead process holds nothing back.
 */
export class Moments {
  readonly #home: Server;
  readonly #readHead: Statement;
  /** How many readers each version has. */
  readonly #inUse = new Map<number, number>();
  readonly #heads = new Batcher<void, Head>({ lanes: 1, size: Number.POSITIVE_INFINITY }, (requests) =>
    this.#read(requests.length),
  );
  #session: Connection | undefined;
  #pinned = 0;
  #heard: { head: Head; at: number } | undefined;

  constructor({ home, headQuery }: Cluster) {
    this.#readHead = { name: 'head', text: headQuery };
    this.#home = home;
  }

  /** The latest head. It must be released. */
  take(): Promise<Head> {
    return this.#heads.ask();
  }

  /** A commit has come back with this head. */
  heard(head: Head): void {
    this.#heard = { head, at: performance.now() };
  }

  /** The head that the last commit came back with, once, and only if that was just now. It must be released. */
  takeHeard(): Head | undefined {
    const heard = this.#heard;
    this.#heard = undefined;
    if (!heard || performance.now() - heard.at > FRESH_MS || heard.head.version < this.#pinned) return undefined;
    this.#use(heard.head, 1);
    return heard.head;
  }

  #use({ version }: Head, readers: number): void {
    this.#inUse.set(version, (this.#inUse.get(version) ?? 0) + readers);
  }

  release({ version }: Head): void {
    const readers = (this.#inUse.get(version) ?? 0) - 1;
    if (readers > 0) this.#inUse.set(version, readers);
    else this.#inUse.delete(version);
  }

  async #read(readers: number): Promise<Head[]> {
    if (!this.#session || this.#session.broken) {
      this.#session = await this.#home.connect(true);
      await this.#session.query(PIN, [this.#pinned]);
    }
    const [[json]] = await this.#session.query(this.#readHead);
    const head: Head = JSON.parse(json);
    this.#use(head, readers);
    return new Array(readers).fill(head);
  }

  /** Moves the pin up to the oldest version in use, and gives the latest head. */
  async advance(): Promise<Head> {
    const head = await this.take();
    let oldest = head.version;
    for (const version of this.#inUse.keys()) oldest = Math.min(oldest, version);
    this.release(head);
    const before = this.#pinned;
    this.#pinned = oldest;
    if (oldest !== before)
      await Promise.all([this.#session?.query(PIN, [oldest]), this.#session?.query(UNPIN, [before])]);
    return head;
  }

  /** No process reads a version before this one. A process that has no pin yet will read a later head than ours. */
  async horizon(): Promise<number> {
    const own = this.#pinned;
    const [[oldest]] = await this.#home.query<[string | null]>(OLDEST_PIN);
    return Math.min(own, Number(oldest));
  }

  async close(): Promise<void> {
    await this.#session?.close();
  }
}
