import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { countPresent, NO_VALUES, type Page, Pages, type Values } from './pages.ts';
import type { Leaf, ParquetFile } from './parquet-file.ts';

const TOO_FEW = 'a column has too few values';

const NO_PAGE: Page = {
  count: 0,
  repetitions: undefined,
  definitions: undefined,
  values: NO_VALUES,
  indices: undefined,
};

/**
 * Iterates over a leaf column's entries in one row group, and holds one page in memory. An entry here is a value or a
 * null, with its definition and repetition levels. A row has one entry, or possibly several if the leaf is inside a
 * list.
 */
export class LeafCursor {
  /** The values of the current page. */
  values: Values = NO_VALUES;
  /** The index of the current entry in `values`, or -1 if the entry is null. */
  index = -1;
  definition = 0;
  repetition = 0;
  readonly #pages: Pages;
  readonly #maxDefinition: number;
  readonly #isInList: boolean;
  #page = NO_PAGE;
  #entry = 0;
  #present = 0;

  constructor(parquet: ParquetFile, leaf: Leaf, group: number) {
    this.#pages = new Pages(parquet, leaf, group);
    this.#maxDefinition = getMaxDefinitionLevel(leaf.schemaPath);
    this.#isInList = getMaxRepetitionLevel(leaf.schemaPath) > 0;
  }

  next(): void {
    if (this.#entry === this.#page.count && this.#nextPage(0) === undefined) throw new Error(TOO_FEW);
    const { definitions, repetitions, indices } = this.#page;
    this.repetition = repetitions ? repetitions[this.#entry] : 0;
    this.definition = definitions ? definitions[this.#entry] : 0;
    this.#entry++;
    if (this.definition !== this.#maxDefinition) this.index = -1;
    else this.index = indices ? indices[this.#present++] : this.#present++;
    if (this.index >= this.values.count) throw new Error('a value is not in its dictionary');
  }

  /** Whether the next entry belongs to the same row as the current one. */
  rowContinues(): boolean {
    if (!this.#isInList || (this.#entry === this.#page.count && this.#nextPage(0) === undefined)) return false;
    return this.#page.repetitions?.[this.#entry] !== 0;
  }

  skipRows(count: number): void {
    for (let left = count; left > 0; ) left -= this.#isInList ? this.#skipList() : this.#skipEntries(left);
  }

  #skipList(): number {
    do this.next();
    while (this.rowContinues());
    return 1;
  }

  /** Skips up to `most` entries, but not past the end of a page. Returns the number skipped. */
  #skipEntries(most: number): number {
    const unread = this.#entry === this.#page.count ? this.#nextPage(most) : 0;
    if (unread === undefined) throw new Error(TOO_FEW);
    const count = Math.min(most, this.#page.count - this.#entry);
    this.#present += countPresent(this.#page.definitions, this.#maxDefinition, this.#entry, this.#entry + count);
    this.#entry += count;
    return unread + count;
  }

  /**
   * Moves to the next page. A page of at most `unwanted` entries is skipped without decoding. Returns the number of
   * entries skipped, or undefined at the end of the column chunk.
   */
  #nextPage(unwanted: number): number | undefined {
    const page = this.#pages.next(unwanted);
    if (typeof page !== 'object') return page;
    this.#page = page;
    this.values = page.values;
    this.#entry = 0;
    this.#present = 0;
    return 0;
  }
}
