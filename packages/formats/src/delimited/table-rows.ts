import type { Piece } from '@slicedb/core';
import type { TextFile } from '../input/file-window.ts';
import { emptyKey, notUtf8 } from '../problems.ts';
import { counted, quoted } from '../wording.ts';
import { singleQuoted } from './remarks.ts';
import type { Dialect } from './row-scanner.ts';
import { DelimitedRows } from './rows.ts';
import { joinsSeveralRows } from './stray-quotes.ts';

/** The structure of a delimited file: its dialect and columns, without their types. */
export interface Table {
  file: TextFile;
  dialect: Dialect;
  names: string[];
  /** The column names as the file spells them, used to recognise a repeated header among the rows. */
  header: string[];
  /** The number of cells in a row. Cells past the named columns come from trailing delimiters, and must be empty. */
  width: number;
  /** The number of cells in the header, including empty ones at its end. */
  headerWidth?: number;
  /** Whether to check for stray quotes. Set if `--quote` was not given, since quotes may then be plain text. */
  checksStrayQuotes?: boolean;
  /** The indexes of the key's columns. */
  key: number[];
  nulls: string[];
}

const QUOTE_FAULTS = {
  unclosed: 'opens a quote that is never closed',
  'text after quote': 'has text after its closing quote',
};

/** Iterates over the non-blank rows of a table, and makes the checks that do not depend on column types. */
export class TableRows extends DelimitedRows {
  readonly #table: Table;
  readonly #nulls: Buffer[];
  readonly #header: Buffer[];

  constructor(table: Table, piece: Piece) {
    super(table.file, piece, table.dialect, table.width);
    this.#table = table;
    this.#nulls = table.nulls.map((text) => Buffer.from(text));
    this.#header = table.header.length > 1 ? table.header.map((text) => Buffer.from(text)) : [];
  }

  override next(): boolean {
    const { cells } = this;
    while (super.next()) {
      const isOnlyWhitespace = cells.count !== this.#table.width && this.text().trim() === '';
      if (!cells.isBlank && !isOnlyWhitespace) return true;
    }
    return false;
  }

  /** Validates the current row, unescapes its cells and marks its nulls. Returns a message if the row is bad. */
  prepare(): string | undefined {
    const { cells } = this;
    const { names, width, key } = this.#table;
    if (!this.isText()) return this.#encodingFault();
    if (cells.fault || cells.count !== width) return this.#shapeFault();
    if (cells.breaks > 0 && this.#table.checksStrayQuotes && joinsSeveralRows(this.text(), this.#table))
      return this.#strayQuote();
    cells.unescape(this.window.bytes);
    if (this.#repeatsHeader()) return 'this row repeats the column names. Remove it, or leave it out with --skip-rows.';
    if (this.#nulls.length > 0) this.#clearNulls();
    for (let index = 0; index < key.length; index++) {
      if (cells.starts[key[index]] === cells.ends[key[index]]) return emptyKey(names[key[index]]);
    }
    for (let index = names.length; index < width; index++) {
      if (cells.starts[index] === cells.ends[index]) continue;
      return `column ${index + 1} has ${quoted(this.cell(index))}, but no name. Give it one.`;
    }
    return undefined;
  }

  /**
   * If the current row has data under an empty cell at the end of the header, returns the number of columns that need a
   * name. Otherwise returns 0. Call `prepare` first.
   */
  neededWidth(): number {
    const { cells } = this;
    const { names, width, headerWidth = 0 } = this.#table;
    if (cells.fault || cells.count !== width) return 0;
    for (let used = Math.min(width, headerWidth); used > names.length; used--) {
      if (cells.starts[used - 1] !== cells.ends[used - 1]) return used;
    }
    return 0;
  }

  #strayQuote(): string {
    return (
      `a quote joins ${counted(this.cells.breaks + 1, 'line')} that each look like a row, in ${quoted(this.text())}. ` +
      `Give --quote none if quotes are plain text here, or --quote '"' if this is one row.`
    );
  }

  #holds(index: number, text: Buffer): boolean {
    const start = this.cells.starts[index];
    if (this.cells.ends[index] - start !== text.length) return false;
    const { bytes } = this.window;
    for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text[at]) return false;
    return true;
  }

  #repeatsHeader(): boolean {
    const header = this.#header;
    for (let index = 0; index < header.length; index++) if (!this.#holds(index, header[index])) return false;
    return header.length > 0;
  }

  #clearNulls(): void {
    for (let index = 0; index < this.#table.width; index++) {
      for (const text of this.#nulls) if (this.#holds(index, text)) this.cells.setNull(index);
    }
  }

  #columnAt(index: number): string {
    const { names } = this.#table;
    return `column ${index < names.length ? quoted(names[index]) : index + 1}`;
  }

  #encodingFault(): string {
    const { cells, window } = this;
    for (let index = 0; index < Math.min(cells.count, this.#table.width); index++) {
      const [start, end] = [cells.starts[index], cells.ends[index]];
      if (!window.isText(start, end))
        return `in ${this.#columnAt(index)}, ${notUtf8(window.bytes.subarray(start, end))}`;
    }
    return notUtf8(window.bytes.subarray(this.rowStart, this.rowEnd));
  }

  #shapeFault(): string {
    const { fault, count } = this.cells;
    const { width, dialect } = this.#table;
    const row = quoted(this.text());
    const other = this.#otherDialect();
    if (fault) {
      const remedy = other ?? 'Write a quote inside a cell twice, or give --quote none if quotes are plain text here.';
      return `${this.#columnAt(count)} ${QUOTE_FAULTS[fault]}, in ${row}. ${remedy}`;
    }
    const remedy =
      count > width
        ? `Put a cell that holds ${quoted(dialect.delimiter)} in quotes, or check --delimiter.`
        : `It ends before ${this.#columnAt(count)}. Complete it, check --delimiter, or leave out a title or footer with --skip-rows or --skip-last.`;
    return `the row ${row} has ${counted(count, 'cell')}, not ${width}. ${other ?? remedy}`;
  }

  /** Returns advice if the current row's text suggests backslash escapes or single quotes as the cause of its error. */
  #otherDialect(): string | undefined {
    const { delimiter, quote, hasEscapes } = this.#table.dialect;
    const text = this.text();
    if (
      !hasEscapes &&
      (text.endsWith('\\') || [delimiter, quote || delimiter].some((mark) => text.includes(`\\${mark}`)))
    ) {
      return 'If a backslash escapes the next character here, give --escape backslash.';
    }
    const isEnclosed = quote !== "'" && singleQuoted(delimiter).test(Buffer.from(text).toString('latin1'));
    return isEnclosed ? `If its cells are enclosed in ', give --quote "'".` : undefined;
  }
}
