// A transaction that keeps conflicting gets a priority lease: timed locks on the trees that it reads, which block other
// commits to those trees.
import { type Contention, type PriorityLease, SerialQueue, timers } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import { ALL_TREES, Lock, LockClass } from '../schema/locks.ts';
import { numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

/** If a process has not released its lease this long after it expired, the server ends the session. */
const GRACE_MS = 100;
/** A lease on more trees than this locks the whole store instead, because the server's lock table is limited. */
const MAX_TREES = 32;

function treesOf({ reads, width }: Contention): number[] {
  const trees = new Set(reads.flatMap(({ points, ranges }) => [...points, ...ranges]).map(({ tree }) => tree));
  return width === 'store' || trees.size > MAX_TREES ? [ALL_TREES] : [...trees];
}

/** Grants one lease at a time across all processes, in the order in which the leases were requested. */
export class PriorityLeases {
  readonly #cluster: Cluster;
  /** Serializes this instance's requests for a lease, so that together they use only one connection. */
  readonly #queue = new SerialQueue();
  #current: PriorityLease | undefined;
  #isClosed = false;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  take(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    return new Promise((resolve, reject) => {
      const grant = async (): Promise<void> => {
        if (this.#isClosed) throw invalid('The store is closed.');
        await this.#cluster.coordinator.use((coordinator) =>
          this.#holdLease(coordinator, milliseconds, contention, resolve),
        );
      };
      this.#queue.enter(() => grant().catch(reject));
    });
  }

  /** Takes the locks, passes the lease to `begin`, and resolves once the lease has been released or has expired. */
  async #holdLease(
    coordinator: Connection,
    milliseconds: number,
    contention: Contention,
    begin: (lease: PriorityLease) => void,
  ): Promise<void> {
    const { stallTimeout } = this.#cluster;
    await coordinator.query(`BEGIN;
      SET LOCAL idle_in_transaction_session_timeout = ${Math.min(Math.ceil(milliseconds) + GRACE_MS, stallTimeout)};
      SELECT pg_advisory_xact_lock(${Lock.lease});
      SELECT pg_advisory_xact_lock(${LockClass.lease}, tree) FROM unnest('${numberArray(treesOf(contention))}'::int[]) tree`);
    const stops = [coordinator.keepAlive(stallTimeout)];
    await new Promise<void>((release) => {
      stops.push(timers.after(this.#isClosed ? 0 : milliseconds, release));
      this.#current = { release };
      begin(this.#current);
    });
    for (const stop of stops) stop();
    await coordinator.rollBack();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#current?.release();
    await this.#queue.enter(() => {});
  }
}
