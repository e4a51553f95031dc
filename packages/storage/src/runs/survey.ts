import { ALL_KEYS, type ByteString, justAfter, sliceTable } from '@slicedb/encoding';
import { Builder, Keep, Stack, Transfer } from '@slicedb/kernels';
import { READ_AHEAD, type Run, STEP_BYTES, type StorageTuning, type TreeSize } from './run.ts';
import type { RunFolder } from './run-folder.ts';

export interface SurveyOrder {
  runs: readonly Run[];
  from: ByteString;
  /** Counts only the entries that this slice has among so many. */
  only?: { slice: number; sliceCount: number };
  /** Whether to read large values too. */
  readsValues?: boolean;
}

export interface SurveyStep extends TreeSize {
  /** Live entries of other slices. */
  foreign: number;
  /** Where the next step begins, if there is one. */
  next: ByteString | undefined;
}

const NO_FILE_LIMIT = 2 ** 32 - 1;

/** Counts a stretch of a tree as it lies on the disk, whatever the cache has, and so checks its checksums. */
export function surveyStep(folder: RunFolder, order: SurveyOrder, tuning: StorageTuning): SurveyStep {
  const { kernel } = folder.cache;
  const stack = new Stack(kernel, folder.uncached(), order.runs);
  const transfer = new Transfer(kernel, { gte: order.from, lt: ALL_KEYS.lt });
  // Only a builder asks for the large values.
  const builder = order.readsValues ? new Builder(kernel, tuning, true, () => {}) : undefined;
  try {
    transfer.addStack(stack, READ_AHEAD);
    transfer.keep(Keep.all);
    if (builder) transfer.writeTo(builder, NO_FILE_LIMIT, '', 0);
    if (order.only) transfer.onlySlice(sliceTable(order.only.sliceCount), order.only.slice);
    const ended = transfer.step(tuning.stepEntries, STEP_BYTES) === 'ended';
    const { records, bytes, foreign } = transfer;
    return { records, bytes, foreign, next: ended ? undefined : justAfter(transfer.lastKey) };
  } finally {
    builder?.free();
    transfer.free();
    stack.free();
  }
}
