// Splits a row of delimited text, such as CSV, into cells, and parses them by column type.
import { Bytes, sharedLength } from '../bytes';
import { Cell, ColumnType, LONGEST_ITEM } from './cell';
import { byteAt, CR, FIRST_PLAIN_BYTE, GIVE_UP, LF, Scanner, SPACE, Syntax } from './scanner';

const BACKSLASH: u32 = 0x5c;
const NO_BYTE: u32 = 256;
/** `findCells` searches this many bytes at a time, and gets a 64-bit mask with one bit for each byte. */
const WINDOW: u32 = 64;

/** How spaces around a cell are handled. With `Unexpected`, the scanner gives up on a row that has any. */
enum Padding {
  Kept,
  Trimmed,
  Unexpected,
}

/**
 * Returns a bit mask of the stops among 16 bytes. A stop is a control character up to CR, or the byte that fills every
 * lane of `wanted`.
 */
// @inline
function stopsAt(at: usize, wanted: v128): u64 {
  const bytes = v128.load(at);
  return u32(i8x16.bitmask(v128.or(i8x16.eq(bytes, wanted), i8x16.le_u(bytes, i8x16.splat(i8(CR))))));
}

// @inline
function stopsInWindow(at: usize, wanted: v128): u64 {
  const low = stopsAt(at, wanted) | (stopsAt(at + 16, wanted) << 16);
  return low | (stopsAt(at + 32, wanted) << 32) | (stopsAt(at + 48, wanted) << 48);
}

/** Returns the address of the first stop at or after `from`. */
// @inline
function seek(from: usize, wanted: v128): usize {
  let at = from;
  let stops: u64 = 0;
  do {
    stops = stopsAt(at, wanted);
    at += 16;
  } while (stops === 0);
  return at - 16 + usize(ctz(stops));
}

// @inline
function isBreak(byte: u32): bool {
  return byte === LF || byte === CR;
}

