// Reads the one B-tree of an LMDB file. Each page is checked against its parent's bounds, so keys come in order and
// every walk ends, whatever the file holds.
import { type ByteString, justAfter } from '@slicedb/encoding';
import type { DiskFile } from '@slicedb/storage';
import { LmdbFile } from './lmdb-file.ts';
import { LmdbPage, type Place, rootOf } from './lmdb-page.ts';
import { LmdbScrub } from './lmdb-scrub.ts';

const CACHED_PAGES = 256;

/** A key, and where its value is. */
export interface Slot {
  key: ByteString;
  leaf: LmdbPage;
  index: number;
}

export class LmdbTree {
  readonly #file: LmdbFile;
  readonly #scrub: LmdbScrub;
  /** The least recently used comes first. */
  readonly #cache = new Map<number, LmdbPage>();

  constructor(file: DiskFile, path: string) {
    this.#file = new LmdbFile(file, path);
    this.#scrub = new LmdbScrub(this.#file);
    if (this.#file.mayBeTruncated) for (const _ of this.check());
  }

  /** Checks every page, a few in each step. */
  check(): Generator<void, void> {
    return new LmdbScrub(this.#file).checkMainTree();
  }

  #page(place: Place): LmdbPage {
    const cache = this.#cache;
    let page = cache.get(place.page);
    if (page?.height !== place.height) page = new LmdbPage(this.#file, place);
    this.#scrub.checkNotFree(place.page);
    page.checkOrder(place);
    cache.delete(place.page);
    cache.set(place.page, page);
    if (cache.size > CACHED_PAGES) cache.delete(cache.keys().next().value as number);
    return page;
  }

  /** The leaves from the one in which `from` belongs to the end of the tree, or to its start. */
  *#leaves(place: Place, from: ByteString, step: 1 | -1): Generator<LmdbPage, void> {
    const page = this.#page(place);
    if (page.height === 1) return yield page;
    for (let i = page.rank(justAfter(from)) - 1; i >= 0 && i < page.keys.length; i += step) {
      yield* this.#leaves(page.child(i, place), from, step);
    }
  }

  /** The keys from `from` on, or in reverse those before it. */
  *walk(from: ByteString, reverse: boolean): Generator<Slot, undefined> {
    const { mainTree } = this.#file;
    const step = reverse ? -1 : 1;
    for (const leaf of mainTree.height === 0 ? [] : this.#leaves(rootOf(mainTree), from, step)) {
      for (let index = leaf.rank(from) - (reverse ? 1 : 0); index >= 0 && index < leaf.keys.length; index += step) {
        yield { key: leaf.keys[index], leaf, index };
      }
    }
  }

  first(from: ByteString, reverse = false): Slot | undefined {
    return this.walk(from, reverse).next().value;
  }

  find(key: ByteString): Slot | undefined {
    const slot = this.first(key);
    return slot?.key === key ? slot : undefined;
  }

  value({ leaf, index }: Slot): Buffer {
    const run = leaf.overflow(index);
    if (run) this.#scrub.checkNotFree(run.first);
    return leaf.value(index);
  }
}
