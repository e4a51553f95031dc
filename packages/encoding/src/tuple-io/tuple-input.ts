import { types } from 'node:util';
import { invalid } from '../errors.ts';
import { END_OF_GROUPS, formatDecimal, fromSorted } from './decimals.ts';
import {
  BYTE,
  checkInteger,
  fromTwosComplement,
  INT,
  type IntegerType,
  LONG,
  PACKED,
  type Packing,
  SHORT,
  SORTED_PACKED,
  wrongValue,
} from './integers.ts';
import { NULL_STRING, TupleOutput } from './tuple-output.ts';

const LENGTH: IntegerType = { name: 'length', min: 0n, max: INT.max };
const ADVICE = 'Read its fields in the order they were written.';

/**
 * Reads the fields of a tuple that was written by `TupleOutput`, or by the Berkeley DB Java class of that name. Read
 * the fields in the order in which they were written. Reading a truncated or malformed field throws EINVAL.
 */
export class TupleInput {
  readonly #bytes: Buffer;
  #at = 0;
  #mark = 0;

  /** Creates a reader positioned at the tuple's first byte. */
  constructor(tuple: Uint8Array | TupleOutput) {
    const bytes = tuple instanceof TupleOutput ? tuple.toBytes() : tuple;
    if (!types.isUint8Array(bytes)) throw wrongValue('source', 'a Uint8Array or a TupleOutput', tuple);
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Returns the number of bytes that have not been read yet. */
  available(): number {
    return this.#bytes.length - this.#at;
  }

  /** Skips `length` bytes. */
  skip(length: number): void {
    this.#advance(checkInteger(LENGTH, length));
  }

  /** Remembers the current position for `reset()`. */
  mark(): void {
    this.#mark = this.#at;
  }

  /** Returns to the position of the last `mark()`, or to the start if there was none. */
  reset(): void {
    this.#at = this.#mark;
  }

  /** Reads `length` raw bytes and returns a copy of them. By default it reads all remaining bytes. */
  read(length: number = this.available()): Uint8Array {
    return new Uint8Array(this.#take(length));
  }

  /** Reads a zero-terminated string, or null, written by `writeString`. */
  readString(): string | null;
  /** Reads a string of `length` UTF-16 code units written by `writeFixedString`. */
  readString(length: number): string;
  readString(length?: number): string | null {
    let text = '';
    if (length !== undefined) {
      for (let left = checkInteger(LENGTH, length); left > 0; left--) text += this.#readCodeUnit();
      return text;
    }
    const end = this.#at + this.getStringByteLength() - 1;
    const isNull = end === this.#at + 1 && this.#bytes[this.#at] === NULL_STRING;
    while (!isNull && this.#at < end) text += this.#readCodeUnit();
    this.#at = end + 1;
    return isNull ? null : text;
  }

  /** Reads a string of `length` one-byte characters written by `writeBytes`. */
  readBytes(length: number): string {
    return this.#take(length).toString('latin1');
  }

  /** Reads a string of `length` two-byte UTF-16 code units written by `writeChars`. */
  readChars(length: number): string {
    return this.#copy(checkInteger(LENGTH, length) * 2)
      .swap16()
      .toString('utf16le');
  }

  /** Reads one two-byte UTF-16 code unit. */
  readChar(): string {
    return this.readChars(1);
  }

  /** Reads one byte as a boolean. Any byte other than 0 is true. */
  readBoolean(): boolean {
    return this.readUnsignedByte() !== 0;
  }

  /** Reads a signed one-byte integer. */
  readByte(): number {
    return this.readUnsignedByte() + Number(BYTE.min);
  }

  /** Reads a signed two-byte integer. */
  readShort(): number {
    return this.readUnsignedShort() + Number(SHORT.min);
  }

  /** Reads a signed four-byte integer. */
  readInt(): number {
    return this.readUnsignedInt() + Number(INT.min);
  }

  /** Reads a signed eight-byte integer. */
  readLong(): bigint {
    return this.#bytes.readBigUInt64BE(this.#advance(8)) + LONG.min;
  }

  /** Reads an unsigned one-byte integer. */
  readUnsignedByte(): number {
    return this.#bytes[this.#advance(1)];
  }

  /** Reads an unsigned two-byte integer. */
  readUnsignedShort(): number {
    return this.#bytes.readUInt16BE(this.#advance(2));
  }

  /** Reads an unsigned four-byte integer. */
  readUnsignedInt(): number {
    return this.#bytes.readUInt32BE(this.#advance(4));
  }

  /** Reads a 32-bit float written by `writeFloat`. */
  readFloat(): number {
    return this.#bytes.readFloatBE(this.#advance(4));
  }

  /** Reads a 64-bit float written by `writeDouble`. */
  readDouble(): number {
    return this.#bytes.readDoubleBE(this.#advance(8));
  }

  /** Reads a 32-bit float written by `writeSortedFloat`. */
  readSortedFloat(): number {
    return this.#readSortable(4).readFloatBE();
  }

  /** Reads a 64-bit float written by `writeSortedDouble`. */
  readSortedDouble(): number {
    return this.#readSortable(8).readDoubleBE();
  }

  /** Reads a variable-length 32-bit integer written by `writePackedInt`. */
  readPackedInt(): number {
    return Number(this.#readPacked(PACKED, INT));
  }

  /** Reads a variable-length 64-bit integer written by `writePackedLong`. */
  readPackedLong(): bigint {
    return this.#readPacked(PACKED, LONG);
  }

  /** Reads a variable-length 32-bit integer written by `writeSortedPackedInt`. */
  readSortedPackedInt(): number {
    return Number(this.#readPacked(SORTED_PACKED, INT));
  }

  /** Reads a variable-length 64-bit integer written by `writeSortedPackedLong`. */
  readSortedPackedLong(): bigint {
    return this.#readPacked(SORTED_PACKED, LONG);
  }

  /** Reads an integer written by `writeBigInteger`. */
  readBigInteger(): bigint {
    const signedLength = this.readShort();
    const bytes = this.#copy(Math.abs(signedLength));
    if (signedLength === 0 || signedLength < 0 !== bytes[0] < 0x80) throw this.#malformed('BigInteger');
    bytes[0] ^= 0x80;
    return fromTwosComplement(bytes);
  }

  /** Reads a decimal written by `writeBigDecimal`. Returns it as Java prints it, such as '12.50' or '1E+30'. */
  readBigDecimal(): string {
    const scale = this.readPackedInt();
    const length = this.readPackedInt();
    if (length <= 0) throw this.#malformed('BigDecimal');
    return formatDecimal({ unscaled: fromTwosComplement(this.#take(length)), scale });
  }

  /**
   * Reads a decimal written by `writeSortedBigDecimal`. Returns it as Java prints it, without trailing zeros: '12.50'
   * comes back as '12.5', and '10' as '1E+1'.
   */
  readSortedBigDecimal(): string {
    const sign = this.readByte();
    const exponent = this.readSortedPackedInt();
    const groups: number[] = [];
    for (let group = this.readSortedPackedInt(); group !== END_OF_GROUPS; group = this.readSortedPackedInt()) {
      groups.push(group);
    }
    return formatDecimal(fromSorted({ sign, exponent, groups }));
  }

  /** Returns the number of bytes that `readString()` would read, including the terminating zero, without advancing. */
  getStringByteLength(): number {
    const end = this.#bytes.indexOf(0, this.#at);
    if (end < 0) throw invalid(`The tuple ends inside the string that starts at byte ${this.#at}. ${ADVICE}`);
    return end + 1 - this.#at;
  }

  /** Returns the number of bytes that `readPackedInt` would read, without advancing. */
  getPackedIntByteLength(): number {
    return this.#measure(this.readPackedInt);
  }

  /** Returns the number of bytes that `readPackedLong` would read, without advancing. */
  getPackedLongByteLength(): number {
    return this.#measure(this.readPackedLong);
  }

  /** Returns the number of bytes that `readSortedPackedInt` would read, without advancing. */
  getSortedPackedIntByteLength(): number {
    return this.#measure(this.readSortedPackedInt);
  }

  /** Returns the number of bytes that `readSortedPackedLong` would read, without advancing. */
  getSortedPackedLongByteLength(): number {
    return this.#measure(this.readSortedPackedLong);
  }

  /** Returns the number of bytes that `readBigInteger` would read, without advancing. */
  getBigIntegerByteLength(): number {
    return this.#measure(this.readBigInteger);
  }

  /** Returns the number of bytes that `readBigDecimal` would read, without advancing. */
  getBigDecimalByteLength(): number {
    return this.#measure(this.readBigDecimal);
  }

  /** Returns the number of bytes that `readSortedBigDecimal` would read, without advancing. */
  getSortedBigDecimalByteLength(): number {
    return this.#measure(this.readSortedBigDecimal);
  }

  #measure(read: (this: TupleInput) => unknown): number {
    const start = this.#at;
    try {
      read.call(this);
      return this.#at - start;
    } finally {
      this.#at = start;
    }
  }

  #readCodeUnit(): string {
    const first = this.readUnsignedByte();
    if (first < 0x80) return String.fromCharCode(first);
    if (first < 0xc0 || first >= 0xf0) throw this.#malformed('string');
    let unit = first & (first < 0xe0 ? 0x1f : 0x0f);
    for (let left = first < 0xe0 ? 1 : 2; left > 0; left--) {
      const next = this.readUnsignedByte();
      if ((next & 0xc0) !== 0x80) throw this.#malformed('string');
      unit = (unit << 6) | (next & 0x3f);
    }
    return String.fromCharCode(unit);
  }

  #readSortable(length: number): Buffer {
    const bytes = this.#copy(length);
    if (bytes[0] >= 0x80) bytes[0] ^= 0x80;
    else for (let at = 0; at < length; at++) bytes[at] ^= 0xff;
    return bytes;
  }

  #readPacked(packing: Packing, type: IntegerType): bigint {
    const length = this.available() > 0 ? packing.length(this.#bytes[this.#at]) : 1;
    const value = packing.unpack(this.#take(length));
    if (value < type.min || value > type.max) throw this.#malformed(`packed ${type.name}`);
    return value;
  }

  #copy(length: number): Buffer {
    return Buffer.from(this.#take(length));
  }

  #take(length: number): Buffer {
    const start = this.#advance(checkInteger(LENGTH, length));
    return this.#bytes.subarray(start, this.#at);
  }

  /** Advances by `length` bytes, and returns the offset of the first of them. */
  #advance(length: number): number {
    const start = this.#at;
    if (length > this.available()) {
      throw invalid(`The tuple has ${this.#bytes.length} bytes, too few for ${length} at byte ${start}. ${ADVICE}`);
    }
    this.#at += length;
    return start;
  }

  #malformed(field: string): Error {
    return invalid(`The tuple holds no ${field} before byte ${this.#at}. ${ADVICE}`);
  }
}
