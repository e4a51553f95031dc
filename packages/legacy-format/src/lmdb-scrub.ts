// Goes through whole B-trees of an LMDB file, for what no single page shows: pages with two uses, and lost entries.
import { damaged } from '@slicedb/storage';
import { type LmdbFile, Page, PageKind, type PageRun, type TreeHeader } from './lmdb-file.ts';
import { LmdbPage, type Place, rootOf } from './lmdb-page.ts';

const Use = { none: 0, tree: 1, free: 2 } as const;
const PAGES_PER_STEP = 512;

export class LmdbScrub {
  readonly #file: LmdbFile;
  readonly #uses: Uint8Array;

  /** Reads and checks the list of free pages. */
  constructor(file: LmdbFile) {
    this.#file = file;
    this.#uses = new Uint8Array(file.lastPage + 1);
    for (const { page, place } of this.#pages(file.freeTree)) {
      for (let i = 0; page.height === 1 && i < page.keys.length; i++) this.#claimFree(page.value(i), place.page);
    }
  }

  /** A free page may hold an older copy of a page in use, which would pass every other check. */
  checkNotFree(page: number): void {
    if (this.#uses[page] === Use.free) throw this.#file.badPage(page, 'is used twice');
  }

  /** Checks every page of the main tree, a few in each step. A survey can do so once. */
  *checkMainTree(): Generator<void, void> {
    const { mainTree, path } = this.#file;
    let entries = 0;
    let pages = 0;
    for (const { page, place } of this.#pages(mainTree)) {
      page.checkOrder(place);
      if (page.height === 1) entries += page.keys.length;
      if (++pages % PAGES_PER_STEP === 0) yield;
    }
    if (entries !== mainTree.entries) {
      throw damaged(path, `its B-tree has ${entries} entries instead of ${mainTree.entries}`);
    }
  }

  *#pages(tree: TreeHeader): Generator<{ page: LmdbPage; place: Place }, void> {
    const places = tree.height === 0 ? [] : [rootOf(tree)];
    for (let place = places.pop(); place; place = places.pop()) {
      const page = new LmdbPage(this.#file, place);
      this.#claim({ first: place.page, span: 1 }, Use.tree);
      for (let i = page.keys.length - 1; i >= 0; i--) {
        if (page.height > 1) places.push(page.child(i, place));
        else this.#claimOverflow(page.overflow(i));
      }
      yield { page, place };
    }
  }

  #claimOverflow(run: PageRun | undefined): void {
    if (!run) return;
    this.#file.read(run, PageKind.overflow, Page.header);
    this.#claim(run, Use.tree);
  }

  /** The list is a count and then as many numbers: 0, a page, or a negative length and the first of that many pages. */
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

  /** LMDB itself passes over a page that is listed as free twice. */
  #claim(run: PageRun, use: number): void {
    this.#file.checkInUse(run);
    for (let page = run.first; page < run.first + run.span; page++) {
      const earlier = this.#uses[page];
      if (earlier !== Use.none && (earlier === Use.tree || use === Use.tree)) {
        throw this.#file.badPage(page, 'is used twice');
      }
      this.#uses[page] = use;
    }
  }
}
