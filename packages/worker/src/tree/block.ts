// A block packs a run of a range tree's entries into one cell, whose key is the last of them. Each entry has, as varints,
// the length that its key shares with the one before, the length of the rest, and its value's length plus one (0 for a
// deletion); and then its bucket, the rest of its key, and its value.
import { type ByteString, copyBytes, DELETED } from '@slicedb/core';

/** An entry whose key and value lie in buffers that are used again for the next one. */
export interface RawEntry {
  /** The key is at the start of this. */
  readonly key: Buffer;
  readonly keyLength: number;
  readonly bucket: number;
  readonly source: Buffer;
  readonly valueStart: number;
  /** Or `DELETED`. */
  readonly valueLength: number;
}

/** Gives `bytes`, or a longer buffer that begins with the same `keep` bytes. */
export function withRoom(bytes: Buffer, size: number, keep: number): Buffer {
  if (size <= bytes.length) return bytes;
  const grown = Buffer.allocUnsafe(size + (size >>> 2));
  bytes.copy(grown, 0, 0, keep);
  return grown;
}

export function sharedLength(a: Buffer, aLength: number, b: Buffer, bStart: number, bLength: number): number {
  const length = Math.min(aLength, bLength);
  let shared = 0;
  while (shared < length && a[shared] === b[bStart + shared]) shared++;
  return shared;
}

export function compareRaw(a: Buffer, aLength: number, b: Buffer, bLength: number): number {
  const shared = sharedLength(a, aLength, b, 0, bLength);
  return shared < aLength && shared < bLength ? a[shared] - b[shared] : aLength - bLength;
}

export class BlockCursor implements RawEntry {
  key: Buffer = Buffer.allocUnsafe(128);
  keyLength = 0;
  bucket = 0;
  readonly source: Buffer;
  valueStart = 0;
  valueLength = 0;
  #shared = 0;
  #at = 0;

  constructor(block: Buffer) {
    this.source = block;
  }

  #varint(): number {
    let byte = this.source[this.#at++];
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) {
      byte = this.source[this.#at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  next(): boolean {
    const block = this.source;
    if (this.#at >= block.length) return false;
    const shared = this.#varint();
    const rest = this.#varint();
    this.valueLength = this.#varint() - 1;
    const at = this.#at;
    this.bucket = block[at] | (block[at + 1] << 8);
    this.#shared = shared;
    this.keyLength = shared + rest;
    this.key = withRoom(this.key, this.keyLength, shared);
    this.valueStart = at + 2 + rest;
    copyBytes(block, at + 2, this.valueStart, this.key, shared);
    this.#at = this.valueStart + (this.valueLength === DELETED ? 0 : this.valueLength);
    return true;
  }

  /** Moves to the first entry whose key is at least `target`, without making a string of those before it. */
  seek(target: ByteString): boolean {
    for (let matched = 0; this.next(); ) {
      const { key, keyLength } = this;
      if (this.#shared < matched) matched = this.#shared;
      while (matched < keyLength && matched < target.length && key[matched] === target.charCodeAt(matched)) matched++;
      if (matched === target.length || (matched < keyLength && key[matched] > target.charCodeAt(matched))) return true;
    }
    return false;
  }
}

function writeVarint(value: number, target: Buffer, position: number): number {
  let at = position;
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) target[at++] = rest | 0x80;
  target[at] = rest;
  return at + 1;
}

const LONGEST_ENTRY_HEADER = 17;

export class BlockBuilder {
  bytes: Buffer = Buffer.allocUnsafeSlow(4096);
  length = 0;
  lastKey: Buffer = Buffer.allocUnsafe(256);
  lastKeyLength = 0;

  add({ key, keyLength, bucket, source, valueStart, valueLength }: RawEntry): void {
    const stored = valueLength === DELETED ? 0 : valueLength;
    const shared = this.length === 0 ? 0 : sharedLength(this.lastKey, this.lastKeyLength, key, 0, keyLength);
    const bytes = withRoom(this.bytes, this.length + LONGEST_ENTRY_HEADER + keyLength - shared + stored, this.length);
    let at = writeVarint(shared, bytes, this.length);
    at = writeVarint(keyLength - shared, bytes, at);
    at = writeVarint(valueLength + 1, bytes, at);
    bytes[at] = bucket;
    bytes[at + 1] = bucket >>> 8;
    at = copyBytes(key, shared, keyLength, bytes, at + 2);
    this.length = copyBytes(source, valueStart, valueStart + stored, bytes, at);
    this.bytes = bytes;
    this.lastKey = withRoom(this.lastKey, keyLength, shared);
    this.lastKeyLength = copyBytes(key, shared, keyLength, this.lastKey, shared);
  }
}
