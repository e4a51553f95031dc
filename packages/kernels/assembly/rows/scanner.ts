// What the scanners share. Each fills the cells from one row and gives where the next begins. It gives up on any row that
// is wrong or unusual, and the plain reader then reads that row.
import { Bytes, extendBytes } from '../bytes';
import { Cell, ColumnType } from './cell';

export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
/** A key would have to escape the bytes below this one. */
export const FIRST_PLAIN_BYTE: u32 = 2;
export const GIVE_UP: usize = 0;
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
  /** A line feed follows the text, so that the loops need no bounds check. */
  text: Bytes = new Bytes();
  /** Lists of addresses: a `Cell` for each column, those that are not text, and the `Bytes` of each text that means null. */
  cells: Bytes = new Bytes();
  typed: Bytes = new Bytes();
  nulls: Bytes = new Bytes();
  /** How many columns have a heading. */
  headings: u32 = 0;
  /** Of the current row: the line breaks inside quotes, and the most that all its cells take. */
  breaks: u32 = 0;
  room: u32 = 0;

  @inline
  cell(column: u32): Cell {
    return load<Cell>(this.cells.start + column * 4);
  }

  @inline
  meansNull(cell: Cell): bool {
    let at = this.nulls.start;
    while (at < this.nulls.end && !cell.holds(load<Bytes>(at))) at += 4;
    return at < this.nulls.end;
  }

  /** The text's last row is never taken, as it may go on. */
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
