// Reads the main B-tree of an LMDB file. Each page is checked against the bounds that its parent sets, so keys come in
// order and every walk ends, even if the file is damaged.
import { type ByteString, justAfter } from '@slicedb/encoding';
import type { DiskFile } from '@slicedb/storage';
import { LmdbFile } from './lmdb-file.ts';
import { LmdbPage, type PageRef, rootOf } from './lmdb-page.ts';
import { LmdbScrub } from './lmdb-scrub.ts';

const CACHED_PAGES = 256;

/** A key, and the position of its value in a leaf. */
export interface Slot {
  key: ByteString;
  leaf: LmdbPage;
  index: number;
}

export class LmdbTree {
  readonly #file: LmdbFile;
  readonly #scrub: LmdbScrub;
  /** An LRU cache of pages by number. The least recently used page comes first. */
  readonly #cache = new Map<number, LmdbPage>();

  constructor(file: DiskFile, path: string) {
    this.#file = new LmdbFile(file, path);
    this.#scrub = new LmdbScrub(this.#file);
    if (this.#file.mayBeTruncated) for (const _ of this.check());
  }

  /** Checks every page, yielding at intervals. */
  check(): Generator<void, void> {
    return new LmdbScrub(this.#file).checkMainTree();
  }

  #page(ref: PageRef): LmdbPage {
    const cache = this.#cache;
    let page = cache.get(ref.page);
    if (page?.height !== ref.height) page = new LmdbPage(this.#file, ref);
    this.#scrub.checkNotFree(ref.page);
    page.checkOrder(ref);
    cache.delete(ref.page);
    cache.set(ref.page, page);
    if (cache.size > CACHED_PAGES) cache.delete(cache.keys().next().value as number);
    return page;
  }

  /** Yields the leaves in the direction of `step`, starting with the leaf where `from` belongs. */
  *#leaves(ref: PageRef, from: ByteString, step: 1 | -1): Generator<LmdbPage, void> {
    const page = this.#page(ref);
    if (page.height === 1) return yield page;
    for (let i = page.rank(justAfter(from)) - 1; i >= 0 && i < page.keys.length; i += step) {
      yield* this.#leaves(page.child(i, ref), from, step);
    }
  }

  /**
   * Yields the keys at or after `from` in ascending order, or with `reverse` the keys before it in descending order.
   */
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
    const range = leaf.overflow(index);
    if (range) this.#scrub.checkNotFree(range.first);
    return leaf.value(index);
  }
}
