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
 * Reads the fields of a tuple that `TupleOutput`, or Berkeley DB's Java class of that name, wrote.
 * A field that is cut short or malformed is EINVAL.
 */
export class TupleInput {
  readonly #bytes: Buffer;
  #at = 0;
  #mark = 0;

  /** Starts at the first byte. */
  constructor(tuple: Uint8Array | TupleOutput) {
    const bytes = tuple instanceof TupleOutput ? tuple.toBytes() : tuple;
    if (!types.isUint8Array(bytes)) throw wrongValue('source', 'a Uint8Array or a TupleOutput', tuple);
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The bytes that are left. */
  available(): number {
    return this.#bytes.length - this.#at;
  }

  /** Passes over so many bytes. */
  skip(length: number): void {
    this.#advance(checkInteger(LENGTH, length));
  }

  /** Notes the place to which `reset()` goes back. */
  mark(): void {
    this.#mark = this.#at;
  }

  /** Goes back to the last `mark()`, or to the start. */
  reset(): void {
    this.#at = this.#mark;
  }

  /** A copy of the next raw bytes; by default, all that are left. */
  read(length: number = this.available()): Uint8Array {
    return new Uint8Array(this.#take(length));
  }

  /** A string that ends in a zero, or null. */
  readString(): string | null;
  /** `length` UTF-16 code units that `writeFixedString` wrote. */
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

  /** `length` characters of one byte each. */
  readBytes(length: number): string {
    return this.#take(length).toString('latin1');
  }

  /** `length` UTF-16 code units of two bytes each. */
  readChars(length: number): string {
    return this.#copy(checkInteger(LENGTH, length) * 2)
      .swap16()
      .toString('utf16le');
  }

  /** One UTF-16 code unit, in two bytes. */
  readChar(): string {
    return this.readChars(1);
  }

  /** One byte, 0 or 1. */
  readBoolean(): boolean {
    return this.readUnsignedByte() !== 0;
  }

  /** A signed integer in one byte. */
  readByte(): number {
    return this.readUnsignedByte() + Number(BYTE.min);
  }

  /** A signed integer in two bytes. */
  readShort(): number {
    return this.readUnsignedShort() + Number(SHORT.min);
  }

  /** A signed integer in four bytes. */
  readInt(): number {
    return this.readUnsignedInt() + Number(INT.min);
  }

  /** A signed integer in eight bytes. */
  readLong(): bigint {
    return this.#bytes.readBigUInt64BE(this.#advance(8)) + LONG.min;
  }

  /** An integer from 0, in one byte. */
  readUnsignedByte(): number {
    return this.#bytes[this.#advance(1)];
  }

  /** An integer from 0, in two bytes. */
  readUnsignedShort(): number {
    return this.#bytes.readUInt16BE(this.#advance(2));
  }

  /** An integer from 0, in four bytes. */
  readUnsignedInt(): number {
    return this.#bytes.readUInt32BE(this.#advance(4));
  }

  /** What `writeFloat` wrote. */
  readFloat(): number {
    return this.#bytes.readFloatBE(this.#advance(4));
  }

  /** What `writeDouble` wrote. */
  readDouble(): number {
    return this.#bytes.readDoubleBE(this.#advance(8));
  }

  /** A 32-bit number whose bytes sort as it does. */
  readSortedFloat(): number {
    return this.#readSortable(4).readFloatBE();
  }

  /** A 64-bit number whose bytes sort as it does. */
  readSortedDouble(): number {
    return this.#readSortable(8).readDoubleBE();
  }

  /** What `writePackedInt` wrote. */
  readPackedInt(): number {
    return Number(this.#readPacked(PACKED, INT));
  }

  /** What `writePackedLong` wrote. */
  readPackedLong(): bigint {
    return this.#readPacked(PACKED, LONG);
  }

  /** One to five bytes that sort as the number does. */
  readSortedPackedInt(): number {
    return Number(this.#readPacked(SORTED_PACKED, INT));
  }

  /** One to nine bytes that sort as the number does. */
  readSortedPackedLong(): bigint {
    return this.#readPacked(SORTED_PACKED, LONG);
  }

  /** What `writeBigInteger` wrote. */
  readBigInteger(): bigint {
    const signedLength = this.readShort();
    const bytes = this.#copy(Math.abs(signedLength));
    if (signedLength === 0 || signedLength < 0 !== bytes[0] < 0x80) throw this.#malformed('BigInteger');
    bytes[0] ^= 0x80;
    return fromTwosComplement(bytes);
  }

  /** The number as Java prints it, such as '12.50' or '1E+30'. */
  readBigDecimal(): string {
    const scale = this.readPackedInt();
    const length = this.readPackedInt();
    if (length <= 0) throw this.#malformed('BigDecimal');
    return formatDecimal({ unscaled: fromTwosComplement(this.#take(length)), scale });
  }

  /** The number as Java prints it, without trailing zeros: '12.50' comes back as '12.5', and '10' as '1E+1'. */
  readSortedBigDecimal(): string {
    const sign = this.readByte();
    const exponent = this.readSortedPackedInt();
    const groups: number[] = [];
    for (let group = this.readSortedPackedInt(); group !== END_OF_GROUPS; group = this.readSortedPackedInt()) {
      groups.push(group);
    }
    return formatDecimal(fromSorted({ sign, exponent, groups }));
  }

  /** The size of the next field with its zero. Like the other `get…ByteLength` calls, it reads nothing away. */
  getStringByteLength(): number {
    const end = this.#bytes.indexOf(0, this.#at);
    if (end < 0) throw invalid(`The tuple ends inside the string that starts at byte ${this.#at}. ${ADVICE}`);
    return end + 1 - this.#at;
  }

  /** The bytes that `readPackedInt` would take. */
  getPackedIntByteLength(): number {
    return this.#measure(this.readPackedInt);
  }

  /** The bytes that `readPackedLong` would take. */
  getPackedLongByteLength(): number {
    return this.#measure(this.readPackedLong);
  }

  /** The bytes that `readSortedPackedInt` would take. */
  getSortedPackedIntByteLength(): number {
    return this.#measure(this.readSortedPackedInt);
  }

  /** The bytes that `readSortedPackedLong` would take. */
  getSortedPackedLongByteLength(): number {
    return this.#measure(this.readSortedPackedLong);
  }

  /** The bytes that `readBigInteger` would take. */
  getBigIntegerByteLength(): number {
    return this.#measure(this.readBigInteger);
  }

  /** The bytes that `readBigDecimal` would take. */
  getBigDecimalByteLength(): number {
    return this.#measure(this.readBigDecimal);
  }

  /** The bytes that `readSortedBigDecimal` would take. */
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

  /** Moves past `length` bytes and gives their offset. */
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
