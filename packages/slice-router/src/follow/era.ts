import { ignore, type TreeId } from '@slicedb/core';
import { PinnedFolder, type Run, runsOf, type StoredTree, ThreadCache } from '@slicedb/storage';
import { readSliceList } from '@slicedb/worker';
import { type Manifest, type Site, sliceFolder } from '../host/host.ts';
import { SliceFiles } from '../slice-files.ts';
import type { Note } from './note.ts';

export type SliceList = ReturnType<typeof readSliceList>;

/** A follower's hold on the run files under one owner and one manifest. Only for so long does a number name one file. */
export class Era {
  readonly manifest: Manifest;
  /** For each member. */
  readonly folders: PinnedFolder[];
  readonly files: SliceFiles[];
  readonly #note: Note | undefined;
  readonly #pinned: [slice: number, runs: Run[]][] = [];

  constructor(site: Site, manifest: Manifest, note: Note | undefined) {
    const cache = ThreadCache.of(site.disk);
    this.manifest = manifest;
    this.#note = note;
    this.folders = Array.from({ length: manifest.members }, (_, i) => new PinnedFolder(cache, sliceFolder(site, i)));
    this.files = this.folders.map((folder) => new SliceFiles(folder, new Map(), ignore));
  }

  includes(note: Note | undefined): note is Note {
    return note !== undefined && note.owner === this.#note?.owner && note.manifests === this.#note.manifests;
  }

  /** Opens the files, which stay open until `unpin` or for as long as a tree or a view has them. */
  pin(slice: number, runs: Run[]): void {
    this.files[slice].hold(runs);
    this.#pinned.push([slice, runs]);
    this.folders[slice].pin(runs);
  }

  unpin(): void {
    for (const [slice, runs] of this.#pinned.splice(0)) this.files[slice].release(runs);
  }

  /** Reads the lists of the slices that have the buckets, and pins their files. */
  readLists(): SliceList[] {
    return this.folders.slice(0, this.manifest.slices).map(({ cache, path }, slice) => {
      const list = readSliceList(cache.disk, path, { store: this.manifest.id, slice });
      this.pin(slice, runsOf(list.trees.values()));
      return list;
    });
  }

  use(slices: { trees: ReadonlyMap<TreeId, StoredTree> }[]): void {
    for (const [slice, { trees }] of slices.entries()) this.files[slice].replace(trees);
  }

  end(): void {
    for (const files of this.files) files.replace(new Map());
  }
}
