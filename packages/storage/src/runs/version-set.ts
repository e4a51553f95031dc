import type { SliceState } from '../flush-point.ts';
import { NewFiles } from './new-files.ts';
import { EMPTY_TREE, runsOf, type StorageTuning, type StoredTree } from './run.ts';
import type { RunFolder } from './run-folder.ts';
import {
  NEXT_SLICE_MANIFEST_FILE,
  SLICE_MANIFEST_FILE,
  type SliceManifest,
  switchSliceManifest,
  writeNextSliceManifest,
} from './slice-manifest.ts';

/** The new state of each changed tree. A tree without runs or records is removed from the slice manifest. */
export type TreeChanges = [tree: number, stored: StoredTree][];

export function withChanges(trees: ReadonlyMap<number, StoredTree>, changes: TreeChanges): Map<number, StoredTree> {
  const changed = new Map(trees);
  for (const [tree, stored] of changes) {
    if (stored.runs.length > 0 || stored.records !== 0) changed.set(tree, stored);
    else changed.delete(tree);
  }
  return changed;
}

/** Returns the run files in a folder that no tree refers to. */
export function obsoleteFiles(folder: RunFolder, trees: ReadonlyMap<number, StoredTree>): number[] {
  const named = new Set(runsOf(trees.values()).flatMap(({ files }) => files.map(({ number }) => number)));
  return folder.list().filter((number) => !named.has(number));
}

/** Deletes a folder's run files and its slice manifest. */
export function removeRunsAndManifest(folder: RunFolder): void {
  for (const number of folder.list()) folder.remove(number);
  for (const name of [SLICE_MANIFEST_FILE, NEXT_SLICE_MANIFEST_FILE])
    folder.cache.disk.remove(`${folder.path}/${name}`);
}

/**
 * A slice's trees and their runs, owned by the thread that changes them. This class does not delete the files that it
 * replaces, because readers on other threads may still use them. The coordinator decides when they are deleted.
 */
export class VersionSet {
  readonly folder: RunFolder;
  readonly tuning: StorageTuning;
  state: SliceState;
  trees: ReadonlyMap<number, StoredTree>;
  onChange: (tree: number) => void = () => {};
  #nextFile: number;
  readonly #unreported = new Set<number>();

  constructor(folder: RunFolder, { state, nextFile, trees }: SliceManifest, tuning: StorageTuning) {
    this.folder = folder;
    this.tuning = tuning;
    this.state = state;
    this.trees = trees;
    this.#nextFile = folder.list().reduce((next, number) => Math.max(next, number + 1), nextFile);
  }

  tree(tree: number): StoredTree {
    return this.trees.get(tree) ?? EMPTY_TREE;
  }

  newFiles(): NewFiles {
    return new NewFiles(this.folder, () => this.#nextFile++);
  }

  /** Durably replaces the slice manifest. `files` are the newly listed run files, which must be durable already. */
  commit(changes: TreeChanges, files?: Pick<NewFiles, 'handOver'>, state: SliceState = this.state): void {
    const { cache, path } = this.folder;
    const trees = withChanges(this.trees, changes);
    writeNextSliceManifest(cache.disk, path, { state, nextFile: this.#nextFile, trees });
    // If the switch fails, either manifest may be the one on disk, so the new files must not be deleted.
    files?.handOver();
    switchSliceManifest(cache.disk, path);
    this.trees = trees;
    this.state = state;
    for (const [tree] of changes) {
      this.#unreported.add(tree);
      this.onChange(tree);
    }
  }

  /** Returns the trees that have changed since the last call. */
  takeChanges(): TreeChanges {
    const changes: TreeChanges = Array.from(this.#unreported, (tree) => [tree, this.tree(tree)]);
    this.#unreported.clear();
    return changes;
  }

  /** Deletes the files that a crash has left. The log must have been flushed, since it may refer to unlisted files. */
  sweep(): void {
    const { cache, path } = this.folder;
    for (const number of obsoleteFiles(this.folder, this.trees)) this.folder.remove(number);
    for (const name of cache.disk.list(path)) if (name.startsWith('temp-')) cache.disk.remove(`${path}/${name}`);
  }
}
