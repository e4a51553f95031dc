// Corrects recorded tree sizes, which a reslice or damage has left inexact.
import type { TreeId } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { StoredTree, TreeSize } from '@slicedb/storage';
import { scrub, scrubberOf } from '../read/scrub.ts';
import type { SliceView } from '../read/slice-view.ts';
import type { Slices } from '../slices/slices.ts';

/** Returns what must be added to a tree's recorded size. If the tree is damaged, its size becomes an estimate. */
async function correctionOf(slices: Slices, slice: number, stored: StoredTree): Promise<TreeSize> {
  const { runs, records, bytes, uncounted = 0 } = stored;
  try {
    const found = await scrub(scrubberOf(slices, slice), { runs });
    return { records: found.records - records, bytes: found.bytes - bytes, uncounted: -uncounted };
  } catch (error) {
    if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    slices.warnOfDamage(error);
    return { records: 0, bytes: 0, uncounted: 1 };
  }
}

/**
 * Counts the trees in a view, and corrects their sizes. Later flushes change sizes by the right amounts, so the error
 * that is measured in the view is still the error when the correction is applied. Two recounts must not overlap.
 */
export async function recount(
  slices: Slices,
  view: SliceView,
  trees: TreeId[],
  onCounted?: (tree: TreeId) => void,
): Promise<void> {
  const corrections = Array.from({ length: slices.count }, (): [TreeId, TreeSize][] => []);
  for (const tree of trees) {
    await slices.each(async (slice) => {
      corrections[slice].push([tree, await correctionOf(slices, slice, view.version.stored(tree, slice))]);
    }, slices.count);
    onCounted?.(tree);
  }
  await slices.each((slice) => slices.change(slice, 'correctSizes', corrections[slice]), slices.count);
}
