import { ALL_KEYS, type ByteString, justAfter, sliceTable } from '@slicedb/encoding';
import { Builder, Keep, Merge, Stack } from '@slicedb/kernels';
import { READ_AHEAD, type Run, STEP_BYTES, type StorageTuning, type TreeSize } from './run.ts';
import type { RunFolder } from './run-folder.ts';

export interface ScrubRequest {
  runs: readonly Run[];
  from: ByteString;
  /** Counts only the entries that belong to `slice` in a store of `sliceCount` slices. */
  only?: { slice: number; sliceCount: number };
  /** Also reads the large values, which are stored outside the blocks. */
  readsValues?: boolean;
}

export interface ScrubStep extends TreeSize {
  /** The number of live entries that belong to other slices. */
  foreign: number;
  /** The key at which the next step begins, or undefined at the end. */
  next: ByteString | undefined;
}

const NO_FILE_LIMIT = 2 ** 32 - 1;

/**
 * Reads and counts the next part of some runs. It bypasses the cache, so every checksum is checked against the disk.
 */
export function scrubStep(folder: RunFolder, request: ScrubRequest, tuning: StorageTuning): ScrubStep {
  const { kernel } = folder.cache;
  const stack = new Stack(kernel, folder.uncached(), request.runs);
  const merge = new Merge(kernel, { gte: request.from, lt: ALL_KEYS.lt });
  // A merge reads large values only when it writes to a builder, so give it one whose output is discarded.
  const builder = request.readsValues ? new Builder(kernel, tuning, true, () => {}) : undefined;
  try {
    merge.addStack(stack, READ_AHEAD);
    merge.keep(Keep.all);
    if (builder) merge.writeTo(builder, NO_FILE_LIMIT, '', 0);
    if (request.only) merge.onlySlice(sliceTable(request.only.sliceCount), request.only.slice);
    const ended = merge.step(tuning.stepEntries, STEP_BYTES) === 'ended';
    const { records, bytes, foreign } = merge;
    return { records, bytes, foreign, next: ended ? undefined : justAfter(merge.lastKey) };
  } finally {
    builder?.free();
    merge.free();
    stack.free();
  }
}
