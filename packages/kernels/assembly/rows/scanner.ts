// Finds and types the cells of a row of delimited text. It gives up on any row that is wrong or unusual, and the plain
// reader then reads that row.
import { Bytes, extendBytes, sharedLength } from '../bytes';
import { Cell, ColumnType } from './cell';

const LF: u32 = 0x0a;
const CR: u32 = 0x0d;
const SPACE: u32 = 0x20;
/** A key would have to escape the bytes below this one. */
const FIRST_PLAIN_BYTE: u32 = 2;
const LONGEST_ROW: u32 = 0xffff;
const GIVE_UP: usize = 0;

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

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

@unmanaged
export class Scanner {
  /** A line feed follows the text, so that the loops need no bounds check. */
  text: Bytes = new Bytes();
  delimiter: Bytes = new Bytes();
  /** A value that no byte has, if cells are never quoted. */
  quote: u32 = 0;
  padding: Padding = Padding.Kept;
  /** Lists of addresses: a `Cell` for each column, and the `Bytes` of each text that means null. */
  cells: Bytes = new Bytes();
  nulls: Bytes = new Bytes();
  /** How many columns have a heading by which a repeated header is known. */
  headings: u32 = 0;
  /** Of the current row: the line breaks inside quotes, and the most that all its cells take. */
  breaks: u32 = 0;
  room: u32 = 0;

  @inline
  cell(column: u32): Cell {
    return load<Cell>(this.cells.start + column * 4);
  }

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
      for (let at = this.nulls.start; at < this.nulls.end; at += 4) if (cell.holds(load<Bytes>(at))) cell.length = 0;
      if (!cell.read()) return false;
      room += cell.room;
    }
    this.room = room;
    return true;
  }

  /** Gives where the next row begins, or 0. The text's last row is never taken, as it may go on. */
  scan(row: usize): usize {
    this.breaks = 0;
    const end = this.findCells(row);
    if (end === GIVE_UP || end + 1 >= this.text.end || end - row > LONGEST_ROW) return GIVE_UP;
    if (this.repeatsHeader() || !this.typeCells()) return GIVE_UP;
    return end + (byteAt(end) === CR && byteAt(end + 1) === LF ? 2 : 1);
  }
}

export function newScanner(delimiter: usize, delimiterLength: u32, quote: u32, padding: Padding): Scanner {
  const scanner = new Scanner();
  scanner.delimiter.set(delimiter, delimiterLength);
  scanner.quote = quote;
  scanner.padding = padding;
  return scanner;
}

export function addColumn(scanner: Scanner, type: ColumnType, mark: u32): void {
  const cell = new Cell();
  cell.column = scanner.cells.length / 4;
  cell.type = type;
  cell.mark = mark;
  scanner.cells.push(changetype<u32>(cell));
}

export function addHeading(scanner: Scanner, text: usize, length: u32): void {
  scanner.cell(scanner.headings++).heading.set(text, length);
}

export function addNullText(scanner: Scanner, text: usize, length: u32): void {
  const bytes = new Bytes();
  bytes.set(text, length);
  scanner.nulls.push(changetype<u32>(bytes));
}

/** Gives where to put the text. */
export function setText(scanner: Scanner, length: u32): usize {
  scanner.text.length = 0;
  const start = extendBytes(scanner.text, length);
  store<u16>(start + length, LF);
  return start;
}

/** Gives where to put the cell's MessagePack, and behind that its tuple form. */
export function setOddCell(scanner: Scanner, column: u32, packedLength: u32, tupleLength: u32): usize {
  const cell = scanner.cell(column);
  cell.packedLength = packedLength;
  cell.odd.length = 0;
  return extendBytes(cell.odd, packedLength + tupleLength);
}
