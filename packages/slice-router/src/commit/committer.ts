import type { Accepted, Change, MaybePromise, Mutation } from '@slicedb/core';
import { conflict } from '@slicedb/encoding';
import { hasRuns, type Layer } from '../read/base.ts';
import { SliceView } from '../read/slice-view.ts';
import type { Timeline } from '../read/timeline.ts';
import type { Slices } from '../slices.ts';
import type { Checkpointer } from './checkpointer.ts';
import type { Compaction } from './compaction.ts';
import type { Gate } from './gate.ts';
import type { Rounds } from './rounds.ts';

/** The parts of an open store that commits, loads and reslices work with. */
export interface Machinery {
  slices: Slices;
  timeline: Timeline;
  rounds: Rounds;
  checkpointer: Checkpointer;
  compaction: Compaction;
  gate: Gate;
}

/** A change that was planned on a follower's view, most likely in another process. */
export interface ForeignChange extends Omit<Change, 'view'> {
  /** The last one that the view showed. */
  round: number;
  sync: boolean;
  /** Once this is true, its sender may have been told that it did not commit. */
  isWithdrawn(): boolean;
}

export type Proposal = Change | ForeignChange;

const NO_LAYERS: readonly Layer[] = [];

/** Validates changes, one at a time, and gives each that passes its place in the order. */
export class Committer {
  readonly #parts: Machinery;

  constructor(parts: Machinery) {
    this.#parts = parts;
  }

  commit(change: Proposal): MaybePromise<Accepted> {
    return this.#mustWait(change) ? this.#commitLater(change) : this.accept(change);
  }

  #mustWait(change: Proposal): boolean {
    return change.writes.length > 0 && (this.#parts.checkpointer.isBehind || this.#parts.gate.blocks(change));
  }

  #commitLater(change: Proposal): Promise<Accepted> {
    const { slices, checkpointer, gate } = this.#parts;
    return new Promise((resolve, reject) => {
      const retry = (): void => {
        try {
          slices.check();
          // One that has lost already need not wait to learn that.
          if (!this.#mustWait(change) || this.#hasLost(change)) resolve(this.accept(change));
          else if (checkpointer.isBehind) checkpointer.start().then(retry, reject);
          else gate.wait(change, retry);
        } catch (error) {
          reject(error);
        }
      };
      retry();
    });
  }

  #hasLost(change: Proposal): boolean {
    const { timeline, rounds } = this.#parts;
    if ('round' in change)
      return change.isWithdrawn() || timeline.invalidates(change.reads, rounds.seqOf(change.round));
    if (!(change.view instanceof SliceView)) throw new Error('The change was planned on another store');
    return timeline.invalidates(change.reads, change.view.seq);
  }

  accept(change: Proposal, layers = NO_LAYERS): MaybePromise<Accepted> {
    const { slices, timeline, rounds, checkpointer } = this.#parts;
    slices.check();
    if (this.#hasLost(change)) return this.#refuse();

    const writes = change.writes.some(({ raise }) => raise) ? this.#withoutLowering(change.writes) : change.writes;
    if (writes.length === 0 && !layers.some(hasRuns)) return { durable: rounds.settled };
    const sync = 'sync' in change ? change.sync : undefined;
    const durable = rounds.submit(timeline.append(writes, layers), writes, layers, change.droppedTrees, sync);
    if (layers.length > 0 || change.droppedTrees.length > 0) timeline.generations[0].changesTrees = true;
    if (change.droppedTrees.length > 0) timeline.dropped(change.droppedTrees);
    if (checkpointer.isDue) void checkpointer.start();
    return { durable };
  }

  /** Waits for the winner to be published, or the loser's next try would read the same and lose again. */
  async #refuse(): Promise<never> {
    await this.#parts.rounds.settled.catch(() => {});
    throw conflict();
  }

  #withoutLowering(writes: Mutation[]): Mutation[] {
    const head = this.#parts.timeline.view('head');
    try {
      return writes.filter(({ raise, tree, key, bucket, value }) => {
        const stored = raise ? head.get(tree, key, bucket) : undefined;
        return !stored || !value || value.compare(stored) > 0;
      });
    } finally {
      head.release();
    }
  }
}
