import {
  type Cancel,
  type Change,
  type Contention,
  FairLocks,
  type Mutation,
  type Need,
  type PriorityLease,
  type Release,
  type TableLock,
  type TreeId,
  timers,
} from '@slicedb/core';
import { GuardedReads } from './guarded-reads.ts';
import { TableBarrier } from './table-barrier.ts';

const WHOLE_STORE = Symbol('the whole store');
/** A lease queues behind other leases by at most this many of the keys, and of the ranges, that an attempt has read. */
const MAX_QUEUED_READS = 256;

type Writing = Pick<Change, 'lease' | 'writes'>;

/** A priority lease or table lock that is in force, with the work that is waiting for it to end. */
interface Barrier {
  stops(write: Mutation): boolean;
  readonly waiting: (() => void)[];
}

interface LeaseBarrier extends Barrier {
  guarded: GuardedReads;
}

/** Builds a lock request. A resource that is in both lists is locked exclusively. */
const needsOf = (shared: Iterable<unknown>, exclusive: Iterable<unknown>): Need[] => [
  ...new Map<unknown, Need[1]>([
    ...Array.from(shared, (resource): Need => [resource, 'shared']),
    ...Array.from(exclusive, (resource): Need => [resource, 'exclusive']),
  ]),
];

/**
 * Returns the locks that make a lease wait for the earlier ones that it would probably conflict with. Two ranges count
 * as the same if they begin at the same key. An overlap that this misses only costs the younger lease another attempt.
 */
function needsOfLease({ reads, written, width }: Contention, readTrees: Iterable<TreeId>): Need[] {
  if (width === 'store') return needsOf([], [WHOLE_STORE]);
  const writtenTrees = new Set(written.map(({ tree }) => tree));
  const shared: unknown[] = [WHOLE_STORE, ...readTrees, ...writtenTrees];
  if (width === 'trees') return needsOf(shared, writtenTrees);
  const exclusive = written.map(({ tree, key }) => `${tree} ${key}`);
  for (const { points, ranges } of reads) {
    for (const { tree, key } of points.slice(0, MAX_QUEUED_READS)) shared.push(`${tree} ${key}`);
    for (const { tree, range } of ranges.slice(0, MAX_QUEUED_READS))
      (writtenTrees.has(tree) ? exclusive : shared).push(`${tree} from ${range.gte}`);
  }
  return needsOf(shared, exclusive);
}

/** A table lock may change the definition of its first database, and only depends on those of the others. */
const needsOfTables = ({ writes, deletes, databases }: TableLock): Need[] =>
  databases ? needsOf([WHOLE_STORE, ...deletes, ...databases], [...writes, databases[0]]) : needsOf([], [WHOLE_STORE]);

function wake({ waiting }: Barrier): void {
  for (const retry of waiting.splice(0)) retry();
}

/**
 * Delays the commits that would conflict with a transaction that has a priority lease, or would invalidate the checks
 * of a load that has a table lock. All other commits pass.
 */
export class WriteBarriers {
  /** The leases in force, oldest first. */
  readonly #leases = new Map<PriorityLease, LeaseBarrier>();
  readonly #tables = new Set<TableBarrier>();
  /** The table locks that are in force, and those that are still waiting. */
  readonly #requested = new Set<TableBarrier>();
  /** Leases that could conflict with each other are granted one at a time, and so are table locks. */
  readonly #leaseQueue = new FairLocks();
  readonly #tableQueue = new FairLocks();

  /** The holder of a lease never waits for a younger lease, so that two holders cannot wait for each other. */
  #barrierTo({ lease, writes }: Writing): Barrier | undefined {
    for (const barrier of this.#tables) if (writes.some((write) => barrier.stops(write))) return barrier;
    for (const [other, barrier] of this.#leases) {
      if (other === lease) break;
      if (writes.some(barrier.stops)) return barrier;
    }
    return undefined;
  }

  blocks(change: Writing): boolean {
    return this.#leases.size + this.#tables.size > 0 && this.#barrierTo(change) !== undefined;
  }

  /**
   * Calls `retry` synchronously when the blocking barrier ends, so that the commit runs before the next barrier starts.
   */
  wait(change: Writing, retry: () => void): void {
    const barrier = this.#barrierTo(change);
    barrier?.waiting.push(retry);
    // The wait may be long, and the lease would pass it on to writes that have nothing to do with the delete.
    if (barrier instanceof TableBarrier && barrier.keyLocks) change.lease?.release();
  }

  /** Retries every waiting commit, so that each learns that the store has failed. */
  wakeAll(): void {
    for (const barrier of [...this.#tables, ...this.#leases.values()]) wake(barrier);
  }

  /** Tells the loads that watch their tables about a commit's writes. */
  record(writes: Mutation[], seq: number): void {
    if (this.#tables.size > 0) for (const barrier of this.#tables) barrier.record(writes, seq);
  }

  /** Grants a priority lease, which expires `milliseconds` after `ready` has resolved. */
  async acquireLease(
    milliseconds: number,
    contention: Contention,
    ready: () => Promise<unknown>,
  ): Promise<PriorityLease> {
    const guarded = new GuardedReads(contention);
    const release = await this.#leaseQueue.acquire(needsOfLease(contention, guarded.trees.keys()));
    let cancel: Cancel | undefined;
    const barrier: LeaseBarrier = { guarded, stops: (write) => guarded.isChangedBy(write), waiting: [] };
    const lease: PriorityLease = {
      release: () => {
        cancel?.();
        if (!this.#leases.delete(lease)) return;
        wake(barrier);
        release();
      },
    };
    await new Promise<void>((begun) => {
      // A large commit that has its keys locked can no longer be held back, so the lease begins the moment it ends.
      const begin = (): void => {
        const ahead = [...this.#tables].find(({ lock }) => lock.keys && guarded.isChangedByLoad(lock));
        if (ahead) return void ahead.waiting.push(begin);
        this.#leases.set(lease, barrier);
        begun();
      };
      begin();
    });
    await ready();
    cancel = timers.after(milliseconds, lease.release);
    return lease;
  }

  /** Returns true if the lock conflicts with that of a load which lets writes pass. */
  isReserved(lock: TableLock): boolean {
    const wanted = new Map(needsOfTables(lock));
    const conflicts = ([resource, mode]: Need): boolean =>
      wanted.has(resource) && (mode === 'exclusive' || wanted.get(resource) === 'exclusive');
    return [...this.#requested].some((other) => !other.blocksWrites && needsOfTables(other.lock).some(conflicts));
  }

  /** Puts a table lock in force, after the earlier ones that it conflicts with. */
  lockTables(barrier: TableBarrier): Promise<Release> {
    const { lock } = barrier;
    const needs = needsOfTables(lock);
    this.#requested.add(barrier);
    return new Promise((resolve) => {
      const onGrant = (release: Release): void => {
        const lease = lock.waitsForLeases && [...this.#leases.values()].find((it) => it.guarded.isChangedByLoad(lock));
        if (lease) {
          // The lease's holder may need these tables for its own commit, so they are not kept meanwhile.
          lease.waiting.push(() => this.#tableQueue.request(needs, onGrant));
          release();
          return;
        }
        this.#tables.add(barrier);
        resolve(() => {
          if (!this.#tables.delete(barrier)) return;
          this.#requested.delete(barrier);
          wake(barrier);
          release();
        });
      };
      this.#tableQueue.request(needs, onGrant);
    });
  }
}
