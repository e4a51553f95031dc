// A fast MessagePack decoder for the most common kind of value: a shaped record that is flat, meaning that its fields
// are strings, numbers, booleans and nulls. It returns the same result as msgpackr, and gives up on any other value.

import { NO_BYTES } from './byte-string.ts';
import { Packed, SHAPED_HEADER } from './flat-pack.ts';
import { PackedBytes } from './packed-entry.ts';
import type { Shape } from './shapes.ts';

/** Strings up to this length are checked for ASCII, which decodes faster. On longer ones the check does not pay off. */
const LONGEST_CHECKED = 64;

const double = new DataView(new ArrayBuffer(8));
const doubleBytes = new Uint8Array(double.buffer);

const NOTHING = new PackedBytes(NO_BYTES);

// The decoder's state. It is in module variables because `Shape.build` calls `nextItem` as a plain function.
let source = NOTHING;
let at = 0;
let hasFailed = false;
let isSkipping = false;

/** Returns the shape id of the shaped record that starts at `start`. */
export const shapeIdAt = (bytes: Buffer, start: number): number =>
  bytes[start + 1] * 2 ** 32 +
  (bytes[start + 2] * 2 ** 24 + (bytes[start + 3] << 16) + (bytes[start + 4] << 8) + bytes[start + 5]);

function isAscii(bytes: Buffer, start: number, end: number): boolean {
  const { words } = source;
  let seen = 0;
  if (words && end - start >= 4) {
    for (let i = start; i < end - 4; i += 4) seen |= words.getInt32(i, true);
    return ((seen | words.getInt32(end - 4, true)) & 0x80808080) === 0;
  }
  for (let i = start; i < end; i++) seen |= bytes[i];
  return seen < 0x80;
}

function text(bytes: Buffer, length: number): string {
  const start = at;
  const end = start + length;
  at = end;
  if (isSkipping) return '';
  const isPlain = length <= LONGEST_CHECKED && isAscii(bytes, start, end);
  return isPlain ? source.latin1(start, end) : bytes.toString('utf8', start, end);
}

/** Reads a signed big-endian integer of `length` bytes. */
function integer(bytes: Buffer, length: number): number {
  let value = (bytes[at++] << 24) >> 24;
  for (let i = 1; i < length; i++) value = (value << 8) | bytes[at++];
  return value;
}

function rareItem(bytes: Buffer, head: number): unknown {
  if (head === Packed.null || head === Packed.false || head === Packed.true)
    return head === Packed.null ? null : head === Packed.true;
  if (head >= 0xe0) return head - 0x100;
  if (head === 0xce) return integer(bytes, 4) >>> 0;
  if (head >= 0xd0 && head <= 0xd2) return integer(bytes, 1 << (head - 0xd0));
  if (head === 0xda) return text(bytes, integer(bytes, 2) & 0xffff);
  // Stay on the unsupported item, so that all later calls for this record fail too.
  at--;
  hasFailed = true;
  return undefined;
}

function nextItem(): unknown {
  const { bytes } = source;
  const head = bytes[at++];
  if ((head & 0xe0) === 0xa0) return text(bytes, head & 0x1f);
  if (head < 0x40) return head;
  if (head === 0xcc) return bytes[at++];
  if (head === 0xcd) return (bytes[at++] << 8) | bytes[at++];
  if (head === 0xd9) return text(bytes, bytes[at++]);
  if (head !== 0xcb) return rareItem(bytes, head);
  at += 8;
  if (source.words) return source.words.getFloat64(at - 8);
  for (let i = 0; i < 8; i++) doubleBytes[i] = bytes[at - 8 + i];
  return double.getFloat64(0);
}

function begin(packed: PackedBytes, start: number, shape: Shape): void {
  source = packed;
  at = start + SHAPED_HEADER + (shape.fields.length < 0x10 ? 1 : 3);
  hasFailed = false;
}

/** Decodes the shaped record that starts at `start`. Returns undefined if it is not flat. */
export function unpackFlat(packed: PackedBytes, start: number, shape: Shape): object | undefined {
  begin(packed, start, shape);
  const record = shape.build(nextItem);
  source = NOTHING;
  return hasFailed ? undefined : record;
}

export const NOT_FLAT = Symbol('not flat');

/**
 * Decodes one field of a shaped record. Returns undefined if the shape has no such field, and `NOT_FLAT` if that field
 * or an earlier one is not flat.
 */
export function unpackFlatField(bytes: Buffer, shape: Shape, name: string): unknown {
  const position = shape.fields.indexOf(name);
  if (position < 0) return undefined;
  begin(new PackedBytes(bytes), 0, shape);
  isSkipping = true;
  for (let i = 0; i < position; i++) nextItem();
  isSkipping = false;
  const field = nextItem();
  source = NOTHING;
  return hasFailed ? NOT_FLAT : field;
}
