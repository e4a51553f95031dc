import type { Piece } from '@slicedb/core';
import type { TextFile } from '../input/file-window.ts';
import { emptyKey, notUtf8 } from '../problems.ts';
import { counted, quoted } from '../wording.ts';
import { singleQuoted } from './remarks.ts';
import type { Dialect } from './row-scanner.ts';
import { DelimitedRows } from './rows.ts';
import { hidesRows } from './stray-quotes.ts';

/** The shape of a delimited file, apart from its types. */
export interface Table {
  file: TextFile;
  dialect: Dialect;
  names: string[];
  /** The same as the file spells them, to recognise a header among the rows. */
  header: string[];
  /** Cells in a row. Those past the named ones come from trailing delimiters, and must be empty. */
  width: number;
  /** How many cells the header has, with the empty ones at its end. */
  headerWidth?: number;
  /** Whether the quote character was not given, and so may be plain text here. */
  doubtsQuotes?: boolean;
  /** The positions of the key's columns. */
  key: number[];
  nulls: string[];
}

const QUOTE_FAULTS = {
  unclosed: 'opens a quote that is never closed',
  'text after quote': 'has text after its closing quote',
};

/** Steps through the rows that are not blank, and checks what does not depend on types. */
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

  /** Makes the current row's cells ready to read, or says what is wrong with it. */
  prepare(): string | undefined {
    const { cells } = this;
    const { names, width, key } = this.#table;
    if (!this.isText()) return this.#encodingFault();
    if (cells.fault || cells.count !== width) return this.#shapeFault();
    if (cells.breaks > 0 && this.#table.doubtsQuotes && hidesRows(this.text(), this.#table)) return this.#strayQuote();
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

  /** After `prepare`: how many columns must have a name for this row, if the header has room for them. */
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

  /** The flag that would mend the current row's shape, if its text shows one. */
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
