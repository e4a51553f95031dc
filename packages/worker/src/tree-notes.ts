// A round changes whole trees through notes, which are logged as writes to a tree that nothing else uses.
import type { TreeId } from '@slicedb/core';
import { type BatchWriter, encodeTuple, type TreeEntry } from '@slicedb/encoding';
import { EMPTY_TREE, type StoredTree, withAdded } from '@slicedb/storage';

export const NOTES: TreeId = 0;

/** Lays a load's runs over a tree, or without them forgets the tree. */
export interface TreeNote {
  tree: TreeId;
  /** Its size is by how much the tree's changes. */
  added?: StoredTree;
}

/** A tree's notes sort in the order in which they apply, with the one that forgets it last. */
export function logNote(writes: BatchWriter, note: TreeNote): void {
  const key = encodeTuple([note.tree, note.added?.runs[0].id ?? Number.POSITIVE_INFINITY]);
  writes.add(NOTES, key, 0, Buffer.from(JSON.stringify(note)));
}

/** What some rounds do to whole trees. A load begins with a checkpoint, so its runs are older than all logged writes. */
export class TreeNotes {
  readonly added = new Map<TreeId, StoredTree>();
  readonly forgotten = new Set<TreeId>();

  /** Takes the notes in order. `round` is the last of the rounds. */
  read({ value }: TreeEntry, round: number): void {
    const { tree, added }: TreeNote = JSON.parse(String(value));
    if (added) this.add(tree, { ...added, runs: added.runs.map((run) => ({ ...run, round })) });
    else this.forgotten.add(tree);
  }

  add(tree: TreeId, added: StoredTree): void {
    this.added.set(tree, withAdded(this.added.get(tree) ?? EMPTY_TREE, added));
  }

  get trees(): TreeId[] {
    return [...new Set([...this.added.keys(), ...this.forgotten])];
  }

  appliedTo(tree: TreeId, stored: StoredTree): StoredTree {
    return this.forgotten.has(tree) ? EMPTY_TREE : withAdded(stored, this.added.get(tree) ?? EMPTY_TREE);
  }
}
