import type { TreeId } from '@slicedb/core';
import { sliceTable } from '@slicedb/encoding';
import { Transfer } from '@slicedb/kernels';
import { READ_AHEAD, RunWriter, type Shelf } from '@slicedb/storage';
import type { Steps } from './job.ts';
import { type RunsAt, stackOf } from './runs-at.ts';
import type { SliceState } from './slice-state.ts';

export interface CopyOrder {
  tree: TreeId;
  sources: RunsAt[];
  /** The slice takes the buckets that it has among so many. */
  sliceCount: number;
  /** The round at which the sources stand. The copy goes beneath this slice's later runs, and above the others. */
  round: number;
}

/** Reads other slices' runs, and writes this slice's share of their live entries as one run, unless the tree is gone by then. */
export async function* copyTree(
  shelf: Shelf<SliceState>,
  { tree, sources, sliceCount, round }: CopyOrder,
  forgotten: ReadonlySet<TreeId>,
  onCopied: (entries: number) => void,
): Steps {
  const { cache } = shelf.folder;
  const files = shelf.newFiles();
  const stacks = sources.map((source) => stackOf(cache.kernel, cache, source));
  const transfer = new Transfer(cache.kernel);
  const writer = new RunWriter(cache.kernel, files, shelf.tuning);
  try {
    for (const stack of stacks) transfer.addStack(stack, READ_AHEAD / 4);
    transfer.onlySlice(sliceTable(sliceCount), shelf.state.slice);
    for (let ended = false; !ended; ) {
      const before = transfer.passed;
      ended = writer.step(transfer) === 'ended';
      onCopied(transfer.passed - before);
      await files.keepUp();
      if (!ended) yield;
    }
    const copy = writer.finish(round);
    await files.durable();
    if (copy.length === 0 || forgotten.has(tree)) return;
    const { records, bytes, runs } = shelf.tree(tree);
    const stacked = runs.toSpliced(runs.filter((run) => run.round > round).length, 0, ...copy);
    shelf.commit(
      [[tree, { records: records + transfer.records, bytes: bytes + transfer.bytes, runs: stacked }]],
      files,
    );
  } finally {
    writer.free();
    transfer.free();
    for (const stack of stacks) stack.free();
    files.discard();
  }
}
