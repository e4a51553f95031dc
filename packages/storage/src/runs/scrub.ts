import { ALL_KEYS, type ByteString, justAfter, sliceTable } from '@slicedb/encoding';
import { Builder, Keep, Merge, Stack } from '@slicedb/kernels';
import { READ_AHEAD, type Run, STEP_BYTES, type StorageTuning, type TreeSize } from './run.ts';
import type { RunFolder } from './run-folder.ts';

export interface ScrubOrder {
  runs: readonly Run[];
  from: ByteString;
  /** Counts only the entries that this slice has among so many. */
  only?: { slice: number; sliceCount: number };
  /** Whether to read large values too. */
  readsValues?: boolean;
}

export interface ScrubStep extends TreeSize {
  /** Live entries of other slices. */
  foreign: number;
  /** Where the next step begins, if there is one. */
  next: ByteString | undefined;
}

const NO_FILE_LIMIT = 2 ** 32 - 1;

/** Counts a stretch of a tree as it lies on the disk, whatever the cache has, and so checks its checksums. */
export function scrubStep(folder: RunFolder, order: ScrubOrder, tuning: StorageTuning): ScrubStep {
  const { kernel } = folder.cache;
  const stack = new Stack(kernel, folder.uncached(), order.runs);
  const merge = new Merge(kernel, { gte: order.from, lt: ALL_KEYS.lt });
  // Only a builder asks for the large values.
  const builder = order.readsValues ? new Builder(kernel, tuning, true, () => {}) : undefined;
  try {
    merge.addStack(stack, READ_AHEAD);
    merge.keep(Keep.all);
    if (builder) merge.writeTo(builder, NO_FILE_LIMIT, '', 0);
    if (order.only) merge.onlySlice(sliceTable(order.only.sliceCount), order.only.slice);
    const ended = merge.step(tuning.stepEntries, STEP_BYTES) === 'ended';
    const { records, bytes, foreign } = merge;
    return { records, bytes, foreign, next: ended ? undefined : justAfter(merge.lastKey) };
  } finally {
    builder?.free();
    merge.free();
    stack.free();
  }
}
