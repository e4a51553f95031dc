import type { TreeId } from '@slicedb/core';
import { type Run, type RunFolder, runsOf, type StoredTree, type TreeChanges, withChanges } from '@slicedb/storage';

/**
 * The coordinator's copy of one slice's trees, with a reference count for each run file. References are held by the
 * slice manifest, by versions and by loads. `onUnused` is called for the files that lose their last reference.
 */
export class SliceFiles {
  readonly folder: RunFolder;
  /** The map is replaced and never modified, so versions can keep it. */
  trees: ReadonlyMap<TreeId, StoredTree>;
  readonly #refCounts = new Map<number, number>();
  readonly #onUnused: (numbers: number[]) => void;

  constructor(folder: RunFolder, trees: ReadonlyMap<TreeId, StoredTree>, onUnused: (numbers: number[]) => void) {
    this.folder = folder;
    this.trees = trees;
    this.#onUnused = onUnused;
    this.retain(runsOf(trees.values()));
  }

  get isRetained(): boolean {
    return this.#refCounts.size > 0;
  }

  retain(runs: readonly Run[]): void {
    for (const { files } of runs)
      for (const { number } of files) this.#refCounts.set(number, (this.#refCounts.get(number) ?? 0) + 1);
  }

  release(runs: readonly Run[]): void {
    const unused: number[] = [];
    for (const { number } of runs.flatMap(({ files }) => files)) {
      const count = (this.#refCounts.get(number) ?? 0) - 1;
      if (count > 0) this.#refCounts.set(number, count);
      else if (this.#refCounts.delete(number)) unused.push(number);
    }
    for (const number of unused) this.folder.close(number);
    if (unused.length > 0) this.#onUnused(unused);
  }

  apply(changes: TreeChanges): void {
    if (changes.length === 0) return;
    const replaced = changes.flatMap(([tree]) => this.trees.get(tree)?.runs ?? []);
    this.trees = withChanges(this.trees, changes);
    this.retain(runsOf(changes.map(([, stored]) => stored)));
    this.release(replaced);
  }

  replace(trees: ReadonlyMap<TreeId, StoredTree>): void {
    const replaced = runsOf(this.trees.values());
    this.trees = trees;
    this.retain(runsOf(trees.values()));
    this.release(replaced);
  }
}
