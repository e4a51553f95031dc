import { COUNTERS_TREE, type Mutation, type TreeId } from '@slicedb/core';
import { entrySize, Field, readBatch, sliceTable, viewOf } from '@slicedb/encoding';
import { LONGEST_INLINE_VALUE } from '@slicedb/kernels';
import {
  EMPTY_TREE,
  type LoggedGroup,
  type Run,
  runsOf,
  type StoredTree,
  VERSION_EDITS_TREE,
  VersionEdits,
  withChanges,
} from '@slicedb/storage';

export interface Replayed {
  /** The slice's trees after the version edits have been applied. */
  trees: ReadonlyMap<TreeId, StoredTree>;
  /** True if there were any version edits. `loaded` then has the runs of the trees that they added to. */
  changesTrees: boolean;
  loaded: Run[];
  writes: Mutation[];
}

/**
 * Returns true if a replica can copy a logged batch straight into its memtables. It cannot if the batch has large
 * values, version edits, catalog or shape writes, or writes to a tree in `needsCare`.
 */
export function isPlainBatch(batch: Buffer, needsCare: ReadonlyMap<TreeId, unknown>): boolean {
  const view = viewOf(batch);
  for (let at = 0; at < batch.length; at += entrySize(view, at)) {
    const tree = view.getUint32(at + Field.tree, true);
    if (tree < COUNTERS_TREE || view.getInt32(at + Field.valueLength, true) > LONGEST_INLINE_VALUE) return false;
    if (needsCare.size > 0 && needsCare.has(tree)) return false;
  }
  return true;
}

/**
 * Applies committed groups to one slice, in memory. Only writes to the slice's own buckets are kept. During a reslice
 * its log also has others' writes, but their own slices may have flushed newer ones.
 */
export function replay(
  slice: number,
  sliceCount: number,
  trees: ReadonlyMap<TreeId, StoredTree>,
  groups: LoggedGroup[],
): Replayed {
  const owners = sliceTable(sliceCount);
  const writes: Mutation[] = [];
  let logged: VersionEdits | undefined;
  for (const record of groups) {
    for (const entry of readBatch(record.writes)) {
      if (entry.tree === VERSION_EDITS_TREE) {
        logged ??= new VersionEdits();
        logged.read(entry, record.group);
      } else if (owners[entry.bucket] === slice) writes.push(entry);
    }
  }
  const edits = logged;
  if (!edits) return { trees, changesTrees: false, loaded: [], writes };
  const changed = withChanges(
    trees,
    edits.trees.map((tree) => [tree, edits.appliedTo(tree, trees.get(tree) ?? EMPTY_TREE)]),
  );
  const loaded = runsOf(Array.from(edits.added.keys(), (tree) => changed.get(tree) ?? EMPTY_TREE));
  return { trees: changed, changesTrees: true, loaded, writes };
}
