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
  /** True if there were any version edits. */
  changesTrees: boolean;
  /** All runs of the trees that the version edits added runs to. */
  loaded: Run[];
  writes: Mutation[];
}

/**
 * Returns true if a logged batch can be copied straight into the memtables. That is not possible if the batch has large
 * values, version edits, writes to the catalog or to the tree of record shapes, or writes to one of `excludedTrees`.
 */
export function isPlainBatch(batch: Buffer, excludedTrees: ReadonlyMap<TreeId, unknown>): boolean {
  const view = viewOf(batch);
  for (let at = 0; at < batch.length; at += entrySize(view, at)) {
    const tree = view.getUint32(at + Field.tree, true);
    if (tree < COUNTERS_TREE || view.getInt32(at + Field.valueLength, true) > LONGEST_INLINE_VALUE) return false;
    if (excludedTrees.size > 0 && excludedTrees.has(tree)) return false;
  }
  return true;
}

/**
 * Applies committed groups to one slice, in memory. During a reslice, the log also has copies of writes to other
 * slices' buckets. Those are left out, because the owning slices may have flushed newer values.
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
