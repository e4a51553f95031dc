import { types } from 'node:util';
import { invalid } from '../errors.ts';
import { END_OF_GROUPS, parseDecimal, toSorted } from './decimals.ts';
import {
  BYTE,
  checkInteger,
  INT,
  type IntegerType,
  LONG,
  PACKED,
  SHORT,
  SORTED_PACKED,
  toBigEndian,
  toTwosComplement,
  UNSIGNED_BYTE,
  UNSIGNED_INT,
  UNSIGNED_SHORT,
  wrongValue,
} from './integers.ts';

/** A null string is this byte followed by a zero. No encoded character starts with this byte. */
export const NULL_STRING = 0xff;

function checkString(text: string): string {
  if (typeof text !== 'string') throw wrongValue('string', 'a string', text);
  return text;
}

/**
 * Builds a tuple field by field, in the same format as the Berkeley DB Java class of this name. Each write method
 * returns the output, so calls can be chained. If a value does not fit its field, the method throws EINVAL and writes
 * nothing.
 */
export class TupleOutput {
  #bytes = Buffer.allocUnsafe(64);
  #size = 0;

  /** Returns the number of bytes written so far. */
  size(): number {
    return this.#size;
  }

  /** Discards everything that has been written. */
  reset(): this {
    this.#size = 0;
    return this;
  }

  /** Returns a copy of the bytes written so far. */
  toBytes(): Uint8Array {
    return new Uint8Array(this.#bytes.subarray(0, this.#size));
  }

  /** Writes raw bytes, with no length and no terminator. */
  write(bytes: Uint8Array): this {
    if (!types.isUint8Array(bytes)) throw wrongValue('raw bytes', 'a Uint8Array', bytes);
    this.#makeRoom(bytes.length);
    this.#bytes.set(bytes, this.#size);
    this.#size += bytes.length;
    return this;
  }

  /**
   * Writes a string in Java's modified UTF-8, with a terminating zero. Null is allowed, and sorts after every string.
   */
  writeString(text: string | null): this {
    return (text === null ? this.writeUnsignedByte(NULL_STRING) : this.writeFixedString(text)).writeUnsignedByte(0);
  }

  /** Writes a string with no terminator, like Java's `writeString(char[])`. Read it with `readString(length)`. */
  writeFixedString(text: string): this {
    this.#makeRoom(checkString(text).length * 3);
    const bytes = this.#bytes;
    let at = this.#size;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit > 0 && unit < 0x80) {
        bytes[at++] = unit;
        continue;
      }
      if (unit < 0x800) {
        bytes[at++] = 0xc0 | (unit >> 6);
      } else {
        bytes[at++] = 0xe0 | (unit >> 12);
        bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (unit & 0x3f);
    }
    this.#size = at;
    return this;
  }

  /** Writes a Latin-1 string as one byte for each character, with no terminator. */
  writeBytes(text: string): this {
    if (/[\u0100-\uffff]/.test(checkString(text))) throw wrongValue('byte string', 'Latin-1 text', text);
    return this.write(Buffer.from(text, 'latin1'));
  }

  /** Writes a string as two bytes for each UTF-16 code unit, with no terminator. */
  writeChars(text: string): this {
    return this.write(Buffer.from(checkString(text), 'utf16le').swap16());
  }

  /** Writes one UTF-16 code unit in two bytes. */
  writeChar(char: string): this {
    if (typeof char !== 'string' || char.length !== 1) throw wrongValue('char', 'one UTF-16 code unit', char);
    return this.writeChars(char);
  }

  /** Writes a boolean as one byte, 0 or 1. */
  writeBoolean(value: boolean): this {
    if (typeof value !== 'boolean') throw wrongValue('boolean', 'true or false', value);
    return this.writeUnsignedByte(value ? 1 : 0);
  }

  /** Writes a signed integer in one byte. */
  writeByte(value: number): this {
    return this.#writeFixed(BYTE, 1, value);
  }

  /** Writes a signed integer in two bytes. */
  writeShort(value: number): this {
    return this.#writeFixed(SHORT, 2, value);
  }

  /** Writes a signed integer in four bytes. */
  writeInt(value: number): this {
    return this.#writeFixed(INT, 4, value);
  }

  /** Writes a signed integer in eight bytes. */
  writeLong(value: bigint | number): this {
    return this.write(toBigEndian(BigInt(checkInteger(LONG, value)) - LONG.min, 8));
  }

  /** Writes an unsigned integer in one byte. */
  writeUnsignedByte(value: number): this {
    return this.#writeFixed(UNSIGNED_BYTE, 1, value);
  }

  /** Writes an unsigned integer in two bytes. */
  writeUnsignedShort(value: number): this {
    return this.#writeFixed(UNSIGNED_SHORT, 2, value);
  }

  /** Writes an unsigned integer in four bytes. */
  writeUnsignedInt(value: number): this {
    return this.#writeFixed(UNSIGNED_INT, 4, value);
  }

