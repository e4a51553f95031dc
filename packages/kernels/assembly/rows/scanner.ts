// The state that all row scanners share. A scanner fills the cells from one row, and returns the address of the next
// row. For a malformed or unusual row it returns `GIVE_UP`, and the slower JavaScript reader handles that row.
import { Bytes, extendBytes } from '../bytes';
import { Cell, ColumnType } from './cell';

export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
/** The bytes below this one need escaping in a key, so the scanners give up on rows that contain them. */
export const FIRST_PLAIN_BYTE: u32 = 2;
export const GIVE_UP: usize = 0;
/** Longer rows are left to JavaScript, so that the length of every cell fits in 16 bits. */
const LONGEST_ROW: u32 = 0xffff;

export enum Syntax {
  Delimited,
  JsonLines,
  Values,
}

// @inline
export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

@unmanaged
export class Scanner {
  syntax: Syntax = Syntax.Values;
  /** The input. A line feed follows it as a sentinel, so that the scanning loops need no bounds check. */
  text: Bytes = new Bytes();
  /** The address of each column's `Cell`. */
  cells: Bytes = new Bytes();
  /** The addresses of the cells whose columns are not text. */
  typed: Bytes = new Bytes();
  /** The address of a `Bytes` for each text that means null. */
  nulls: Bytes = new Bytes();
  /** How many columns have a heading. */
  headings: u32 = 0;
  /** The number of line breaks inside quotes in the current row. */
  breaks: u32 = 0;
  /** The most bytes that all cells of the current row take when encoded. */
  room: u32 = 0;

  @inline
  cell(column: u32): Cell {
    return load<Cell>(this.cells.start + column * 4);
  }

  @inline
  meansNull(cell: Cell): bool {
    let at = this.nulls.start;
    while (at < this.nulls.end && !cell.hasText(load<Bytes>(at))) at += 4;
    return at < this.nulls.end;
  }

  /**
   * Returns the address after the line break at `end`. It gives up on a row that is too long, and on the last row of
   * the text, which may continue in input that has not been read yet.
   */
  @inline
  afterBreak(row: usize, end: usize): usize {
    if (end + 1 >= this.text.end || end - row > LONGEST_ROW) return GIVE_UP;
    return end + (byteAt(end) === CR && byteAt(end + 1) === LF ? 2 : 1);
  }
}

export function newScanner(syntax: Syntax): Scanner {
  const scanner = new Scanner();
  scanner.syntax = syntax;
  return scanner;
}

export function addColumn(scanner: Scanner, type: ColumnType, mark: u32): void {
  const cell = new Cell();
  cell.column = scanner.cells.length / 4;
  cell.type = type;
  cell.mark = mark;
  scanner.cells.push(changetype<u32>(cell));
  if (type !== ColumnType.Text) scanner.typed.push(changetype<u32>(cell));
}

export function addHeading(scanner: Scanner, text: usize, length: u32): void {
  scanner.cell(scanner.headings++).heading.set(text, length);
}

export function addNullText(scanner: Scanner, text: usize, length: u32): void {
  const bytes = new Bytes();
  bytes.set(text, length);
  scanner.nulls.push(changetype<u32>(bytes));
}

/** Makes room for a new input of `length` bytes, and returns the address that the caller must copy it to. */
export function setText(scanner: Scanner, length: u32): usize {
  scanner.text.length = 0;
  const start = extendBytes(scanner.text, length);
  store<u16>(start + length, LF);
  return start;
}

/**
 * Makes room for a cell that JavaScript has converted. Returns the address at which the caller must write the cell's
 * MessagePack form, followed by its tuple form.
 */
export function setOddCell(scanner: Scanner, column: u32, packedLength: u32, tupleLength: u32): usize {
  const cell = scanner.cell(column);
  cell.packedLength = packedLength;
  cell.odd.length = 0;
  return extendBytes(cell.odd, packedLength + tupleLength);
}
