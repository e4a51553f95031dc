import type { Mutation, TreeId } from '@slicedb/core';
import { readBatch, sliceTable } from '@slicedb/encoding';
import { EMPTY_TREE, type Run, runsOf, type StoredTree, withChanges } from '@slicedb/storage';
import { type LoggedRound, NOTES, TreeNotes } from '@slicedb/worker';

export interface Replayed {
  /** As the rounds' notes leave them. */
  trees: ReadonlyMap<TreeId, StoredTree>;
  /** Whether there were any notes, and the runs of the trees that they add to. */
  changesTrees: boolean;
  loaded: Run[];
  writes: Mutation[];
}

/** What some committed rounds do to one of so many slices. Another may have checkpointed them, so its log speaks for itself alone. */
export function replay(
  slice: number,
  sliceCount: number,
  trees: ReadonlyMap<TreeId, StoredTree>,
  rounds: LoggedRound[],
): Replayed {
  const owners = sliceTable(sliceCount);
  const writes: Mutation[] = [];
  let noted: TreeNotes | undefined;
  for (const record of rounds) {
    for (const entry of readBatch(record.writes)) {
      if (entry.tree === NOTES) {
        noted ??= new TreeNotes();
        noted.read(entry, record.round);
      } else if (owners[entry.bucket] === slice) writes.push(entry);
    }
  }
  const notes = noted;
  if (!notes) return { trees, changesTrees: false, loaded: [], writes };
  const changed = withChanges(
    trees,
    notes.trees.map((tree) => [tree, notes.appliedTo(tree, trees.get(tree) ?? EMPTY_TREE)]),
  );
  const loaded = runsOf(Array.from(notes.added.keys(), (tree) => changed.get(tree) ?? EMPTY_TREE));
  return { trees: changed, changesTrees: true, loaded, writes };
}
