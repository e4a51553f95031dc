// Walks whole B-trees of an LMDB file to find damage that no single page shows: pages used twice, and lost entries.
import { damaged } from '@slicedb/storage';
import { type LmdbFile, Page, PageKind, type PageRange, type TreeHeader } from './lmdb-file.ts';
import { LmdbPage, type PageRef, rootOf } from './lmdb-page.ts';

const Use = { none: 0, tree: 1, free: 2 } as const;
const PAGES_PER_STEP = 512;

export class LmdbScrub {
  readonly #file: LmdbFile;
  readonly #uses: Uint8Array;

  /** Reads and checks the list of free pages. */
  constructor(file: LmdbFile) {
    this.#file = file;
    this.#uses = new Uint8Array(file.lastPage + 1);
    for (const { page, ref } of this.#pages(file.freeTree)) {
      for (let i = 0; page.height === 1 && i < page.keys.length; i++) this.#claimFree(page.value(i), ref.page);
    }
  }

  /**
   * Throws if the page is free. A free page may hold an old copy of a live page, which would pass every other check.
   */
  checkNotFree(page: number): void {
    if (this.#uses[page] === Use.free) throw this.#file.badPage(page, 'is used twice');
  }

  /** Checks every page of the main tree, yielding at intervals. It can be called only once on each instance. */
  *checkMainTree(): Generator<void, void> {
    const { mainTree, path } = this.#file;
    let entries = 0;
    let pages = 0;
    for (const { page, ref } of this.#pages(mainTree)) {
      page.checkOrder(ref);
      if (page.height === 1) entries += page.keys.length;
      if (++pages % PAGES_PER_STEP === 0) yield;
    }
    if (entries !== mainTree.entries) {
      throw damaged(path, `its B-tree has ${entries} entries instead of ${mainTree.entries}`);
    }
  }

  *#pages(tree: TreeHeader): Generator<{ page: LmdbPage; ref: PageRef }, void> {
    const refs = tree.height === 0 ? [] : [rootOf(tree)];
    for (let ref = refs.pop(); ref; ref = refs.pop()) {
      const page = new LmdbPage(this.#file, ref);
      this.#claim({ first: ref.page, span: 1 }, Use.tree);
      for (let i = page.keys.length - 1; i >= 0; i--) {
        if (page.height > 1) refs.push(page.child(i, ref));
        else this.#claimOverflow(page.overflow(i));
      }
      yield { page, ref };
    }
  }

  #claimOverflow(range: PageRange | undefined): void {
    if (!range) return;
    this.#file.read(range, PageKind.overflow, Page.header);
    this.#claim(range, Use.tree);
  }

  /**
   * Marks the pages of a free list. The list is a count followed by that many numbers. A 0 is an empty slot, a positive
   * number is a page, and a negative number is the length of a range whose first page comes next.
   */
  #claimFree(list: Buffer, page: number): void {
    const numberAt = (i: number): number => {
      if ((i + 1) * 8 > list.length) throw this.#file.badPage(page, 'has a list of free pages that is cut short');
      return Number(list.readBigInt64LE(i * 8));
    };
    for (let i = 1, count = numberAt(0); i <= count; i++) {
      const entry = numberAt(i);
      if (entry > 0) this.#claim({ first: entry, span: 1 }, Use.free);
      else if (entry < 0) this.#claim({ first: numberAt(++i), span: -entry }, Use.free);
    }
  }

  /**
   * Marks pages as free or as part of a tree, and throws if one is marked already. The exception is a page that is
   * listed as free twice, which LMDB allows.
   */
  #claim(range: PageRange, use: number): void {
    this.#file.checkInUse(range);
    for (let page = range.first; page < range.first + range.span; page++) {
      const earlier = this.#uses[page];
      if (earlier !== Use.none && (earlier === Use.tree || use === Use.tree)) {
        throw this.#file.badPage(page, 'is used twice');
      }
      this.#uses[page] = use;
    }
  }
}