  /**
   * Writes a number rounded to a 32-bit float. Negative numbers do not sort correctly: use `writeSortedFloat` in keys.
   */
  writeFloat(value: number): this {
    return this.#writeFloating(4, value);
  }

  /** Writes a 64-bit float. Negative numbers do not sort correctly: use `writeSortedDouble` in keys. */
  writeDouble(value: number): this {
    return this.#writeFloating(8, value);
  }

  /** Writes a number rounded to a 32-bit float, in bytes that sort in numeric order. */
  writeSortedFloat(value: number): this {
    return this.#writeFloating(4, value).#makeSortable(4);
  }

  /** Writes a 64-bit float in bytes that sort in numeric order. */
  writeSortedDouble(value: number): this {
    return this.#writeFloating(8, value).#makeSortable(8);
  }

  /** Writes a 32-bit integer in one to five bytes. Only the values from 0 to 630 sort in numeric order. */
  writePackedInt(value: number): this {
    return this.write(PACKED.pack(BigInt(checkInteger(INT, value))));
  }

  /** Writes a 64-bit integer in one to nine bytes. Only the values from 0 to 630 sort in numeric order. */
  writePackedLong(value: bigint | number): this {
    return this.write(PACKED.pack(BigInt(checkInteger(LONG, value))));
  }

  /** Writes a 32-bit integer in one to five bytes that sort in numeric order. */
  writeSortedPackedInt(value: number): this {
    return this.write(SORTED_PACKED.pack(BigInt(checkInteger(INT, value))));
  }

  /** Writes a 64-bit integer in one to nine bytes that sort in numeric order. */
  writeSortedPackedLong(value: bigint | number): this {
    return this.write(SORTED_PACKED.pack(BigInt(checkInteger(LONG, value))));
  }

  /** Writes an integer of up to 32,767 bytes, in a form that sorts in numeric order. */
  writeBigInteger(value: bigint): this {
    if (typeof value !== 'bigint') throw wrongValue('BigInteger', 'a bigint', value);
    const bytes = toTwosComplement(value);
    const { length } = bytes;
    if (length > SHORT.max) throw invalid(`A tuple's BigInteger can have ${SHORT.max} bytes, and this has ${length}.`);
    bytes[0] ^= 0x80;
    return this.writeShort(value < 0n ? -length : length).write(bytes);
  }

  /**
   * Writes a decimal given as a string, such as '12.50'. It keeps trailing zeros, and does not sort in numeric order.
   */
  writeBigDecimal(decimal: string): this {
    const { unscaled, scale } = parseDecimal(decimal);
    const bytes = toTwosComplement(unscaled);
    return this.writePackedInt(scale).writePackedInt(bytes.length).write(bytes);
  }

  /**
   * Writes a decimal given as a string, in bytes that sort in numeric order. Trailing zeros are dropped. As in Java,
   * negative numbers sort correctly only if they have at most nine significant digits.
   */
  writeSortedBigDecimal(decimal: string): this {
    const { sign, exponent, groups } = toSorted(parseDecimal(decimal));
    checkInteger({ ...INT, name: 'BigDecimal exponent' }, exponent);
    this.writeByte(sign).writeSortedPackedInt(exponent);
    for (const group of groups) this.writeSortedPackedInt(group);
    return this.writeSortedPackedInt(END_OF_GROUPS);
  }

  /** Writes a fixed-length integer as its distance from the type's minimum, so that the bytes sort in numeric order. */
  #writeFixed(type: IntegerType, length: number, value: number): this {
    const stored = Number(checkInteger(type, value)) - Number(type.min);
    this.#makeRoom(length);
    this.#size = this.#bytes.writeUIntBE(stored, this.#size, length);
    return this;
  }

  #writeFloating(length: 4 | 8, value: number): this {
    if (typeof value !== 'number') throw wrongValue(length === 4 ? 'float' : 'double', 'a number', value);
    if (length === 4 && Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      throw wrongValue('float', 'within ±3.4e38', value);
    }
    // NaN has many bit patterns. Write the one that Java writes.
    if (Number.isNaN(value)) return this.write(toBigEndian(length === 4 ? 0x7fc0_0000n : 0x7ff8n << 48n, length));
    this.#makeRoom(length);
    const bytes = this.#bytes;
    this.#size = length === 4 ? bytes.writeFloatBE(value, this.#size) : bytes.writeDoubleBE(value, this.#size);
    return this;
  }

  /** Flips the sign bit of the float just written, or all its bits if it is negative. */
  #makeSortable(length: number): this {
    const start = this.#size - length;
    if (this.#bytes[start] < 0x80) this.#bytes[start] ^= 0x80;
    else for (let at = start; at < this.#size; at++) this.#bytes[at] ^= 0xff;
    return this;
  }

  #makeRoom(length: number): void {
    if (this.#size + length <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.#size + length, this.#bytes.length * 2));
    this.#bytes.copy(larger, 0, 0, this.#size);
    this.#bytes = larger;
  }
}
