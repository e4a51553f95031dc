// The tuple encoding of keys. An encoded key of any type is called a tuple, or the key's tuple form. Encoded keys
// compare as bytes in the same order as the keys themselves. No encoded key is a prefix of another, so a duplicate's
// position (position.ts) or an index entry's primary key can be appended with no separator.
import { types } from 'node:util';
import { type ByteString, toByteString, toBytes } from './byte-string.ts';
import { DbError, invalid } from './errors.ts';
import { MAX_KEY_BYTES, MAX_NESTING } from './limits.ts';
import { show } from './show.ts';
import type { Key } from './types.ts';

export const Tag = {
  end: 0x00,
  null: 0x10,
  false: 0x20,
  true: 0x21,
  number: 0x30,
  negativeBigint: 0x40,
  bigint: 0x41,
  string: 0x50,
  date: 0x60,
  bytes: 0x70,
  array: 0x80,
} as const;

const char = String.fromCharCode;
const double = new DataView(new ArrayBuffer(8));
const scratch = Buffer.alloc(8);

// biome-ignore lint/suspicious/noControlCharactersInRegex: the bytes 0 and 1 are what is escaped
const NEEDS_NO_ENCODING = /^[\x02-\x7f]*$/;
const ESCAPE = 1;

/**
 * Escapes the byte 0 as the bytes 1 1, and the byte 1 as 1 2, so that 0 can end a string. Binary keys often contain
 * many of these bytes, and on such keys a loop is many times as fast as `replace`.
 */
function escapeBytes(bytes: ByteString): ByteString {
  if (!bytes.includes('\0') && !bytes.includes('\x01')) return bytes;
  const escaped = Buffer.allocUnsafe(bytes.length * 2);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes.charCodeAt(i);
    if (byte <= ESCAPE) escaped[length++] = ESCAPE;
    escaped[length++] = byte <= ESCAPE ? byte + 1 : byte;
  }
  return escaped.toString('latin1', 0, length);
}

function unescapeBytes(escaped: ByteString): Buffer {
  const bytes = toBytes(escaped);
  let length = bytes.indexOf(ESCAPE);
  if (length < 0) return bytes;
  for (let i = length; i < bytes.length; i++) bytes[length++] = bytes[i] === ESCAPE ? bytes[++i] - 1 : bytes[i];
  return bytes.subarray(0, length);
}

/** Writes a double as 8 bytes that sort in numeric order, and returns the offset after them. */
function writeSortableDouble(value: number, target: Buffer, at: number): number {
  double.setFloat64(0, value === 0 ? 0 : value);
  const flip = value < 0 ? 0xff : 0;
  for (let i = 0; i < 8; i++) target[at + i] = double.getUint8(i) ^ flip;
  if (flip === 0) target[at] ^= 0x80;
  return at + 8;
}

function encodeDouble(tag: number, value: number): ByteString {
  writeSortableDouble(value, scratch, 0);
  return char(tag, scratch[0], scratch[1], scratch[2], scratch[3], scratch[4], scratch[5], scratch[6], scratch[7]);
}

function decodeDouble(key: ByteString, at: number): number {
  const flip = key.charCodeAt(at) < 0x80 ? 0xff : 0;
  for (let i = 0; i < 8; i++) double.setUint8(i, key.charCodeAt(at + i) ^ flip);
  if (flip === 0) double.setUint8(0, double.getUint8(0) ^ 0x80);
  return double.getFloat64(0);
}

const invert = (bytes: Buffer): Buffer => Buffer.from(bytes.map((byte) => ~byte));

/** The size budget that remains for the key being encoded. */
let budget = 0;

function spend(bytes: number): void {
  budget -= bytes;
  if (budget < 0) throw invalid(`a key holds at most ${MAX_KEY_BYTES} bytes (1 MiB), and this one is longer`);
}

function encodeBigint(value: bigint): ByteString {
  const hex = (value < 0n ? -value : value).toString(16);
  const length = Math.ceil(hex.length / 2);
  spend(length);
  const bytes = Buffer.from(length.toString(16).padStart(8, '0') + hex.padStart(length * 2, '0'), 'hex');
  return value < 0n ? char(Tag.negativeBigint) + toByteString(invert(bytes)) : char(Tag.bigint) + toByteString(bytes);
}

function encodeString(text: string): ByteString {
  spend(text.length);
  if (NEEDS_NO_ENCODING.test(text)) return `\x50${text}\0`;
  if (!text.isWellFormed()) throw invalid(`the key ${show(text)} has half of a surrogate pair`);
  const bytes = Buffer.from(text);
  spend(bytes.length - text.length);
  return `\x50${escapeBytes(toByteString(bytes))}\0`;
}

