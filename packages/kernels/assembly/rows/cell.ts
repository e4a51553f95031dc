// A `Cell` describes one column and holds that column's value in the current row. It parses the value, and writes it as
// MessagePack for a record or in tuple form for a key. An "odd" cell is one that the kernel cannot parse, so JavaScript
// converts it.
import { Bytes, copy, sharedLength, storeBigEndian } from '../bytes';
import { readOddCell } from '../host';
import { Tag, writeTupleNumber } from '../tuple';
import { parseNumber } from './number';

/** The order must match `COLUMN_TYPES` in ../../src/rows.ts. */
export enum ColumnType {
  Text,
  Number,
  Boolean,
  /** A type that the kernel does not parse. JavaScript converts its cells. */
  Other,
  /** The extra column that a trailing delimiter creates. Its cells must be empty. */
  Unnamed,
  /** A JSON column in which each value keeps its own type. */
  Any,
}

/** The type of one cell's value. The numbers must match `Kind` in ../../src/value-rows.ts. */
export enum Kind {
  Null,
  Text,
  Number,
  False,
  True,
  Odd,
}

const LOWER_CASE: u32 = 0x20202020;
/** The letters "true" and "fals" as little-endian words. */
export const TRUE: u32 = 0x65757274;
export const FALS: u32 = 0x736c6166;
const E: u32 = 0x65;

/**
 * MessagePack's type bytes. msgpackr reserves 0x40 to 0x7f for its record extension, so those bytes do not stand for
 * small integers here.
 */
enum Packed {
  ShortText = 0xa0,
  Null = 0xc0,
  False = 0xc2,
  True = 0xc3,
  Double = 0xcb,
  Unsigned8 = 0xcc,
  Signed8 = 0xd0,
  Text8 = 0xd9,
  Text16 = 0xda,
}

/** The most bytes that a cell takes in a record or key, not counting its text. */
export const LONGEST_ITEM: u32 = 9;

// @inline
function packNumber(at: usize, value: f64): usize {
  const whole = i64(value);
  if (f64(whole) !== value || whole > 0xffffffff || whole < -0x80000000) {
    store<u8>(at, Packed.Double);
    storeBigEndian(at + 1, reinterpret<u64>(value));
    return at + 9;
  }
  if (whole < 0x40 && whole >= -0x20) {
    store<u8>(at, u32(whole));
    return at + 1;
  }
  // The type bytes for integers of 1, 2 and 4 bytes are consecutive.
  const doublings = u32(whole >= 0x100 || whole < -0x80) + u32(whole >= 0x10000 || whole < -0x8000);
  store<u8>(at, (whole < 0 ? Packed.Signed8 : Packed.Unsigned8) + doublings);
  store<u32>(at, bswap<u32>(u32(whole) << (32 - (8 << doublings))), 1);
  return at + 1 + (1 << doublings);
}

/** Writes the MessagePack header of a string shorter than 64 KiB, and returns the address after it. */
// @inline
function packTextHeader(at: usize, length: u32): usize {
  if (length < 0x20) {
    store<u8>(at, Packed.ShortText | length);
    return at + 1;
  }
  if (length < 0x100) {
    store<u16>(at, Packed.Text8 | (length << 8));
    return at + 2;
  }
  store<u8>(at, Packed.Text16);
  store<u16>(at, bswap<u16>(u16(length)), 1);
  return at + 3;
}

@unmanaged
export class Cell {
  number: f64 = 0;
  start: usize = 0;
  length: u32 = 0;
  kind: Kind = Kind.Null;

  column: u32 = 0;
  type: ColumnType = ColumnType.Text;
  /** The decimal mark, or a value above 255 if there is none. */
  mark: u32 = 0;
  /** The column's name as it is spelled in the file. */
  heading: Bytes = new Bytes();
  /** For an odd cell, its MessagePack form (`packedLength` bytes) followed by its tuple form. */
  odd: Bytes = new Bytes();
  packedLength: u32 = 0;
  /** Holds the cell's text when quotes or escapes had to be removed from it. */
  unescaped: Bytes = new Bytes();

