import type { Cluster } from '../cluster.ts';
import { Lock } from '../schema.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';

const HEARTBEATS_PER_TIMEOUT = 4;

/**
 * A transaction on the home server that holds the store's one commit lock. Committing it is the decision of a round,
 * so whoever gets the lock next knows that every earlier round is either committed or never will be.
 */
export class CommitLock {
  /** Statements sent on it run once the lock is held. */
  readonly connection: Connection;
  readonly held: Promise<unknown>;
  readonly #cluster: Cluster;
  readonly #heartbeat: NodeJS.Timeout;
  #ended = false;

  /** With `patience`, it gives up after that many milliseconds. */
  static async request(cluster: Cluster, patience = 0): Promise<CommitLock> {
    return new CommitLock(cluster, await cluster.home.borrow(), patience);
  }

  static async during<T>(cluster: Cluster, work: (home: Connection) => Promise<T>, patience = 0): Promise<T> {
    const lock = await CommitLock.request(cluster, patience);
    try {
      await lock.held;
      const result = await work(lock.connection);
      await lock.commit();
      return result;
    } finally {
      await lock.abort();
    }
  }

  private constructor(cluster: Cluster, connection: Connection, patience: number) {
    this.#cluster = cluster;
    this.connection = connection;
    const limit = patience > 0 ? `SET LOCAL lock_timeout = ${patience};` : '';
    this.held = connection.query(`BEGIN; ${limit} SELECT pg_advisory_xact_lock(${Lock.commit})`);
    // The server ends a transaction that is silent for the stall timeout. This one is only waiting for others.
    this.#heartbeat = setInterval(() => {
      if (!connection.busy) connection.query('SELECT').catch(ignore);
    }, cluster.stallTimeout / HEARTBEATS_PER_TIMEOUT).unref();
  }

  async #end(statement: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    this.#ended = true;
    clearInterval(this.#heartbeat);
    await this.connection.query(statement);
    this.#cluster.home.giveBack(this.connection);
  }

  commit(): Promise<void> {
    return this.#end('COMMIT');
  }

  /** Does nothing after `commit`, and never fails. */
  async abort(): Promise<void> {
    if (!this.#ended) await this.#end('ROLLBACK').catch(ignore);
  }
}
