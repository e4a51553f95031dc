// Changes the slice count while reads and writes go on.
// 1. Every new write goes to its bucket's old and new slice.
// 2. Each slice that gains buckets copies them from the others' runs, and puts the copy beneath those new writes.
// 3. One write of the manifest switches to the new layout.
// 4. Each slice compacts away its foreign entries, which are those of buckets that it no longer owns.
// Readers ignore foreign entries throughout, so a crash at any point leaves one complete layout.
import type { Progress, TreeId } from '@slicedb/core';
import { bucketLimitOf, hasCode } from '@slicedb/encoding';
import { isTransient } from '@slicedb/storage';
import type { RouterParts } from '../commit/router-parts.ts';
import { recount } from '../flush/recount.ts';
import { scrub, scrubberOf } from '../read/scrub.ts';
import type { SliceView } from '../read/slice-view.ts';
import { copyRuns, sourcesOfSlices } from '../slices/copy-runs.ts';

const CLEANING_UP = 'Cleaning up after a reslice';

export class Reslicer {
  readonly #parts: RouterParts;
  readonly #onProgress: Progress | undefined;

  constructor(parts: RouterParts, onProgress?: Progress) {
    this.#parts = parts;
    this.#onProgress = onProgress;
  }

  async run(count: number): Promise<void> {
    // Foreign entries from a failed reslice are stale, and would become visible if their slice now gained their
    // buckets.
    await this.cleanUp();
    if (count === this.#parts.slices.count) return;
    await this.#checkFiles();
    try {
      await this.#moveTo(count);
    } catch (error) {
      await this.cleanUp().catch((second: unknown) => this.#parts.slices.warn(CLEANING_UP, second));
      throw error;
    }
    await this.tryToCleanUp();
  }

  /**
   * Like `cleanUp`, but damage or a transient error is only a warning, since the store works with foreign entries. The
   * next open, load, full compaction or reslice tries again.
   */
  async tryToCleanUp(): Promise<void> {
    await this.cleanUp().catch((error: unknown) => {
      if (!isTransient(error) && !hasCode(error, 'DB_VERIFY_BAD')) throw error;
      this.#parts.slices.warn(CLEANING_UP, error);
    });
  }

  /**
   * Throws if a run is damaged. A reslice could neither finish nor be undone then, and its foreign entries would stop
   * the loads of every database.
   */
  async #checkFiles(): Promise<void> {
    const { slices, mvcc, flusher } = this.#parts;
    await slices.ensureStarted();
    // Until a flush, the runs include those of dropped trees.
    await flusher.flush();
    const view = mvcc.view('brief');
    try {
      await slices.each(async (slice) => {
        for (const tree of view.storedTrees)
          await scrub(scrubberOf(slices, slice), { runs: view.stored(tree, slice).runs, readsValues: true });
      }, slices.count);
    } finally {
      view.release();
    }
  }

  async #addMembers(members: number): Promise<void> {
    const { slices, flusher } = this.#parts;
    try {
      await slices.create(members, flusher.reached);
      await slices.createLogs(slices.count);
      slices.save({ state: 'reslicing', members });
    } catch (error) {
      // Remove the half-created slices at once, before a flush sends them a request.
      await slices.removeFrom(slices.count);
      throw error;
    }
  }

  async #moveTo(to: number): Promise<void> {
    const { slices, mvcc, groupCommitter, flusher } = this.#parts;
    await flusher.exclusively(() => this.#addMembers(Math.max(slices.count, to)));
    groupCommitter.mirrorCount = to;
    // After this flush, every write that is not in the runs goes to the logs of both its old and its new slice.
    await flusher.flush();
    const { view, group } = await flusher.exclusively(async () => {
      const { group } = flusher.reached;
      await slices.each((slice) => slices.call(slice, 'expectCopies', group), to);
      return { view: mvcc.view('brief'), group };
    });
    try {
      await this.#copy(view, group, to);
    } finally {
      view.release();
    }
    await flusher.exclusively(async () => {
      slices.save({ slices: to });
      mvcc.renewVersion();
    });
  }

  async #copy(view: SliceView, group: number, to: number): Promise<void> {
    const { slices } = this.#parts;
    const sources = sourcesOfSlices(slices.count, to).map((list, slice) => list.filter((source) => source !== slice));
    const progress = this.#progress('moving', view);
    for (const tree of view.storedTrees) {
      await copyRuns(slices, { tree, stored: view.version.runsAt(tree), group, sources }, progress.advance);
      progress.finish(tree);
    }
  }

  /** Reports progress over the entries of all trees, including the entries that do not move. */
  #progress(phase: string, view: SliceView): { advance(entries: number): void; finish(tree: TreeId): void } {
    const sizeOf = (tree: TreeId): number =>
      view.version.layout.slices.reduce((sum, _, slice) => sum + view.stored(tree, slice).records, 0);
    const total = view.storedTrees.reduce((sum, tree) => sum + sizeOf(tree), 0);
    let finished = 0;
    let done = 0;
    const advance = (entries: number): void => {
      done += entries;
      this.#onProgress?.({ phase, done, total: Math.max(done, total) });
    };
    return {
      advance,
      finish(tree) {
        finished += sizeOf(tree);
        advance(Math.max(0, finished - done));
      },
    };
  }

  /**
   * Removes the entries and slices that do not belong to the manifest's layout. That is the new layout after a reslice
   * has switched to it, and the old layout after a reslice that stopped earlier.
   */
  async cleanUp(): Promise<void> {
    const { slices, mvcc, groupCommitter, flusher, compaction } = this.#parts;
    const { count } = slices;
    groupCommitter.mirrorCount = undefined;
    if (slices.manifest.state !== 'reslicing') return;
    await flusher.flush();
    await slices.each((slice) => slices.call(slice, 'expectCopies', undefined));
    // If some slices own no buckets, all foreign entries are on those slices, which are removed below. Otherwise the
    // foreign entries must be compacted away.
    if (slices.manifest.members === count)
      await compaction.compactFully(undefined, (slice) => bucketLimitOf(slice, count));
    await this.#recount();
    await flusher.exclusively(async () => {
      slices.save({ state: 'ready', members: count });
      mvcc.renewVersion();
      await slices.removeFrom(count);
    });
    compaction.start();
  }

  async #recount(): Promise<void> {
    const { slices, mvcc, flusher } = this.#parts;
    const view = await flusher.exclusively(async () => {
      mvcc.renewVersion();
      return mvcc.view('brief');
    });
    try {
      await recount(slices, view, view.storedTrees, this.#progress('tidying', view).finish);
    } finally {
      view.release();
    }
  }
}
