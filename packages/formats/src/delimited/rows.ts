import type { Piece } from '@slicedb/core';
import type { TextFile } from '../input/file-window.ts';
import { Lines } from '../input/lines.ts';
import { type Dialect, RowScanner } from './row-scanner.ts';

/** How many line starts to try for a piece's first row, and how many rows must then look right. */
const GUESSES = 64;
const ROWS_TO_CONFIRM = 3;

/** Steps through the rows that begin in a piece. A row with a quote fault is taken to end with its first line. */
export class DelimitedRows extends Lines {
  readonly cells: RowScanner;

  /** `width` is how many cells a row should have. */
  constructor(file: TextFile, piece: Piece, dialect: Dialect, width: number) {
    super(file, piece);
    this.cells = new RowScanner(dialect, width);
    if (!piece.exact) this.startAt(this.#guessFirstRow(width));
  }

  override next(): boolean {
    if (!this.hasRow()) return false;
    const { window, cells } = this;
    let end = cells.scan(window, this.nextRow);
    while (this.mayGoOn(cells.fault ? window.lineEnd(end) : end)) {
      if (window.grow(this.nextRow)) end = cells.scan(window, this.nextRow);
      else if (cells.fault) break;
      else throw this.tooLong();
    }
    if (cells.fault) return this.nextLineAsRow();
    this.advance(end, cells.breaks + 1);
    return true;
  }

  /** After `cells.unescape`. */
  cell(index: number): string {
    return this.window.bytes.toString('utf8', this.cells.starts[index], this.cells.ends[index]);
  }

  /** The first line may lie inside a quoted cell, so prefer one from which rows of the right width follow. */
  #guessFirstRow(width: number): number {
    const { window } = this;
    let start = this.nextRow;
    for (let guess = 0; guess < GUESSES; guess++) {
      if (this.#rowsFollow(start, width)) return start;
      start = window.afterBreak(window.lineEnd(start));
    }
    return this.nextRow;
  }

  #rowsFollow(from: number, width: number): boolean {
    const { window, cells } = this;
    for (let start = from, rows = 0; rows < ROWS_TO_CONFIRM && start < window.length; ) {
      const end = cells.scan(window, start);
      if (this.mayGoOn(end)) break;
      if (!cells.isBlank) {
        if (cells.fault || cells.count !== width) return false;
        rows++;
      }
      start = window.afterBreak(end);
    }
    return true;
  }
}