@unmanaged
export class DelimitedScanner extends Scanner {
  delimiter: Bytes = new Bytes();
  /** The quote character, or a value above 255 if cells are never quoted. */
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
        cell.setText(start, at);
        if (hasDoubledQuotes) cell.collapseQuotes(byte);
        return byteAt(at + 1) === SPACE ? this.skipPadding(at + 1) : at + 1;
      }
    }
    return GIVE_UP;
  }

  @inline
  private scanUnquoted(cell: Cell, start: usize): usize {
    const delimiters = i8x16.splat(load<i8>(this.delimiter.start));
    let at = seek(start, delimiters);
    while (!this.isDelimiter(at) && !isBreak(byteAt(at))) {
      if (byteAt(at) < FIRST_PLAIN_BYTE) return GIVE_UP;
      at = seek(at + 1, delimiters);
    }
    let end = at;
    if (byteAt(end - 1) === SPACE && end > start && this.padding !== Padding.Kept) {
      if (this.padding === Padding.Unexpected) return GIVE_UP;
      while (byteAt(end - 1) === SPACE) end--;
    }
    cell.setText(start, end);
    return at;
  }

  /**
   * Reads a cell of any form, including quoted and padded ones. Returns the address of the next cell or, for the last
   * cell, the address of the row's line break.
   */
  private scanCell(cell: Cell, from: usize, isLast: bool): usize {
    const start = byteAt(from) === SPACE ? this.skipPadding(from) : from;
    if (start === GIVE_UP) return GIVE_UP;
    const end = byteAt(start) === this.quote ? this.scanQuoted(cell, start + 1) : this.scanUnquoted(cell, start);
    if (end === GIVE_UP) return GIVE_UP;
    if (isLast) return isBreak(byteAt(end)) ? end : GIVE_UP;
    return this.isDelimiter(end) ? end + this.delimiter.length : GIVE_UP;
  }

  /**
   * Finds all cells of a row, and returns the address of its line break. Most cells have no quote, padding or control
   * character, and end at the next stop (see `stopsAt`). One bit mask holds the stops of a whole window, so the CPU can
   * find a cell's end without waiting to read the previous cell. Other cells go through `scanCell`.
   */
  @inline
  private findCells(row: usize): usize {
    const delimiters = i8x16.splat(load<i8>(this.delimiter.start));
    const delimiter = this.delimiter.length === 1 ? byteAt(this.delimiter.start) : NO_BYTE;
    const quote = this.quote;
    const last = this.cells.end - 4;
    let at = row;
    let window = row - WINDOW;
    let stops: u64 = 0;
    for (let place = this.cells.start; at !== GIVE_UP; place += 4) {
      while (stops === 0) {
        window += WINDOW;
        stops = stopsInWindow(window, delimiters);
      }
      const end = window + usize(ctz(stops));
      stops &= stops - 1;
      load<Cell>(place).setText(at, end);
      if (byteAt(at) !== quote && byteAt(at) !== SPACE && byteAt(end - 1) !== SPACE) {
        if (place === last) {
          if (isBreak(byteAt(end))) return end;
        } else if (byteAt(end) === delimiter) {
          at = end + 1;
          continue;
        }
      }
      at = this.scanCell(load<Cell>(place), at, place === last);
      if (place === last) break;
      window = at - WINDOW;
      stops = 0;
    }
    return at;
  }

  @inline
  private isBlank(): bool {
    let place = this.cells.start;
    while (place < this.cells.end && load<Cell>(place).length === 0) place += 4;
    return place === this.cells.end;
  }

  @inline
  private repeatsHeader(): bool {
    let column: u32 = 0;
    while (column < this.headings && this.cell(column).hasText(this.cell(column).heading)) column++;
    return column > 0 && column === this.headings;
  }

  private clearNulls(): void {
    for (let place = this.cells.start; place < this.cells.end; place += 4) {
      if (this.meansNull(load<Cell>(place))) load<Cell>(place).setText(0, 0);
    }
  }

  /**
   * Parses the cells of the columns that are not text, and sets `room`. Returns false if a cell cannot be converted.
   */
  @inline
  private parseTypedCells(rowLength: u32): bool {
    if (this.nulls.length > 0) this.clearNulls();
    let room = rowLength + (this.cells.length / 4) * LONGEST_ITEM;
    for (let place = this.typed.start, end = this.typed.end; place < end; place += 4) {
      const cell = load<Cell>(place);
      if (cell.length === 0 || cell.readPlain()) continue;
      if (cell.type === ColumnType.Unnamed || !cell.readOdd()) return false;
      room += cell.room;
    }
    this.room = room;
    return true;
  }

  /**
   * Returns whether a row that spans several lines has as many delimiters as if each line were a row. In that case a
   * misplaced quote may have joined separate rows.
   */
  private mayJoinRows(row: usize, end: usize): bool {
    let delimiters: u32 = 0;
    for (let at = row; at < end; at++) delimiters += u32(this.isDelimiter(at));
    return delimiters > 0 && delimiters === (this.cells.length / 4 - 1) * (this.breaks + 1);
  }

  /**
   * Returns whether a row in a format with backslash escapes must be left to JavaScript. That is so if it has a
   * backslash, or an empty cell, which need not mean null in such a format.
   */
  private needsUnescaping(row: usize, end: usize): bool {
    for (let at = row; at < end; at++) if (byteAt(at) === BACKSLASH) return true;
    for (let place = this.cells.start; place < this.cells.end; place += 4)
      if (load<Cell>(place).length === 0) return true;
    return false;
  }

  /** Fills the cells from the row at `row`. Returns the address of the next row, or `GIVE_UP`. */
  scan(row: usize): usize {
    this.breaks = 0;
    const end = this.findCells(row);
    if (end === GIVE_UP || this.isBlank() || (this.breaks > 0 && this.mayJoinRows(row, end))) return GIVE_UP;
    if (this.hasEscapes && this.needsUnescaping(row, end)) return GIVE_UP;
    const next = this.afterBreak(row, end);
    return next === GIVE_UP || this.repeatsHeader() || !this.parseTypedCells(u32(end - row)) ? GIVE_UP : next;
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
