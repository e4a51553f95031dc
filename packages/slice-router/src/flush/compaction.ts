import { ignore, type TreeId } from '@slicedb/core';
import { type CompactionState, isUrgent } from '@slicedb/storage';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';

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

  async #stepWhile(slice: number, isWanted: (state?: CompactionState) => boolean, maxBytes?: number): Promise<void> {
    let state: CompactionState | undefined;
    while (!state?.isIdle && slice < this.#slices.links.length && isWanted(state))
      state = await this.#step(slice, maxBytes);
  }

  /** Runs the merges that are due, in the background. A merge that fails is tried again after the next flush. */
  start(sliceCount = this.#slices.links.length): void {
    for (let slice = 0; slice < sliceCount; slice++) {
      if (this.#inBackground.has(slice)) continue;
      this.#inBackground.add(slice);
      this.#stepWhile(slice, () => !this.#isClosing)
        .catch(ignore)
        .then(() => this.#inBackground.delete(slice));
    }
  }

  #isUrgent(slice: number): boolean {
    const { files, tuning } = this.#slices;
    return [...files[slice].trees.values()].some((tree) => isUrgent(tree, tuning));
  }

  /** Waits while compaction is so far behind that a flush should not add more runs. This is the write stall. */
  async keepUp(): Promise<void> {
    await this.#slices.each((slice) => this.#stepWhile(slice, () => this.#isUrgent(slice)));
  }

  /**
   * Fully compacts these trees, or all trees, on every slice. With `bucketLimitOf`, each slice also removes its entries
   * in the returned bucket and above, which a reslice has moved away.
   */
  async compactFully(trees?: TreeId[], bucketLimitOf?: (slice: number) => number): Promise<void> {
    await this.#slices.each(async (slice) => {
      await this.#slices.call(slice, 'requestCompaction', trees, bucketLimitOf?.(slice));
      await this.#stepWhile(slice, (state) => state?.hasRequested ?? true);
    }, this.#slices.count);
  }

  /** Fully compacts a tree in the background. It skips slices that a reslice is adding, which may not exist yet. */
  async request(tree: TreeId): Promise<void> {
    const slices = this.#slices;
    await slices.ensureStarted();
    if (this.#isClosing) return;
    await slices.each((slice) => slices.call(slice, 'requestCompaction', [tree]), slices.count);
    this.start(slices.count);
  }

  stopBackground(): void {
    this.#isClosing = true;
  }

  async finish(): Promise<void> {
    await this.#slices.each((slice) => {
      let steps = 0;
      return this.#stepWhile(slice, () => steps++ < CLOSING_STEPS || this.#isUrgent(slice), CLOSING_BYTES);
    });
  }
}
