import { type KeyRange, rangeBeyond } from '@slicedb/encoding';
import type { TreeId } from '../format/trees.ts';
import { type Task, wait } from '../task.ts';
import type { ScanOptions, StoredEntry, View } from './backend.ts';

export type Scanner = Pick<View, 'scan'>;

const FIRST_PAGE = 32;
const LARGEST_PAGE = 512;

/** Reads a range page by page. Pages start small and grow, because most scans end early. */
export class Pages {
  /** False once the end of the range or the limit has been reached. */
  more: boolean;
  readonly #scanner: Scanner;
  readonly #tree: TreeId;
  readonly #options: Partial<ScanOptions>;
  #range: KeyRange;
  #left: number;
  #size = FIRST_PAGE;
  #recordTree: TreeId | undefined;

  constructor(scanner: Scanner, tree: TreeId, range: KeyRange, options: Partial<ScanOptions> = {}) {
    this.#scanner = scanner;
    this.#tree = tree;
    this.#range = range;
    this.#options = options;
    this.#left = options.limit ?? Number.POSITIVE_INFINITY;
    // A caller that gives a limit most likely wants that many entries, so start with full pages.
    if (Number.isFinite(this.#left)) this.#size = LARGEST_PAGE;
    this.more = this.#left > 0 && range.gte < range.lt;
  }

  /** For an index scan, asks the backend to fetch each entry's record from this tree along with the entry. */
  withRecordsFrom(tree: TreeId | undefined): this {
    this.#recordTree = tree;
    return this;
  }

  *next(): Task<StoredEntry[]> {
    if (!this.more) return [];
    const { reverse, bucket } = this.#options;
    const recordTree = this.#recordTree;
    const limit = Math.min(this.#size, this.#left);
    const { entries, last } = yield* wait(
      this.#scanner.scan(this.#tree, this.#range, { limit, reverse, bucket, recordTree }),
    );
    this.#size = Math.min(this.#size * 4, LARGEST_PAGE);
    this.#left -= entries.length;
    if (!last) this.#range = rangeBeyond(this.#range, entries[entries.length - 1].key, reverse);
    this.more = !last && this.#left > 0 && this.#range.gte < this.#range.lt;
    return entries;
  }

  *rest(): Task<StoredEntry[]> {
    const entries: StoredEntry[] = [];
    while (this.more) entries.push(...(yield* this.next()));
    return entries;
  }

  *count(): Task<number> {
    let count = 0;
    while (this.more) count += (yield* this.next()).length;
    return count;
  }
}

export const readAll = (scanner: Scanner, tree: TreeId, range: KeyRange, bucket?: number): Task<StoredEntry[]> =>
  new Pages(scanner, tree, range, { bucket }).rest();

/** Returns the first entry of a range, or with `reverse` the last. */
export function* readOne(
  scanner: Scanner,
  tree: TreeId,
  range: KeyRange,
  bucket?: number,
  reverse = false,
): Task<StoredEntry | undefined> {
  if (range.gte >= range.lt) return undefined;
  return (yield* wait(scanner.scan(tree, range, { limit: 1, bucket, reverse }))).entries[0];
}
