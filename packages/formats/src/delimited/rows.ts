import type { Piece } from '@slicedb/core';
import type { TextFile } from '../input/file-window.ts';
import { Lines } from '../input/lines.ts';
import { type Dialect, RowScanner } from './row-scanner.ts';

/**
 * The search for a piece's first row tries up to GUESSES line starts. It accepts the first line start that is followed
 * by ROWS_TO_CONFIRM valid rows, or by only valid rows up to the end of the window.
 */
const GUESSES = 64;
const ROWS_TO_CONFIRM = 3;

/** Iterates over the rows that begin in a piece. A row with a quoting error is cut off at its first line break. */
export class DelimitedRows extends Lines {
  readonly cells: RowScanner;

  /** `width` is the number of cells that a row should have. */
  constructor(file: TextFile, piece: Piece, dialect: Dialect, width: number) {
    super(file, piece);
    this.cells = new RowScanner(dialect, width);
    if (!piece.exact) this.startAt(this.#guessFirstRow(width));
  }

  override next(): boolean {
    if (!this.hasRow()) return false;
    const { window, cells } = this;
    let end = cells.scan(window, this.nextRow);
    while (this.mayContinue(cells.fault ? window.lineEnd(end) : end)) {
      if (window.grow(this.nextRow)) end = cells.scan(window, this.nextRow);
      else if (cells.fault) break;
      else throw this.tooLong();
    }
    if (cells.fault) return this.nextLineAsRow();
    this.advance(end, cells.breaks + 1);
    return true;
  }

  /** Returns the text of a cell in the current row. Call `cells.unescape` first. */
  cell(index: number): string {
    return this.window.bytes.toString('utf8', this.cells.starts[index], this.cells.ends[index]);
  }

  /**
   * Guesses where the piece's first row starts. The first line may be inside a quoted cell, so this prefers a line from
   * which rows of the right width follow.
   */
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
      if (this.mayContinue(end)) break;
      if (!cells.isBlank) {
        if (cells.fault || cells.count !== width) return false;
        rows++;
      }
      start = window.afterBreak(end);
    }
    return true;
  }
}
