import { type SliceStat, type Task, type TreeId, yieldToEventLoop } from '@slicedb/core';
import { ALL_KEYS, type KeyRange, rangeBeyond } from '@slicedb/encoding';
import type { Merge } from '@slicedb/kernels';
import { nameDamage } from './name-damage.ts';
import type { SliceView } from './slice-view.ts';

/** A kernel counts this many entries in a few milliseconds. */
const ENTRIES_PER_YIELD = 2 ** 14;

/**
 * Counts a slice's entries by scanning them. That is necessary if the recorded size includes a reslice's foreign
 * entries, or if damage has made it an estimate.
 */
function* countSlice(view: SliceView, tree: TreeId, slice: number): Task<SliceStat> {
  const size = { records: 0, bytes: 0 };
  const countSome = (merge: Merge): KeyRange | undefined => {
    merge.onlySlice(view.version.owners, slice);
    const ended = merge.step(ENTRIES_PER_YIELD) === 'ended';
    size.records += merge.records;
    size.bytes += merge.bytes;
    return ended ? undefined : rangeBeyond(ALL_KEYS, merge.lastKey);
  };
  for (let range: KeyRange | undefined = ALL_KEYS; range; ) {
    view.checkOpen();
    range = view.merging(tree, range, false, [view.stacks(tree)[slice]], countSome);
    if (range) yield yieldToEventLoop();
  }
  return size;
}

/**
 * Returns a tree's size on each slice: the recorded size of its runs, plus the effect of the unflushed writes. Each
 * memtable caches that effect, so a write is counted only once for all views.
 */
export function* measureTree(view: SliceView, tree: TreeId): Task<SliceStat[]> {
  const { version, memtableSets, seq } = view;
  const sizes: SliceStat[] = [];
  view.checkOpen();
  const mustScan = version.layout.hasForeignEntries || view.isEstimated(tree);
  for (const slice of version.layout.slices.keys()) {
    const { records, bytes } = mustScan ? yield* countSlice(view, tree, slice) : view.stored(tree, slice);
    sizes.push({ records, bytes });
  }
  for (const [age, { trees }] of mustScan ? [] : memtableSets.entries()) {
    const table = trees.get(tree);
    if (!table) continue;
    const beneath = {
      older: memtableSets[age + 1]?.trees.get(tree),
      stacks: view.stacks(tree),
      owners: version.ownersInKernel,
    };
    const measure = (): SliceStat[] | undefined => {
      try {
        return table.measure(seq, ENTRIES_PER_YIELD, beneath);
      } catch (error) {
        throw nameDamage(error, view);
      }
    };
    let changes = measure();
    for (; !changes; changes = measure()) {
      yield yieldToEventLoop();
      view.checkOpen();
    }
    for (const [slice, { records, bytes }] of changes.entries()) {
      sizes[slice].records += records;
      sizes[slice].bytes += bytes;
    }
  }
  return sizes;
}
