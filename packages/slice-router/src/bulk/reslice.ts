// Changes the slice count without a pause. From the start, every write goes to its bucket's old and new slice. The
// stored entries are copied step by step, between checkpoints. One write of the manifest then switches over, and each
// slice deletes what is no longer its own. Until then those strays are invisible, so a crash leaves one layout whole.
import { liveTrees, type Progress, run, type TreeId } from '@slicedb/core';
import { ALL_KEYS, type ByteString, hasCode } from '@slicedb/encoding';
import type { Machinery } from '../commit/committer.ts';

/** The trees that the store has now, and how many entries they have. */
export async function surveyTrees({ timeline }: Machinery): Promise<{ trees: TreeId[]; entries: number }> {
  const view = timeline.view('brief');
  try {
    const trees = await run(liveTrees(view));
    const sizes = trees.flatMap((tree) => view.base.readers.map((reader) => reader.size(tree).records));
    return { trees, entries: sizes.reduce((sum, size) => sum + size, 0) };
  } finally {
    view.release();
  }
}

type Step = (slice: number, tree: TreeId, from: ByteString) => Promise<{ next: ByteString | undefined; seen: number }>;

export class Reslicer {
  readonly #parts: Machinery;
  readonly #stepEntries: number;
  readonly #onProgress: Progress | undefined;

  constructor(parts: Machinery, stepEntries: number, onProgress?: Progress) {
    this.#parts = parts;
    this.#stepEntries = stepEntries;
    this.#onProgress = onProgress;
  }

  async run(count: number): Promise<void> {
    // Strays left by an earlier attempt would come back to life.
    await this.tidy();
    if (count === this.#parts.slices.count) return;
    try {
      await this.#moveTo(count);
    } catch (error) {
      await this.tidy().catch(() => {});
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

  async #moveTo(to: number): Promise<void> {
    const { slices, timeline, rounds, checkpointer } = this.#parts;
    const from = slices.count;
    const members = Math.max(from, to);
    await checkpointer.exclusively(async () => {
      try {
        await slices.create(members, checkpointer.reached);
        slices.save({ state: 'reslicing', members });
      } catch (error) {
        // Before a checkpoint can ask anything of them.
        await slices.stop(from, false);
        throw error;
      }
    });
    rounds.mirrorCount = to;
    // After this, a write that the tables lack is in the logs of both slices.
    await checkpointer.flush();

    await this.#throughAllTrees('moving', async (slice, tree, start) => {
      // Going down, the slices that stay give nothing away.
      if (slice < to && to < from) return { next: undefined, seen: timeline.base.readers[slice].size(tree).records };
      const step = await slices.call(slice, 'leaving', { tree, from: start, limit: this.#stepEntries }, { from, to });
      await slices.each(async (target) => {
        if (step.parts[target].length > 0) await slices.call(target, 'importBatch', tree, step.parts[target], 'update');
      }, to);
      return step;
    });

    slices.save({ slices: to });
    timeline.renewBase();
  }

  /** Each step runs while all tables are at the same checkpoint, so a copied entry never overwrites a newer one. */
  async #throughAllTrees(phase: string, step: Step): Promise<void> {
    const { slices, checkpointer } = this.#parts;
    const { trees, entries: total } = await surveyTrees(this.#parts);
    let done = 0;
    for (const tree of trees) {
      const places = new Array<ByteString | undefined>(slices.count).fill(ALL_KEYS.gte);
      const advance = async (slice: number): Promise<void> => {
        const from = places[slice];
        if (from === undefined) return;
        const { next, seen } = await step(slice, tree, from);
        places[slice] = next;
        done += seen;
      };
      while (places.some((place) => place !== undefined)) {
        await checkpointer.exclusively(() => slices.each(advance, places.length));
        this.#onProgress?.({ phase, done, total: Math.max(done, total) });
      }
    }
  }

  /** Leaves only what belongs to the manifest's layout, be that the old one or the new one. */
  async tidy(): Promise<void> {
    const { slices, timeline, rounds, checkpointer } = this.#parts;
    const { count } = slices;
    rounds.mirrorCount = undefined;
    if (slices.manifest.state === 'reslicing') {
      await checkpointer.flush();
      await this.#throughAllTrees('tidying', (slice, tree, from) =>
        slices.call(slice, 'purge', { tree, from, limit: this.#stepEntries }, count),
      );
    }
    await checkpointer.exclusively(async () => {
      if (slices.manifest.state === 'reslicing') slices.save({ state: 'ready', members: count });
      timeline.renewBase();
      await slices.stop(count, false);
      slices.host.removeSlicesFrom(count);
    });
  }
}
