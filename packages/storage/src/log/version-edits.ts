// A version edit changes a whole tree: it adds a load's runs, or drops the tree. It is logged as a write to a reserved
// tree, so it commits atomically with the other writes of its commit group.

import { type BatchWriter, encodeTuple, type TreeEntry } from '@slicedb/encoding';
import { EMPTY_TREE, type StoredTree, withAdded } from '../runs/run.ts';
import { type TreeJson, treeFromJson, treeToJson } from '../runs/stored-forms.ts';

export const VERSION_EDITS_TREE: number = 0;

/** Adds runs on top of a tree. Without `added`, it drops the tree. */
export interface VersionEdit {
  tree: number;
  /** The new runs. `records` and `bytes` are the change in the tree's size. */
  added?: StoredTree;
}

/**
 * Adds an edit to a batch. The entry's key makes a tree's edits sort in the order in which they apply, with a drop
 * last.
 */
export function logVersionEdit(writes: BatchWriter, edit: VersionEdit): void {
  const key = encodeTuple([edit.tree, edit.added?.runs[0].id ?? Number.POSITIVE_INFINITY]);
  writes.add(
    VERSION_EDITS_TREE,
    key,
    0,
    Buffer.from(JSON.stringify({ tree: edit.tree, added: edit.added && treeToJson(edit.added) })),
  );
}

/**
 * The combined effect of some version edits. They can be applied before all logged writes, because a load locks
 * its keys and flushes their older writes first. Any write to those keys that is still in the log is therefore newer.
 */
export class VersionEdits {
  readonly added = new Map<number, StoredTree>();
  readonly dropped = new Set<number>();

  /** Adds the next logged edit, and sets `Run.group` of its runs to `group`. */
  read({ value }: TreeEntry, group: number): void {
    const { tree, added: json }: { tree: number; added?: TreeJson } = JSON.parse(String(value));
    const added = json && treeFromJson(json);
    if (added) this.add(tree, { ...added, runs: added.runs.map((run) => ({ ...run, group })) });
    else this.dropped.add(tree);
  }

  add(tree: number, added: StoredTree): void {
    this.added.set(tree, withAdded(this.added.get(tree) ?? EMPTY_TREE, added));
  }

  get trees(): number[] {
    return [...new Set([...this.added.keys(), ...this.dropped])];
  }

  appliedTo(tree: number, stored: StoredTree): StoredTree {
    return this.dropped.has(tree) ? EMPTY_TREE : withAdded(stored, this.added.get(tree) ?? EMPTY_TREE);
  }
}