function encodePart(key: unknown, depth: number): ByteString {
  if (typeof key === 'string') return encodeString(key);
  if (types.isUint8Array(key)) {
    spend(key.length);
    return `\x70${escapeBytes(toByteString(key))}\0`;
  }
  if (typeof key === 'bigint') return encodeBigint(key);
  if (Array.isArray(key)) {
    if (depth === MAX_NESTING) throw invalid(`a key nests at most ${MAX_NESTING} arrays`);
    let encoded = char(Tag.array);
    for (const element of key) {
      spend(1);
      encoded += encodePart(element, depth + 1);
    }
    return `${encoded}\0`;
  }
  if (key === null) return char(Tag.null);
  if (typeof key === 'boolean') return char(key ? Tag.true : Tag.false);
  spend(8);
  if (typeof key === 'number' && !Number.isNaN(key)) return encodeDouble(Tag.number, key);
  if (types.isDate(key) && !Number.isNaN(key.getTime())) return encodeDouble(Tag.date, key.getTime());
  throw invalid(
    `${show(key)} cannot be a key; use null, a boolean, number, bigint, string, Date, Uint8Array or an array of these`,
  );
}

export function encodeTuple(key: unknown): ByteString {
  budget = MAX_KEY_BYTES;
  return encodePart(key, 0);
}

const damaged = (): DbError =>
  new DbError('DB_VERIFY_BAD', 'A stored key is damaged. Restore the store from a backup.');

function partEnd(key: ByteString, at: number, depth: number): number {
  switch (key.charCodeAt(at)) {
    case Tag.string:
    case Tag.bytes:
      return key.indexOf('\0', at) + 1;
    case Tag.number:
    case Tag.date:
      return at + 9;
    case Tag.null:
    case Tag.false:
    case Tag.true:
      return at + 1;
    case Tag.bigint:
    case Tag.negativeBigint: {
      if (at + 5 > key.length) throw damaged();
      const length = toBytes(key.slice(at + 1, at + 5)).readUInt32BE();
      return at + 5 + (key.charCodeAt(at) === Tag.bigint ? length : ~length >>> 0);
    }
    case Tag.array: {
      if (depth === MAX_NESTING) throw damaged();
      let end = at + 1;
      while (key.charCodeAt(end) !== Tag.end) end = tupleEnd(key, end, depth + 1);
      return end + 1;
    }
    default:
      throw damaged();
  }
}

/** Returns the offset at which the tuple that starts at `at` ends. Throws DB_VERIFY_BAD if the tuple is malformed. */
export function tupleEnd(key: ByteString, at = 0, depth = 0): number {
  const end = partEnd(key, at, depth);
  if (end <= at || end > key.length) throw damaged();
  return end;
}

export const leadingTuple = (key: ByteString): ByteString => key.slice(0, tupleEnd(key));

/** Decodes the tuple that starts at `at`, and ignores any bytes after it. */
export function decodeTuple(key: ByteString, at = 0): Key {
  const end = tupleEnd(key, at);
  const tag = key.charCodeAt(at);
  switch (tag) {
    case Tag.string: {
      const text = key.slice(at + 1, end - 1);
      return NEEDS_NO_ENCODING.test(text) ? text : unescapeBytes(text).toString();
    }
    case Tag.bytes:
      return new Uint8Array(unescapeBytes(key.slice(at + 1, end - 1)));
    case Tag.number:
      return decodeDouble(key, at + 1);
    case Tag.date:
      return new Date(decodeDouble(key, at + 1));
    case Tag.bigint:
      return BigInt(`0x0${toBytes(key.slice(at + 5, end)).toString('hex')}`);
    case Tag.negativeBigint:
      return -BigInt(`0x0${invert(toBytes(key.slice(at + 5, end))).toString('hex')}`);
    case Tag.array: {
      const elements: Key[] = [];
      for (let next = at + 1; next < end - 1; next = tupleEnd(key, next)) elements.push(decodeTuple(key, next));
      return elements;
    }
    default:
      return tag === Tag.null ? null : tag === Tag.true;
  }
}

/**
 * Removes the terminator from an encoded string, Uint8Array or array. The result is a prefix of every key that starts
 * with the same characters, bytes or elements. Keys of other types are returned unchanged.
 */
export function openEnded(key: ByteString): ByteString {
  const tag = key.charCodeAt(0);
  return tag === Tag.string || tag === Tag.bytes || tag === Tag.array ? key.slice(0, -1) : key;
}
