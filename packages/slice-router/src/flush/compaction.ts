import type { TreeId } from '@slicedb/core';
import { type CompactionState, isUrgent } from '@slicedb/storage';
import { fromFailure } from '@slicedb/worker';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';
import { RetryTimer } from './retry-timer.ts';

/**
 * Closing a store runs up to this many compaction steps on each slice, on merges of up to CLOSING_BYTES. Otherwise a
 * store that only short-lived programs use would never be compacted. Neither limit applies to an urgent compaction.
 */
const CLOSING_STEPS = 32;
const CLOSING_BYTES = 16 * 2 ** 20;

/** Drives compaction on the slices, one step at a time, so that commits can run between the steps. */
export class Compaction {
  readonly #slices: Slices;
  readonly #mvcc: MvccState;
  /** The running step of each slice. */
  readonly #steps = new Map<number, Promise<CompactionState>>();
  readonly #inBackground = new Set<number>();
  readonly #retries: RetryTimer[] = [];
  #isClosing = false;

  constructor(slices: Slices, mvcc: MvccState) {
    this.#slices = slices;
    this.#mvcc = mvcc;
  }

  /** Starts a compaction step on the slice, or returns the one that is already running. */
  #step(slice: number, maxBytes?: number): Promise<CompactionState> {
    const step =
      this.#steps.get(slice) ??
      this.#slices
        .change(slice, 'stepCompaction', maxBytes)
        .finally(() => this.#steps.delete(slice))
        .then((state) => {
          if (state.changes.length === 0) return state;
          this.#mvcc.renewVersion();
          this.#slices.announce('compactions');
          return state;
        });
    this.#steps.set(slice, step);
    return step;
  }

  /** Returns the first damage that has ended a requested merge meanwhile. */
  async #stepWhile(
    slice: number,
    isWanted: (last?: CompactionState) => boolean,
    maxBytes?: number,
  ): Promise<CompactionState['damage']> {
    let damage: CompactionState['damage'];
    let last: CompactionState | undefined;
    while (!last?.isIdle && slice < this.#slices.links.length && isWanted(last)) {
      last = await this.#step(slice, maxBytes);
      damage ??= last.damage;
    }
    return damage;
  }

  /**
   * Runs the merges that are due, in the background. A merge that fails is tried again after a while, unless it has met
   * damage. A caller that does not exclude a reslice must pass `slices.count`, since further slices may not exist yet.
   */
  start(sliceCount = this.#slices.links.length): void {
    for (let slice = 0; slice < sliceCount; slice++) void this.#runInBackground(slice);
  }

  async #runInBackground(slice: number): Promise<void> {
    if (this.#inBackground.has(slice) || this.#isClosing) return;
    this.#inBackground.add(slice);
    this.#retries[slice] ??= new RetryTimer(this.#slices, 'A compaction', () => this.start(this.#slices.count));
    try {
      await this.#stepWhile(slice, () => !this.#isClosing);
      this.#retries[slice].succeeded();
    } catch (error) {
      this.#retries[slice].failed(error);
    }
    this.#inBackground.delete(slice);
  }

  /**
   * Once the slice has answered, its word counts, because only it knows which runs are damaged and cannot be merged.
   */
  #isUrgent(slice: number, last: CompactionState | undefined): boolean {
    const { files, tuning } = this.#slices;
    return last?.isUrgent ?? [...files[slice].trees.values()].some((tree) => isUrgent(tree, tuning));
  }

  /** Waits while compaction is so far behind that a flush should not add more runs. This is the write stall. */
  async keepUp(): Promise<void> {
    await this.#slices.each((slice) => this.#stepWhile(slice, (last) => this.#isUrgent(slice, last)));
  }

  /**
   * Fully compacts these trees, or all trees, on every slice. With `bucketLimitOf`, each slice also removes its entries
   * in the returned bucket and above, which a reslice has moved away. If a tree is damaged, this throws once the
   * others are done.
   */
  async compactFully(trees?: TreeId[], bucketLimitOf?: (slice: number) => number): Promise<void> {
    await this.#slices.each(async (slice) => {
      await this.#slices.call(slice, 'requestCompaction', trees, bucketLimitOf?.(slice));
      const damage = await this.#stepWhile(slice, (last) => last?.hasRequested ?? true);
      if (damage) throw this.#slices.nameDamage(fromFailure(damage));
    }, this.#slices.count);
  }

  /** Fully compacts a tree in the background. It skips slices that a reslice is adding, which may not exist yet. */
  request(tree: TreeId): void {
    this.#request(tree).catch((error: unknown) => this.#slices.warn('A compaction', error));
  }

  async #request(tree: TreeId): Promise<void> {
    const slices = this.#slices;
    await slices.ensureStarted();
    if (this.#isClosing) return;
    await slices.each((slice) => slices.call(slice, 'requestCompaction', [tree]), slices.count);
    this.start(slices.count);
  }

  stopBackground(): void {
    this.#isClosing = true;
    for (const retry of this.#retries) retry.stop();
  }

  async finish(): Promise<void> {
    await this.#slices.each((slice) => {
      let steps = 0;
      return this.#stepWhile(slice, (last) => steps++ < CLOSING_STEPS || this.#isUrgent(slice, last), CLOSING_BYTES);
    });
  }
}
