import type { Piece } from '@slicedb/core';
import type { TextFile } from '../input/file-window.ts';
import { emptyKey, notUtf8 } from '../problems.ts';
import { counted, quoted } from '../wording.ts';
import type { Dialect } from './row-scanner.ts';
import { DelimitedRows } from './rows.ts';

/** The shape of a delimited file, apart from its types. */
export interface Table {
  file: TextFile;
  dialect: Dialect;
  names: string[];
  /** The same as the file spells them, to recognise a header among the rows. */
  header: string[];
  /** Cells in a row. Those past the named ones come from trailing delimiters, and must be empty. */
  width: number;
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
    const { starts, ends } = this.cells;
    for (let index = 0; index < starts.length; index++) {
      for (const text of this.#nulls) if (this.#holds(index, text)) ends[index] = starts[index];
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
    if (fault) {
      const remedy = 'Write a quote inside a cell twice, or give --quote none if quotes are plain text here.';
      return `${this.#columnAt(count)} ${QUOTE_FAULTS[fault]}, in ${row}. ${remedy}`;
    }
    const remedy =
      count > width
        ? `Put a cell that holds ${quoted(dialect.delimiter)} in quotes, or check --delimiter.`
        : `It ends before ${this.#columnAt(count)}. Complete it, check --delimiter, or leave out a title or footer with --skip-rows or --skip-last.`;
    return `the row ${row} has ${counted(count, 'cell')}, not ${width}. ${remedy}`;
  }
}
