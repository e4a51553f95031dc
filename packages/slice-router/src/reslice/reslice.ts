// Changes the slice count without a pause. From the start, every write goes to its bucket's old and new slice. The
// slices that gain buckets then copy them from the runs of one checkpoint, beneath the writes since. One write of the
// manifest switches over, and each slice merges away what is no longer its own. Until then those strays are invisible,
// so a crash leaves one layout whole.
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
    // Strays left by an earlier attempt would come back to life.
    await this.tidy();
    if (count === this.#parts.slices.count) return;
    try {
      await this.#moveTo(count);
    } catch (error) {
      await this.tidy().catch(ignore);
      throw error;
    }
    await this.tidyIfRoom();
  }

  /** The store works with its strays, and they go at the next opening, load or reslice. */
  async tidyIfRoom(): Promise<void> {
    await this.tidy().catch((error: unknown) => {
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
      // Before a checkpoint can ask anything of them.
      await slices.removeFrom(slices.count);
      throw error;
    }
  }

  async #moveTo(to: number): Promise<void> {
    const { slices, mvcc, groupCommitter, flusher } = this.#parts;
    await flusher.exclusively(() => this.#addMembers(Math.max(slices.count, to)));
    groupCommitter.mirrorCount = to;
    // After this, a write that the runs lack is in the logs of both slices.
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

  /** Counts the entries of all trees, those that stay too. */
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

  /** Leaves only what belongs to the manifest's layout, be that the old one or the new one. */
  async tidy(): Promise<void> {
    const { slices, mvcc, groupCommitter, flusher, compaction } = this.#parts;
    const { count } = slices;
    groupCommitter.mirrorCount = undefined;
    if (slices.manifest.state !== 'reslicing') return;
    await flusher.flush();
    await slices.each((slice) => slices.call(slice, 'expectCopies', undefined));
    // Strays lie only on slices that have given buckets away, or were about to gain some. Either way none is leaving.
    if (slices.manifest.members === count)
      await compaction.mergeWhole(undefined, (slice) => bucketLimitOf(slice, count));
    await this.#recount();
    await flusher.exclusively(async () => {
      slices.save({ state: 'ready', members: count });
      mvcc.renewVersion();
      await slices.removeFrom(count);
    });
    compaction.start();
  }

  /** Later checkpoints count rightly, so a size stays wrong by just as much as it is in any one view. */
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
