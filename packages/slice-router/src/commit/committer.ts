import {
  type Accepted,
  Blocked,
  type Cancel,
  type Change,
  Conflict,
  type MaybePromise,
  type Mutation,
  RETIRED_IDS_KEY,
  timers,
} from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import { SliceView } from '../read/slice-view.ts';
import { hasRuns, type IngestedRuns } from '../read/version.ts';
import type { RouterParts } from './router-parts.ts';

/**
 * A change that another instance of a shared store planned on its replica, which is its own read-only view of the
 * store's files.
 */
export interface RemoteChange extends Omit<Change, 'view'> {
  /** The last commit group that the replica's view showed. */
  group: number;
  sync: boolean;
  /**
   * True once the sender has disconnected. The sender may then report the change as failed, so the change must not
   * commit.
   */
  isWithdrawn(): boolean;
}

export type Proposal = Change | RemoteChange;

/** A view of this instance, or the last commit group that another instance's view shows. */
export type ViewRef = Pick<Change, 'view'> | Pick<RemoteChange, 'group'>;

const NO_INGESTS: readonly IngestedRuns[] = [];

/**
 * Damage to the counters must not keep a database or index from being removed, so the retired ids start afresh then.
 */
function storedCounter(view: SliceView, { tree, key, bucket }: Omit<Mutation, 'value'>): Buffer | undefined {
  try {
    return view.get(tree, key, bucket);
  } catch (error) {
    if (key === RETIRED_IDS_KEY && hasCode(error, 'DB_VERIFY_BAD')) return undefined;
    throw error;
  }
}

/**
 * Optimistic concurrency control. It validates each change's reads against the commits accepted since the change's
 * view, and gives each change that passes the next sequence number.
 */
export class Committer {
  readonly #parts: RouterParts;

  constructor(parts: RouterParts) {
    this.#parts = parts;
  }

  commit(change: Proposal): MaybePromise<Accepted> {
    return this.#mustWait(change) ? this.#commitLater(change) : this.accept(change);
  }

  #mustWait(change: Proposal): boolean {
    return change.writes.length > 0 && (this.#parts.flusher.isBehind || this.#parts.barriers.blocks(change));
  }

  #commitLater(change: Proposal): Promise<Accepted> {
    const { slices, flusher, barriers } = this.#parts;
    let cancel: Cancel | undefined;
    let hasGivenUp = false;
    return new Promise<Accepted>((resolve, reject) => {
      const giveUp = (): void => {
        hasGivenUp = true;
        reject(new Blocked());
      };
      const retry = (): void => {
        if (hasGivenUp) return;
        try {
          slices.check();
          // A change that already has a conflict is refused at once, without waiting.
          if (!this.#mustWait(change) || this.#hasConflict(change)) {
            cancel?.();
            resolve(this.accept(change));
          } else if (flusher.isBehind) flusher.start().then(retry, reject);
          else {
            if (change.patience !== undefined) cancel ??= timers.after(change.patience, giveUp);
            barriers.wait(change, retry);
          }
        } catch (error) {
          reject(error);
        }
      };
      retry();
    });
  }

  #hasConflict(change: Proposal): boolean {
    if ('group' in change && change.isWithdrawn()) return true;
    return this.#parts.mvcc.invalidates(change.reads, this.seqOf(change));
  }

  /** Returns the sequence number of the last commit that a view shows. */
  seqOf(seen: ViewRef): number {
    if ('group' in seen) return this.#parts.groupCommitter.seqOf(seen.group);
    if (!(seen.view instanceof SliceView)) throw new Error('The change was planned on another store');
    return seen.view.seq;
  }

  accept(change: Proposal, ingests = NO_INGESTS): MaybePromise<Accepted> {
    const { slices, groupCommitter } = this.#parts;
    slices.check();
    if (this.#hasConflict(change)) return this.#refuse(change);

    const writes = change.writes.some(({ onlyIfGreater }) => onlyIfGreater)
      ? this.#withoutCounterDecreases(change.writes)
      : change.writes;
    if (writes.length === 0 && !ingests.some(hasRuns)) return { durable: groupCommitter.settled };
    const durable = this.#enter(change, writes, ingests);
    try {
      this.#entered(change, ingests);
    } catch (error) {
      // The change can no longer be taken back, so its caller must not be told that it was refused.
      slices.fail(error);
    }
    return { durable };
  }

  /** Puts a change into the memtables and into a commit group. If that throws, the change is in neither. */
  #enter(change: Proposal, writes: Mutation[], ingests: readonly IngestedRuns[]): Promise<void> {
    const { slices, mvcc, groupCommitter, barriers } = this.#parts;
    const before = mvcc.head;
    const { bytes } = mvcc.memtableSets[0];
    try {
      const sync = 'sync' in change ? change.sync : undefined;
      // A key that is logged for a commit that then fails only makes a load look at the key once more.
      barriers.record(writes, before.seq + 1);
      return groupCommitter.submit(mvcc.append(writes, ingests), writes, ingests, change.droppedTrees, sync);
    } catch (error) {
      try {
        mvcc.takeBack(before, bytes);
      } catch (second) {
        throw slices.fail(second);
      }
      throw error;
    }
  }

  #entered({ droppedTrees }: Proposal, ingests: readonly IngestedRuns[]): void {
    const { mvcc, groupCommitter, flusher, reclaimer } = this.#parts;
    groupCommitter.sendIfDue();
    if (ingests.length > 0 || droppedTrees.length > 0) mvcc.memtableSets[0].changesTrees = true;
    if (droppedTrees.length > 0) mvcc.dropped(droppedTrees);
    if (flusher.isDue) void flusher.start();
    reclaimer.schedule();
  }

  /** Waits until the conflicting commit is published. Otherwise the retry would read the same data and fail again. */
  async #refuse(change: Proposal): Promise<never> {
    const changed = this.#parts.mvcc.findChange(change.reads, this.seqOf(change));
    await this.#parts.groupCommitter.settled.catch(() => {});
    throw new Conflict(() => changed);
  }

  /**
   * Leaves out the counter writes, marked `onlyIfGreater`, that would not increase the stored value. A counter never
   * falls.
   */
  #withoutCounterDecreases(writes: Mutation[]): Mutation[] {
    const head = this.#parts.mvcc.view('head');
    try {
      return writes.filter(({ onlyIfGreater, tree, key, bucket, value }) => {
        const stored = onlyIfGreater ? storedCounter(head, { tree, key, bucket }) : undefined;
        return !stored || !value || value.compare(stored) > 0;
      });
    } finally {
      head.release();
    }
  }
}
