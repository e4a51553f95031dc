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

/** Trees as they now are. An empty one is gone. */
export type TreeChanges = [tree: number, stored: StoredTree][];

export function withChanges(trees: ReadonlyMap<number, StoredTree>, changes: TreeChanges): Map<number, StoredTree> {
  const changed = new Map(trees);
  for (const [tree, stored] of changes) {
    if (stored.runs.length > 0 || stored.records !== 0) changed.set(tree, stored);
    else changed.delete(tree);
  }
  return changed;
}

/** The run files in a folder that no tree names. */
export function obsoleteFiles(folder: RunFolder, trees: ReadonlyMap<number, StoredTree>): number[] {
  const named = new Set(runsOf(trees.values()).flatMap(({ files }) => files.map(({ number }) => number)));
  return folder.list().filter((number) => !named.has(number));
}

/** Deletes a folder's runs and their list. */
export function removeRunsAndManifest(folder: RunFolder): void {
  for (const number of folder.list()) folder.remove(number);
  for (const name of [SLICE_MANIFEST_FILE, NEXT_SLICE_MANIFEST_FILE])
    folder.cache.disk.remove(`${folder.path}/${name}`);
}

/** The trees of one folder, for the thread that changes them. It deletes no file that it has listed: readers may need it. */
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

  /** Replaces the list, durably. `files` are those that it newly names, which must be durable already. */
  commit(changes: TreeChanges, files?: Pick<NewFiles, 'handOver'>, state: SliceState = this.state): void {
    const { cache, path } = this.folder;
    const trees = withChanges(this.trees, changes);
    writeNextSliceManifest(cache.disk, path, { state, nextFile: this.#nextFile, trees });
    // If the switch fails, either list may be the one on the disk.
    files?.handOver();
    switchSliceManifest(cache.disk, path);
    this.trees = trees;
    this.state = state;
    for (const [tree] of changes) {
      this.#unreported.add(tree);
      this.onChange(tree);
    }
  }

  /** The trees that have changed since the last call. */
  takeChanges(): TreeChanges {
    const changes: TreeChanges = Array.from(this.#unreported, (tree) => [tree, this.tree(tree)]);
    this.#unreported.clear();
    return changes;
  }

  /** Deletes what a crash has left. No log may name a file that the list does not. */
  sweep(): void {
    const { cache, path } = this.folder;
    for (const number of obsoleteFiles(this.folder, this.trees)) this.folder.remove(number);
    for (const name of cache.disk.list(path)) if (name.startsWith('temp-')) cache.disk.remove(`${path}/${name}`);
  }
}