  /** Sets the cell's text. An empty text makes the cell null. */
  @inline
  setText(start: usize, end: usize): void {
    this.start = start;
    this.length = u32(end - start);
    this.kind = i32(end !== start) * Kind.Text;
  }

  /**
   * Replaces each doubled quote by a single one. It works on a copy, because the scanner may still give up on this row,
   * and the same bytes may then be scanned again as later rows.
   */
  collapseQuotes(quote: u32): void {
    const text = this.unescaped.ensureCapacity(this.length);
    let length: u32 = 0;
    for (let at = this.start; at < this.start + this.length; at += 1 + usize(u32(load<u8>(at)) === quote)) {
      store<u8>(text + length++, load<u8>(at));
    }
    this.start = text;
    this.length = length;
  }

  @inline
  hasText(text: Bytes): bool {
    return text.length === this.length && sharedLength(text.start, this.start, text.length) === text.length;
  }

  @inline
  readNumber(): bool {
    const number = parseNumber(this.start, this.start + this.length, this.mark);
    this.number = number;
    this.kind = Kind.Number;
    return !F64.isNaN(number);
  }

  private readBoolean(): bool {
    const word = load<u32>(this.start) | LOWER_CASE;
    if (this.length === 4 && word === TRUE) this.kind = Kind.True;
    else if (this.length === 5 && word === FALS && u32(load<u8>(this.start, 4) | 0x20) === E) this.kind = Kind.False;
    else return false;
    return true;
  }

  /**
   * Parses a non-empty cell of a number or boolean column. Returns false for other columns, and for an unusual form.
   */
  @inline
  readPlain(): bool {
    return this.type === ColumnType.Number ? this.readNumber() : this.type === ColumnType.Boolean && this.readBoolean();
  }

  /** Asks JavaScript to convert the cell, and returns whether it could. */
  readOdd(): bool {
    this.kind = Kind.Odd;
    return readOddCell(this.column, this.start, this.start + this.length);
  }

  @inline
  takes(type: ColumnType): bool {
    return this.type === type || this.type === ColumnType.Any;
  }

  /** The most bytes that `pack` or `writeTuple` writes. */
  @inline
  get room(): u32 {
    return this.kind === Kind.Odd ? this.odd.length : this.length + LONGEST_ITEM;
  }

  /** Writes the cell as MessagePack, and returns the address after it. */
  @inline
  pack(at: usize): usize {
    const kind = this.kind;
    if (kind === Kind.Text) {
      const text = packTextHeader(at, this.length);
      copy(text, this.start, this.length);
      return text + this.length;
    }
    if (kind === Kind.Number) return packNumber(at, this.number);
    if (kind === Kind.Odd) {
      copy(at, this.odd.start, this.packedLength);
      return at + this.packedLength;
    }
    store<u8>(at, kind === Kind.Null ? Packed.Null : kind === Kind.True ? Packed.True : Packed.False);
    return at + 1;
  }

  /**
   * Writes the cell in tuple form, and returns the address after it. The cell must not be null, and its text must not
   * contain the bytes 0 or 1, which would need escaping.
   */
  @inline
  writeTuple(at: usize): usize {
    const kind = this.kind;
    if (kind === Kind.Text) {
      store<u8>(at, Tag.String);
      copy(at + 1, this.start, this.length);
      store<u8>(at + 1 + this.length, Tag.End);
      return at + this.length + 2;
    }
    if (kind === Kind.Number) return writeTupleNumber(at, this.number);
    if (kind === Kind.Odd) {
      copy(at, this.odd.start + this.packedLength, this.odd.length - this.packedLength);
      return at + this.odd.length - this.packedLength;
    }
    store<u8>(at, kind === Kind.True ? Tag.True : Tag.False);
    return at + 1;
  }
}
