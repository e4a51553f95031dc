// A round changes whole trees through notes, which are logged as writes to a tree that nothing else uses.

import { type BatchWriter, encodeTuple, type TreeEntry } from '@slicedb/encoding';
import { EMPTY_TREE, type StoredTree, withAdded } from '../runs/run.ts';
import { type TreeJson, treeFromJson, treeToJson } from '../runs/stored-forms.ts';

export const VERSION_EDITS_TREE: number = 0;

/** Lays a load's runs over a tree, or without them forgets the tree. */
export interface VersionEdit {
  tree: number;
  /** Its size is by how much the tree's changes. */
  added?: StoredTree;
}

/** A tree's notes sort in the order in which they apply, with the one that forgets it last. */
export function logVersionEdit(writes: BatchWriter, edit: VersionEdit): void {
  const key = encodeTuple([edit.tree, edit.added?.runs[0].id ?? Number.POSITIVE_INFINITY]);
  writes.add(
    VERSION_EDITS_TREE,
    key,
    0,
    Buffer.from(JSON.stringify({ tree: edit.tree, added: edit.added && treeToJson(edit.added) })),
  );
}

/** What some rounds do to whole trees. A load begins with a checkpoint, so its runs are older than all logged writes. */
export class VersionEdits {
  readonly added = new Map<number, StoredTree>();
  readonly forgotten = new Set<number>();

  /** Takes the notes in order. `group` is the last of the rounds. */
  read({ value }: TreeEntry, group: number): void {
    const { tree, added: json }: { tree: number; added?: TreeJson } = JSON.parse(String(value));
    const added = json && treeFromJson(json);
    if (added) this.add(tree, { ...added, runs: added.runs.map((run) => ({ ...run, group })) });
    else this.forgotten.add(tree);
  }

  add(tree: number, added: StoredTree): void {
    this.added.set(tree, withAdded(this.added.get(tree) ?? EMPTY_TREE, added));
  }

  get trees(): number[] {
    return [...new Set([...this.added.keys(), ...this.forgotten])];
  }

  appliedTo(tree: number, stored: StoredTree): StoredTree {
    return this.forgotten.has(tree) ? EMPTY_TREE : withAdded(stored, this.added.get(tree) ?? EMPTY_TREE);
  }
}
