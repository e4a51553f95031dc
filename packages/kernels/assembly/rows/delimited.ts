// Finds and types the cells of a row of delimited text.
import { Bytes, sharedLength } from '../bytes';
import { Cell } from './cell';
import { byteAt, CR, FIRST_PLAIN_BYTE, GIVE_UP, LF, Scanner, SPACE, Syntax } from './scanner';

const BACKSLASH: u32 = 0x5c;

/** What becomes of spaces around a cell. */
enum Padding {
  Kept,
  Trimmed,
  Unexpected,
}

/** The first position from `from` that has a control character up to CR, or the byte that `wanted` repeats. */
// @inline
function seek(from: usize, wanted: v128): usize {
  let at = from;
  let hits = 0;
  do {
    const bytes = v128.load(at);
    hits = i8x16.bitmask(v128.or(i8x16.eq(bytes, wanted), i8x16.le_u(bytes, i8x16.splat(i8(CR)))));
    at += 16;
  } while (hits === 0);
  return at - 16 + ctz(hits);
}

@unmanaged
export class DelimitedScanner extends Scanner {
  delimiter: Bytes = new Bytes();
  /** A value that no byte has, if cells are never quoted. */
  quote: u32 = 0;
  padding: Padding = Padding.Kept;
  hasEscapes: bool = false;

  @inline
  private isDelimiter(at: usize): bool {
    const length = this.delimiter.length;
    if (byteAt(at) !== byteAt(this.delimiter.start)) return false;
    return length === 1 || sharedLength(at, this.delimiter.start, length) === length;
  }

  private skipPadding(from: usize): usize {
    if (this.padding === Padding.Unexpected) return GIVE_UP;
    let at = from;
    if (this.padding === Padding.Trimmed) while (byteAt(at) === SPACE) at++;
    return at;
  }

  private scanQuoted(cell: Cell, start: usize): usize {
    const quotes = i8x16.splat(i8(this.quote));
    let hasDoubledQuotes = false;
    for (let at = seek(start, quotes); at < this.text.end; at = seek(at + 1, quotes)) {
      const byte = byteAt(at);
      if (byte < FIRST_PLAIN_BYTE) return GIVE_UP;
      if (byte !== this.quote) this.breaks += u32(byte === LF || (byte === CR && byteAt(at + 1) !== LF));
      else if (byteAt(at + 1) === byte) {
        hasDoubledQuotes = true;
        at++;
      } else {
        cell.start = start;
        cell.length = u32(at - start);
        if (hasDoubledQuotes) cell.undouble(byte);
        return byteAt(at + 1) === SPACE ? this.skipPadding(at + 1) : at + 1;
      }
    }
    return GIVE_UP;
  }

  @inline
  private scanBare(cell: Cell, start: usize, delimiters: v128): usize {
    let at = seek(start, delimiters);
    while (!this.isDelimiter(at) && byteAt(at) !== LF && byteAt(at) !== CR) {
      if (byteAt(at) < FIRST_PLAIN_BYTE) return GIVE_UP;
      at = seek(at + 1, delimiters);
    }
    let end = at;
    if (byteAt(end - 1) === SPACE && end > start && this.padding !== Padding.Kept) {
      if (this.padding === Padding.Unexpected) return GIVE_UP;
      while (byteAt(end - 1) === SPACE) end--;
    }
    cell.start = start;
    cell.length = u32(end - start);
    return at;
  }

  /** Gives the position of the row's line break. */
  @inline
  private findCells(row: usize): usize {
    const delimiters = i8x16.splat(load<i8>(this.delimiter.start));
    const last = this.cells.end - 4;
    let at = row;
    let content: u32 = 0;
    for (let place = this.cells.start; place <= last; place += 4) {
      const cell = load<Cell>(place);
      if (byteAt(at) === SPACE) at = this.skipPadding(at);
      if (at === GIVE_UP) return GIVE_UP;
      at = byteAt(at) === this.quote ? this.scanQuoted(cell, at + 1) : this.scanBare(cell, at, delimiters);
      if (at === GIVE_UP) return GIVE_UP;
      content |= cell.length;
      if (place === last) break;
      if (!this.isDelimiter(at)) return GIVE_UP;
      at += this.delimiter.length;
    }
    return content !== 0 && (byteAt(at) === LF || byteAt(at) === CR) ? at : GIVE_UP;
  }

  @inline
  private repeatsHeader(): bool {
    let column: u32 = 0;
    while (column < this.headings && this.cell(column).holds(this.cell(column).heading)) column++;
    return column > 0 && column === this.headings;
  }

  @inline
  private typeCells(): bool {
    let room: u32 = 0;
    for (let place = this.cells.start; place < this.cells.end; place += 4) {
      const cell = load<Cell>(place);
      if (this.meansNull(cell)) cell.length = 0;
      if (!cell.read()) return false;
      room += cell.room;
    }
    this.room = room;
    return true;
  }

  /** Whether the row's lines have as many delimiters as if each were a row, so that a stray quote may have joined them. */
  private mayHideRows(row: usize, end: usize): bool {
    let delimiters: u32 = 0;
    for (let at = row; at < end; at++) delimiters += u32(this.isDelimiter(at));
    return delimiters > 0 && delimiters === (this.cells.length / 4 - 1) * (this.breaks + 1);
  }

  /** With escapes, an empty cell need not be null. */
  private needsUnescaping(row: usize, end: usize): bool {
    for (let at = row; at < end; at++) if (byteAt(at) === BACKSLASH) return true;
    for (let place = this.cells.start; place < this.cells.end; place += 4)
      if (load<Cell>(place).length === 0) return true;
    return false;
  }

  scan(row: usize): usize {
    this.breaks = 0;
    const end = this.findCells(row);
    if (end === GIVE_UP || (this.breaks > 0 && this.mayHideRows(row, end))) return GIVE_UP;
    if (this.hasEscapes && this.needsUnescaping(row, end)) return GIVE_UP;
    const next = this.afterBreak(row, end);
    return next === GIVE_UP || this.repeatsHeader() || !this.typeCells() ? GIVE_UP : next;
  }
}

export function newDelimitedScanner(
  delimiter: usize,
  delimiterLength: u32,
  quote: u32,
  padding: Padding,
  hasEscapes: bool,
): Scanner {
  const scanner = new DelimitedScanner();
  scanner.syntax = Syntax.Delimited;
  scanner.delimiter.set(delimiter, delimiterLength);
  scanner.quote = quote;
  scanner.padding = padding;
  scanner.hasEscapes = hasEscapes;
  return scanner;
}
