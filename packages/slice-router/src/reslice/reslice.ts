// Changes the slice count while reads and writes go on.
// 1. Every new write goes to its bucket's old and new slice.
// 2. Each slice that gains buckets copies them from the others' runs, and puts the copy beneath those new writes.
// 3. One write of the manifest switches to the new layout.
// 4. Each slice compacts away its foreign entries, which are those of buckets that it no longer owns.
// Readers ignore foreign entries throughout, so a crash at any point leaves one complete layout.
import { ignore, type Progress, type TreeId } from '@slicedb/core';
import { bucketLimitOf, hasCode } from '@slicedb/encoding';
import type { TreeSize } from '@slicedb/storage';
import type { RouterParts } from '../commit/router-parts.ts';
import { scrub, scrubberOf } from '../read/scrub.ts';
import type { SliceView } from '../read/slice-view.ts';
import { copyRuns, sourcesOfSlices } from '../slices/copy-runs.ts';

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
    try {
      await this.#moveTo(count);
    } catch (error) {
      await this.cleanUp().catch(ignore);
      throw error;
    }
    await this.cleanUpIfRoom();
  }

  /**
   * Like `cleanUp`, but ignores a full disk, since the store works with foreign entries. The next open, load, full
   * compaction or reslice removes them.
   */
  async cleanUpIfRoom(): Promise<void> {
    await this.cleanUp().catch((error: unknown) => {
      if (!hasCode(error, 'ENOSPC')) throw error;
    });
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

  /**
   * Corrects the recorded tree sizes. Later flushes change sizes by the right amounts, so the error that is measured in
   * one view is still the error when the correction is applied.
   */
  async #recount(): Promise<void> {
    const { slices, mvcc, flusher } = this.#parts;
    const view = await flusher.exclusively(async () => {
      mvcc.renewVersion();
      return mvcc.view('brief');
    });
    try {
      const progress = this.#progress('tidying', view);
      const corrections = Array.from({ length: slices.count }, (): [TreeId, TreeSize][] => []);
      for (const tree of view.storedTrees) {
        await slices.each(async (slice) => {
          const { runs, records, bytes } = view.version.stored(tree, slice);
          const found = await scrub(scrubberOf(slices, slice), { runs });
          corrections[slice].push([tree, { records: found.records - records, bytes: found.bytes - bytes }]);
        }, slices.count);
        progress.finish(tree);
      }
      await slices.each((slice) => slices.change(slice, 'correctSizes', corrections[slice]), slices.count);
    } finally {
      view.release();
    }
  }
}
