import {
  CATALOG_TREE,
  type Cancel,
  type Change,
  type Contention,
  FairLocks,
  type Mutation,
  type Need,
  type PriorityLease,
  type Release,
  type TableLock,
  timers,
} from '@slicedb/core';
import { encodeTuple } from '@slicedb/encoding';
import { GuardedReads } from './guarded-reads.ts';

const WHOLE_STORE = Symbol('the whole store');

type Writing = Pick<Change, 'lease' | 'writes'>;

/** A priority lease or table lock that is in force, with the commits that are waiting for it to end. */
interface Barrier {
  lease?: PriorityLease;
  stops(write: Mutation): boolean;
  waiting: (() => void)[];
}

/** Builds a lock request. A resource that is in both lists is locked exclusively. */
const needsOf = (shared: Iterable<unknown>, exclusive: Iterable<unknown>): Need[] => [
  ...new Map<unknown, Need[1]>([
    ...Array.from(shared, (resource): Need => [resource, 'shared']),
    ...Array.from(exclusive, (resource): Need => [resource, 'exclusive']),
  ]),
];

/**
 * Delays the commits that would conflict with a transaction that has a priority lease, or would invalidate the checks
 * of a load that has a table lock. All other commits pass.
 */
export class WriteBarriers {
  readonly #barriers = new Set<Barrier>();
  /** Leases that could conflict with each other are granted one at a time, and so are table locks. */
  readonly #leases = new FairLocks();
  readonly #tableLocks = new FairLocks();

  #barrierTo({ lease, writes }: Writing): Barrier | undefined {
    for (const barrier of this.#barriers)
      if ((!lease || barrier.lease !== lease) && writes.some(barrier.stops)) return barrier;
    return undefined;
  }

  blocks(change: Writing): boolean {
    return this.#barriers.size > 0 && this.#barrierTo(change) !== undefined;
  }

  /**
   * Calls `retry` synchronously when the blocking barrier ends, so that the commit runs before the next barrier starts.
   */
  wait(change: Writing, retry: () => void): void {
    this.#barrierTo(change)?.waiting.push(retry);
  }

  /** Retries every waiting commit, so that each learns that the store has failed. */
  wakeAll(): void {
    for (const { waiting } of this.#barriers) for (const retry of waiting.splice(0)) retry();
  }

  #install(barrier: Barrier, release: Release): Release {
    this.#barriers.add(barrier);
    return () => {
      if (!this.#barriers.delete(barrier)) return;
      for (const retry of barrier.waiting.splice(0)) retry();
      release();
    };
  }

  /** Grants a priority lease, which expires `milliseconds` after `ready` has resolved. */
  async acquireLease(
    milliseconds: number,
    contention: Contention,
    ready: () => Promise<unknown>,
  ): Promise<PriorityLease> {
    const guarded = new GuardedReads(contention);
    const needs =
      contention.width === 'store'
        ? needsOf([], [WHOLE_STORE])
        : needsOf([WHOLE_STORE, ...guarded.trees.keys()], contention.written);
    const release = await this.#leases.acquire(needs);
    let cancel: Cancel | undefined;
    const lease: PriorityLease = {
      release() {
        cancel?.();
        remove();
      },
    };
    const remove = this.#install({ lease, stops: (write) => guarded.isChangedBy(write), waiting: [] }, release);
    await ready();
    cancel = timers.after(milliseconds, lease.release);
    return lease;
  }

  async lockTables({ writes, deletes, databases, waitsForLeases }: TableLock): Promise<Release> {
    const records = databases?.map((name) => encodeTuple(name));
    const needs = records
      ? needsOf([WHOLE_STORE, ...deletes, ...records], [...writes, records[0]])
      : needsOf([], [WHOLE_STORE]);
    const stops = ({ tree, key, value }: Mutation): boolean =>
      tree === CATALOG_TREE
        ? records?.includes(key) !== false
        : writes.includes(tree) || (!value && deletes.includes(tree));
    const leaseLocks = records ? needsOf([WHOLE_STORE], writes) : needs;
    const releaseLeaseLocks = waitsForLeases ? await this.#leases.acquire(leaseLocks) : undefined;
    const releaseTableLocks = await this.#tableLocks.acquire(needs);
    return this.#install({ stops, waiting: [] }, () => {
      releaseTableLocks();
      releaseLeaseLocks?.();
    });
  }
}
