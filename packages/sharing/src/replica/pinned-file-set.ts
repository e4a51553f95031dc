import { ignore, type TreeId } from '@slicedb/core';
import type { Watermark } from '@slicedb/slice-router';
import {
  type CommittedState,
  type Directory,
  type Manifest,
  type Replayed,
  readCommitted,
  SliceFiles,
  sliceFolder,
} from '@slicedb/slice-router';
import {
  PinnedFolder,
  type Run,
  RunFolder,
  readOwnSliceManifest,
  runsOf,
  type SliceManifest,
  type StoredTree,
  ThreadCache,
} from '@slicedb/storage';

/** The whole store, as a replica has read it from the files. */
export interface Reading extends Pick<CommittedState, 'ahead'> {
  group: number;
  slices: Replayed[];
}

/**
 * The run files that a replica has pinned. A pinned file stays readable if the owner deletes it (see `PinBudget`).
 * File numbers can be reused after the owner or the store's manifest changes, so a replica starts a new set then.
 */
export class PinnedFileSet {
  readonly manifest: Manifest;
  /** One folder for each slice, including the extra slices of a running reslice. */
  readonly folders: PinnedFolder[];
  readonly files: SliceFiles[];
  readonly #watermark: Watermark | undefined;
  readonly #pinned: [slice: number, runs: Run[]][] = [];

  constructor(directory: Directory, manifest: Manifest, watermark: Watermark | undefined) {
    const cache = ThreadCache.of(directory.disk);
    this.manifest = manifest;
    this.#watermark = watermark;
    this.folders = Array.from(
      { length: manifest.members },
      (_, i) => new PinnedFolder(cache, sliceFolder(directory, i)),
    );
    this.files = this.folders.map((folder) => new SliceFiles(folder, new Map(), ignore));
  }

  includes(watermark: Watermark | undefined): watermark is Watermark {
    return (
      watermark !== undefined &&
      watermark.owner === this.#watermark?.owner &&
      watermark.manifests === this.#watermark.manifests
    );
  }

  /** Pins the runs' files until `unpin`, and after that for as long as a tree or a view uses them. */
  pin(slice: number, runs: Run[]): void {
    this.files[slice].retain(runs);
    this.#pinned.push([slice, runs]);
    this.folders[slice].pin(runs);
  }

  unpin(): void {
    for (const [slice, runs] of this.#pinned.splice(0)) this.files[slice].release(runs);
  }

  /** Reads the manifests of the slices that own buckets, and pins the files that they list. */
  readSliceManifests(): SliceManifest[] {
    return this.folders.slice(0, this.manifest.slices).map(({ cache, path }, slice) => {
      const list = readOwnSliceManifest(cache.disk, path, { store: this.manifest.id, slice });
      this.pin(slice, runsOf(list.trees.values()));
      return list;
    });
  }

  /** Reads a store that nobody is writing, as recovery would, and pins the files of the result. */
  readAtRest(): Reading {
    // A `PinnedFolder` knows the sizes of pinned files only, and nothing is pinned yet, so plain folders are used.
    const folders = this.folders.map(({ cache, path }) => new RunFolder(cache, path));
    const { outcome, replayed, ahead } = readCommitted(this.manifest, folders);
    const slices = replayed.slice(0, this.manifest.slices);
    for (const [slice, { trees }] of slices.entries()) this.pin(slice, runsOf(trees.values()));
    return { group: outcome.group, slices, ahead };
  }

  use(slices: { trees: ReadonlyMap<TreeId, StoredTree> }[]): void {
    for (const [slice, { trees }] of slices.entries()) this.files[slice].replace(trees);
  }

  end(): void {
    for (const files of this.files) files.replace(new Map());
  }
}
