// A fast MessagePack encoder for the most common kind of value: a flat record, whose fields are short ASCII strings,
// numbers, booleans and nulls. For such records, msgpackr's setup costs more than the encoding. This encoder writes the
// same bytes as msgpackr, and gives up on any other value.
import { viewOf } from './byte-string.ts';
import { SHAPE_ID_BYTES, type Shape } from './shapes.ts';

/**
 * The first byte of a shaped record, which stores a shape id in place of its field names (see shapes.ts). MessagePack
 * never uses this byte. The shape id follows it, and then a MessagePack array of the field values.
 */
export const SHAPED = 0xc1;
export const SHAPED_HEADER = 1 + SHAPE_ID_BYTES;

export const Packed = { null: 0xc0, false: 0xc2, true: 0xc3 } as const;
/** The most bytes that one field takes, not counting the text of a string. */
export const LONGEST_ITEM = 9;

/** Writes the `SHAPED` byte, the shape's id and the header of the array of values. Returns the offset after them. */
export function writeShapedHeader({ id, fields: { length } }: Shape, target: DataView): number {
  target.setUint8(0, SHAPED);
  target.setUint32(1, id / 256);
  target.setUint8(5, id % 256);
  target.setUint8(SHAPED_HEADER, length < 0x10 ? 0x90 | length : 0xdc);
  if (length < 0x10) return SHAPED_HEADER + 1;
  target.setUint16(SHAPED_HEADER + 1, length);
  return SHAPED_HEADER + 3;
}

/**
 * Writes a number, and returns the offset after it. msgpackr reserves the bytes 0x40 to 0x7f for its record extension,
 * so only the integers from -32 to 63 take a single byte.
 */
function writeNumber(value: number, target: DataView, at: number): number {
  const unsigned = value >>> 0 === value;
  if (!unsigned && (value | 0) !== value) {
    target.setUint8(at, 0xcb);
    target.setFloat64(at + 1, value);
    return at + 9;
  }
  if (value < 0x40 && value >= -0x20) {
    target.setInt8(at, value);
    return at + 1;
  }
  if (value < 0x100 && value >= -0x80) {
    target.setUint8(at, unsigned ? 0xcc : 0xd0);
    target.setUint8(at + 1, value);
    return at + 2;
  }
  if (value < 0x10000 && value >= -0x8000) {
    target.setUint8(at, unsigned ? 0xcd : 0xd1);
    target.setUint16(at + 1, value);
    return at + 3;
  }
  target.setUint8(at, unsigned ? 0xce : 0xd2);
  target.setUint32(at + 1, value);
  return at + 5;
}

/** Writes the header of a string shorter than 64 KiB, and returns the offset after it. */
function writeTextHeader(length: number, target: DataView, at: number): number {
  if (length < 0x20) {
    target.setUint8(at, 0xa0 | length);
    return at + 1;
  }
  target.setUint8(at, length < 0x100 ? 0xd9 : 0xda);
  if (length < 0x100) target.setUint8(at + 1, length);
  else target.setUint16(at + 1, length);
  return at + (length < 0x100 ? 2 : 3);
}

const SCRATCH_SIZE = 2048;
const LONGEST_TEXT = 64;
// V8 optimizes this check away inside a for-in loop, which it does not do for Object.hasOwn.
const { hasOwnProperty: hasOwn } = Object.prototype;
const NOT_FLAT = -1;

export class FlatPacker {
  readonly #bytes = Buffer.alloc(SCRATCH_SIZE);
  readonly #view = viewOf(this.#bytes);
  /** Cached views of `#bytes`, by length. Creating a view costs more than copying the record. */
  readonly #results = new Array<Buffer | undefined>(SCRATCH_SIZE);

  /**
   * Encodes a record. Returns undefined if it is not flat, or if its fields differ from those of `shape`. The next call
   * overwrites the result.
   */
  pack(record: Record<string, unknown>, shape: Shape): Buffer | undefined {
    let at = writeShapedHeader(shape, this.#view);
    let field = 0;
    for (const name in record) {
      at = name === shape.fields[field++] && hasOwn.call(record, name) ? this.#writeItem(record[name], at) : NOT_FLAT;
      if (at === NOT_FLAT) return undefined;
    }
    if (field !== shape.fields.length) return undefined;
    this.#results[at] ??= this.#bytes.subarray(0, at);
    return this.#results[at];
  }

  #writeItem(item: unknown, at: number): number {
    if (at + LONGEST_ITEM + LONGEST_TEXT >= SCRATCH_SIZE) return NOT_FLAT;
    if (typeof item === 'string') return this.#writeAscii(item, at);
    // -0 is read back as 0, and a record counts as flat only if a read would return it unchanged.
    if (typeof item === 'number') return Object.is(item, -0) ? NOT_FLAT : writeNumber(item, this.#view, at);
    if (item !== null && typeof item !== 'boolean') return NOT_FLAT;
    this.#bytes[at] = item === null ? Packed.null : item ? Packed.true : Packed.false;
    return at + 1;
  }

  #writeAscii(text: string, position: number): number {
    const { length } = text;
    if (length > LONGEST_TEXT) return NOT_FLAT;
    const bytes = this.#bytes;
    const start = writeTextHeader(length, this.#view, position);
    let seen = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      seen |= code;
      bytes[start + i] = code;
    }
    return seen < 0x80 ? start + length : NOT_FLAT;
  }
}
