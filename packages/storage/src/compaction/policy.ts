// Which runs of a tree to merge. It bounds the dead bytes on the disk and the runs that a read meets, and otherwise
// merges only where that about doubles the run that each entry is in, so an entry is rewritten a logarithmic number of times.
import { type Run, type StorageTuning, type StoredTree, totalOf } from '../runs/run.ts';

/** Past this share of the live bytes, the dead ones are worth a merge of the whole tree. */
const DEAD_SHARE = 0.5;
const LEAST_WIDTH = 4;
/** The most that the largest run of a merge may be of the whole. A little over half allows for uneven checkpoints. */
const LARGEST_SHARE = 0.55;
const MOST_RUNS = 8;

/** Past these, checkpoints wait for compaction. */
const URGENT_RUNS = 20;
const URGENT_DEAD_SHARE = 2;

/** Replaced entries and deletions. */
export const deadBytes = ({ runs, bytes }: StoredTree): number => totalOf(runs, 'content') - bytes;

export const hasTooMuchDead = (tree: StoredTree, { blockBytes }: StorageTuning): boolean =>
  deadBytes(tree) > tree.bytes * DEAD_SHARE + blockBytes;

export const isUrgent = (tree: StoredTree, { fileBytes }: StorageTuning): boolean =>
  tree.runs.length > URGENT_RUNS || deadBytes(tree) > tree.bytes * URGENT_DEAD_SHARE + fileBytes;

/** Gives neighbours among `runs` that should become one, if there are any. */
export function chooseRuns(runs: readonly Run[]): Run[] | undefined {
  const sizes = runs.map((run) => totalOf([run], 'size'));
  for (let width = runs.length; width >= LEAST_WIDTH; width--) {
    for (let first = 0; first + width <= runs.length; first++) {
      const chosen = sizes.slice(first, first + width);
      const total = chosen.reduce((sum, size) => sum + size);
      if (Math.max(...chosen) <= total * LARGEST_SHARE) return runs.slice(first, first + width);
    }
  }
  if (runs.length <= MOST_RUNS) return undefined;
  const pairs = sizes.slice(1).map((size, i) => size + sizes[i]);
  const cheapest = pairs.indexOf(Math.min(...pairs));
  return runs.slice(cheapest, cheapest + 2);
}
