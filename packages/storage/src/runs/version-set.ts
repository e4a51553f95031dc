import { DbError } from '@slicedb/encoding';
import { Damage } from '../disk/failures.ts';
import { writeWholeFile } from '../disk/whole-files.ts';
import type { SliceState } from '../flush-point.ts';
import { NewFiles } from './new-files.ts';
import { EMPTY_TREE, filesOf, type Run, runsOf, type StorageTuning, type StoredTree } from './run.ts';
import type { RunFolder } from './run-folder.ts';
import { encodeSliceManifest, SLICE_MANIFEST_FILE, type SliceManifest, TEMPORARY_FILE } from './slice-manifest.ts';
import { isSpare, Spares } from './spares.ts';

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
  const named = new Set(filesOf(runsOf(trees.values())).map(({ number }) => number));
  return folder.list().filter((number) => !named.has(number));
}

/** Deletes a folder's run files, its slice manifest, and their spares. */
export function removeRunsAndManifest(folder: RunFolder): void {
  for (const number of folder.list()) folder.remove(number);
  const { disk } = folder.cache;
  for (const name of [SLICE_MANIFEST_FILE, TEMPORARY_FILE, ...disk.list(folder.path).filter(isSpare)])
    disk.remove(`${folder.path}/${name}`);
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
  /** The run files in which damage has been found. Compaction leaves their runs alone, unless it is requested. */
  readonly #quarantined = new Set<number>();
  readonly #spares: Spares;
  #nextFile: number;
  readonly #unreported = new Set<number>();
  readonly #failures: DbError[] = [];

  /** The run files of `vitalTrees` get spare copies. */
  constructor(
    folder: RunFolder,
    { state, nextFile, trees }: SliceManifest,
    tuning: StorageTuning,
    vitalTrees: readonly number[] = [],
  ) {
    this.#spares = new Spares(folder, vitalTrees);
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

  /**
   * Durably replaces the slice manifest. `files` are the newly listed run files, which must be durable already. After a
   * DbError, nothing has changed.
   */
  commit(changes: TreeChanges, files?: Pick<NewFiles, 'handOver'>, state: SliceState = this.state): void {
    const { cache, path } = this.folder;
    const trees = withChanges(this.trees, changes);
    const manifest = encodeSliceManifest({ state, nextFile: this.#nextFile, trees });
    writeWholeFile(cache.disk, `${path}/${TEMPORARY_FILE}`, manifest);
    try {
      cache.disk.renameDurably(`${path}/${TEMPORARY_FILE}`, `${path}/${SLICE_MANIFEST_FILE}`);
    } catch (error) {
      // After any other error, either manifest may be the one on disk, so the new files must not be deleted.
      if (!(error instanceof DbError)) files?.handOver();
      throw error;
    }
    files?.handOver();
    this.trees = trees;
    this.state = state;
    for (const [tree] of changes) {
      this.#unreported.add(tree);
      this.onChange(tree);
    }
    try {
      this.#spares.update(manifest, trees);
    } catch (error) {
      if (!(error instanceof DbError)) throw error;
      this.#failures.push(error);
    }
  }

  /**
   * If the error is damage to one of this slice's run files, quarantines that file and returns true. The first error
   * about each file is kept for `takeFailures`.
   */
  quarantine(error: unknown): error is Damage {
    if (!(error instanceof Damage)) return false;
    const number = this.folder.numberOf(error.where);
    if (number === undefined) return false;
    if (!this.#quarantined.has(number)) this.#failures.push(error);
    this.#quarantined.add(number);
    return true;
  }

  isQuarantined({ files }: Run): boolean {
    return this.#quarantined.size > 0 && files.some(({ number }) => this.#quarantined.has(number));
  }

  /** Returns the failures since the last call that did not stop the work in which they occurred. */
  takeFailures(): DbError[] {
    return this.#failures.splice(0);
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
