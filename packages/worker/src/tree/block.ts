// A block packs a run of a range tree's entries into one cell, whose key is the last of them. Each entry has, as varints,
// the length that its key shares with the one before, the length of the rest, and its value's length plus one (0 for a
// deletion); and then its bucket, the rest of its key, and its value.
import { type ByteString, copyWords, DELETED, Scratch, sharedLength, viewOf } from '@slicedb/encoding';

/** An entry whose key and value lie in memory that is used again for the next one. */
export interface RawEntry {
  /** The key is at the start of this. */
  readonly key: Scratch;
  readonly keyLength: number;
  readonly bucket: number;
  readonly source: DataView;
  readonly valueStart: number;
  /** Or `DELETED`. */
  readonly valueLength: number;
}

export const keyText = ({ key, keyLength }: RawEntry): ByteString => key.bytes.toString('latin1', 0, keyLength);

export function compareRaw(a: DataView, aLength: number, b: DataView, bLength: number): number {
  const shared = sharedLength(a, b, 0, Math.min(aLength, bLength));
  return shared < aLength && shared < bLength ? a.getUint8(shared) - b.getUint8(shared) : aLength - bLength;
}

export class BlockCursor implements RawEntry {
  readonly key = new Scratch(64);
  keyLength = 0;
  bucket = 0;
  readonly block: Buffer;
  readonly source: DataView;
  valueStart = 0;
  valueLength = 0;
  #shared = 0;
  #at = 0;

  constructor(block: Buffer) {
    this.block = block;
    this.source = viewOf(block);
  }

  #varint(): number {
    let byte = this.block[this.#at++];
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) {
      byte = this.block[this.#at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  next(): boolean {
    if (this.#at >= this.block.length) return false;
    const shared = this.#varint();
    const rest = this.#varint();
    this.valueLength = this.#varint() - 1;
    const at = this.#at;
    this.bucket = this.source.getUint16(at, true);
    this.#shared = shared;
    this.keyLength = shared + rest;
    this.valueStart = at + 2 + rest;
    copyWords(this.source, at + 2, this.valueStart, this.key.reserve(this.keyLength, shared), shared);
    this.#at = this.valueStart + (this.valueLength === DELETED ? 0 : this.valueLength);
    return true;
  }

  /** Moves to the first entry whose key is at least `target`, without making a string of those before it. */
  seek(target: ByteString): boolean {
    for (let matched = 0; this.next(); ) {
      const { keyLength } = this;
      const key = this.key.bytes;
      if (this.#shared < matched) matched = this.#shared;
      while (matched < keyLength && matched < target.length && key[matched] === target.charCodeAt(matched)) matched++;
      if (matched === target.length || (matched < keyLength && key[matched] > target.charCodeAt(matched))) return true;
    }
    return false;
  }
}

function writeVarint(value: number, target: DataView, position: number): number {
  let at = position;
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) target.setUint8(at++, rest | 0x80);
  target.setUint8(at, rest);
  return at + 1;
}

const LONGEST_ENTRY_HEADER = 17;

export class BlockBuilder {
  readonly body = new Scratch(2048);
  length = 0;
  readonly lastKey = new Scratch(64);
  lastKeyLength = 0;

  add({ key, keyLength, bucket, source, valueStart, valueLength }: RawEntry): void {
    const { length } = this;
    const stored = valueLength === DELETED ? 0 : valueLength;
    const comparable = length === 0 ? 0 : Math.min(keyLength, this.lastKeyLength);
    const shared = sharedLength(this.lastKey.view, key.view, 0, comparable);
    const body = this.body.reserve(length + LONGEST_ENTRY_HEADER + keyLength - shared + stored, length);
    let at = writeVarint(shared, body, length);
    at = writeVarint(keyLength - shared, body, at);
    at = writeVarint(valueLength + 1, body, at);
    body.setUint16(at, bucket, true);
    at = copyWords(key.view, shared, keyLength, body, at + 2);
    this.length = copyWords(source, valueStart, valueStart + stored, body, at);
    this.lastKeyLength = copyWords(key.view, shared, keyLength, this.lastKey.reserve(keyLength, shared), shared);
  }
}
