// A transaction that keeps losing gets a turn: locks on the trees that it reads, which other commits to them wait for.
import { type Contention, type PriorityLease, SerialQueue, timers } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import { ALL_TREES, Lock, LockClass } from '../schema/locks.ts';
import { numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

/** The server ends a turn this long after its process should have. */
const GRACE_MS = 100;
/** The server's room for locks is limited. */
const MOST_TREES = 32;

function treesOf({ reads, width }: Contention): number[] {
  const trees = new Set(reads.flatMap(({ points, ranges }) => [...points, ...ranges]).map(({ tree }) => tree));
  return width === 'store' || trees.size > MOST_TREES ? [ALL_TREES] : [...trees];
}

/** One turn at a time in the whole store, in the order of the requests. */
export class Turns {
  readonly #cluster: Cluster;
  /** So that only one of this process's requests uses a connection. */
  readonly #queue = new SerialQueue();
  #current: PriorityLease | undefined;
  #isClosed = false;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  take(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    return new Promise((resolve, reject) => {
      const give = async (): Promise<void> => {
        if (this.#isClosed) throw invalid('The store is closed.');
        await this.#cluster.home.use((home) => this.#hold(home, milliseconds, contention, resolve));
      };
      this.#queue.enter(() => give().catch(reject));
    });
  }

  /** Resolves when the turn has ended. */
  async #hold(
    home: Connection,
    milliseconds: number,
    contention: Contention,
    begin: (turn: PriorityLease) => void,
  ): Promise<void> {
    const { stallTimeout } = this.#cluster;
    await home.query(`BEGIN;
      SET LOCAL idle_in_transaction_session_timeout = ${Math.min(Math.ceil(milliseconds) + GRACE_MS, stallTimeout)};
      SELECT pg_advisory_xact_lock(${Lock.turn});
      SELECT pg_advisory_xact_lock(${LockClass.turn}, tree) FROM unnest('${numberArray(treesOf(contention))}'::int[]) tree`);
    const stops = [home.keepAlive(stallTimeout)];
    await new Promise<void>((release) => {
      stops.push(timers.after(this.#isClosed ? 0 : milliseconds, release));
      this.#current = { release };
      begin(this.#current);
    });
    for (const stop of stops) stop();
    await home.rollBack();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#current?.release();
    await this.#queue.enter(() => {});
  }
}
