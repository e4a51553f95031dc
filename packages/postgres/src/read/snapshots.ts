import type { Cluster } from '../cluster.ts';
import type { Head } from '../schema/head.ts';
import { PIN_CLASS } from '../schema/locks.ts';
import type { Connection, Statement } from '../server/connection.ts';
import type { Server } from '../server/server.ts';
import { Batcher } from './batcher.ts';

const PIN_KEY = `(${PIN_CLASS}::bigint << 48) + $1`;
const PIN = `SELECT pg_advisory_lock_shared(${PIN_KEY})`;
const UNPIN = `SELECT pg_advisory_unlock_shared(${PIN_KEY})`;

/**
 * How long the head that a commit returned may be reused for planning. An older head would cause too many conflicts.
 */
const FRESH_MS = 10;

const OLDEST_PIN = `
  SELECT min((classid::bigint & 65535) << 32 | objid::bigint) FROM pg_locks
  WHERE locktype = 'advisory' AND objsubid = 1 AND classid::bigint >> 16 = ${PIN_CLASS}
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/**
 * Tracks the versions that this instance is reading. A snapshot is described by a `Head`, the record of the latest
 * commit at the time.
 *
 * The instance holds one advisory lock, the pin, on a version that is no later than any that it reads. No process
 * sweeps (garbage-collects) rows that are visible at or after a pinned version. The pin ends with its connection, so a
 * dead process does not delay sweeping.
 */
export class Snapshots {
  readonly #coordinator: Server;
  readonly #readHead: Statement;
  /** The number of readers of each version. */
  readonly #inUse = new Map<number, number>();
  readonly #heads = new Batcher<void, Head>({ concurrency: 1, size: Number.POSITIVE_INFINITY }, (requests) =>
    this.#read(requests.length),
  );
  #session: Connection | undefined;
  #pinned = 0;
  #recent: { head: Head; at: number } | undefined;

  constructor({ coordinator, headQuery }: Cluster) {
    this.#readHead = { name: 'head', text: headQuery };
    this.#coordinator = coordinator;
  }

  /** Reads the latest head from the coordinator server. The caller must release it. */
  take(): Promise<Head> {
    return this.#heads.ask();
  }

  /** Remembers the head that a commit returned, for `takeRecent`. */
  remember(head: Head): void {
    this.#recent = { head, at: performance.now() };
  }

  /** Returns the head from the last commit, if it is recent and not yet taken. The caller must release it. */
  takeRecent(): Head | undefined {
    const recent = this.#recent;
    this.#recent = undefined;
    if (!recent || performance.now() - recent.at > FRESH_MS || recent.head.version < this.#pinned) return undefined;
    this.#use(recent.head, 1);
    return recent.head;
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
      this.#session = await this.#coordinator.connect(true);
      await this.#session.query(PIN, [this.#pinned]);
    }
    const [[json]] = await this.#session.query(this.#readHead);
    const head: Head = JSON.parse(json);
    this.#use(head, readers);
    return new Array(readers).fill(head);
  }

  /** Moves the pin up to the oldest version in use, and returns the latest head. */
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

  /**
   * Returns the oldest version that any process may still read. A process that has no pin yet is safe too. It takes a
   * pin before it reads the head, so the version that it reads will be no older than this instance's pin.
   */
  async horizon(): Promise<number> {
    const own = this.#pinned;
    const [[oldest]] = await this.#coordinator.query<[string | null]>(OLDEST_PIN);
    return Math.min(own, Number(oldest));
  }

  async close(): Promise<void> {
    await this.#session?.close();
  }
}
