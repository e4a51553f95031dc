// The size-tiered compaction policy. It bounds the dead bytes on disk and the number of runs that a read must search.
// Beyond that it merges only runs of similar size, so each entry is rewritten a logarithmic number of times.
import { type Run, type StorageTuning, type StoredTree, totalOf } from '../runs/run.ts';

/** A tree is compacted fully once its dead bytes exceed this fraction of its live bytes. */
const DEAD_FRACTION = 0.5;
const MIN_WIDTH = 4;
/** No run may be more than this fraction of a merge's input. It is a little over half because flushes vary in size. */
const LARGEST_FRACTION = 0.55;
const MAX_RUNS = 8;

/** Beyond either of these limits, flushes wait for compaction to catch up. */
const URGENT_RUNS = 20;
const URGENT_DEAD_FRACTION = 2;

/** Returns the bytes taken by overwritten entries and tombstones. */
export const deadBytes = ({ runs, bytes }: StoredTree): number => totalOf(runs, 'content') - bytes;

export const hasTooMuchDead = (tree: StoredTree, { blockBytes }: StorageTuning): boolean =>
  deadBytes(tree) > tree.bytes * DEAD_FRACTION + blockBytes;

export const isUrgent = (tree: StoredTree, { fileBytes }: StorageTuning): boolean =>
  tree.runs.length > URGENT_RUNS || deadBytes(tree) > tree.bytes * URGENT_DEAD_FRACTION + fileBytes;

/** Returns adjacent runs that should be merged into one, or undefined if none should be. */
export function chooseRuns(runs: readonly Run[]): Run[] | undefined {
  const sizes = runs.map((run) => totalOf([run], 'size'));
  for (let width = runs.length; width >= MIN_WIDTH; width--) {
    for (let first = 0; first + width <= runs.length; first++) {
      const chosen = sizes.slice(first, first + width);
      const total = chosen.reduce((sum, size) => sum + size);
      if (Math.max(...chosen) <= total * LARGEST_FRACTION) return runs.slice(first, first + width);
    }
  }
  if (runs.length <= MAX_RUNS) return undefined;
  const pairs = sizes.slice(1).map((size, i) => size + sizes[i]);
  const cheapest = pairs.indexOf(Math.min(...pairs));
  return runs.slice(cheapest, cheapest + 2);
}
