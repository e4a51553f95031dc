import type { TreeId } from '@slicedb/core';
import { sliceTable } from '@slicedb/encoding';
import { Merge } from '@slicedb/kernels';
import { READ_AHEAD, RunWriter, type VersionSet } from '@slicedb/storage';
import { type RunsAt, stackOf } from '../runs-at.ts';
import type { Steps } from './job.ts';

export interface CopyRequest {
  tree: TreeId;
  sources: RunsAt[];
  /** The slice count of the new layout, which decides the buckets that this slice copies. */
  sliceCount: number;
  /** The commit group up to which the sources were flushed. The copy goes below newer runs and above older ones. */
  group: number;
}

/**
 * Copies the live entries of this slice's buckets from other slices' runs into one new run. The run is discarded if the
 * tree has been dropped meanwhile.
 */
export async function* copyTree(
  versionSet: VersionSet,
  { tree, sources, sliceCount, group }: CopyRequest,
  dropped: ReadonlySet<TreeId>,
  onCopied: (entries: number) => void,
): Steps {
  const { cache } = versionSet.folder;
  const files = versionSet.newFiles();
  const stacks = sources.map((source) => stackOf(cache.kernel, cache, source));
  const merge = new Merge(cache.kernel);
  const writer = new RunWriter(cache.kernel, files, versionSet.tuning);
  try {
    for (const stack of stacks) merge.addStack(stack, READ_AHEAD / 4);
    merge.onlySlice(sliceTable(sliceCount), versionSet.state.slice);
    for (let ended = false; !ended; ) {
      const before = merge.passed;
      ended = writer.step(merge) === 'ended';
      onCopied(merge.passed - before);
      await files.keepUp();
      if (!ended) yield;
    }
    const copy = writer.finish(group);
    await files.durable();
    if (copy.length === 0 || dropped.has(tree)) return;
    const stored = versionSet.tree(tree);
    const { runs } = stored;
    const stacked = runs.toSpliced(runs.filter((run) => run.group > group).length, 0, ...copy);
    const size = { records: stored.records + merge.records, bytes: stored.bytes + merge.bytes };
    versionSet.commit([[tree, { ...stored, ...size, runs: stacked }]], files);
  } finally {
    writer.free();
    merge.free();
    for (const stack of stacks) stack.free();
    files.discard();
  }
}
