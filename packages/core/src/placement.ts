// Placement is part of the file format. A key's slice-relevant part hashes to a bucket for life, and the bucket is
// stored with the entry, so records can change slices without any callback.
import { type ByteString, toBytes, writeByteString } from './encoding/byte-string.ts';
import { hash32 } from './encoding/hash.ts';
import { Tag, tupleEnd } from './encoding/tuple.ts';

export const BUCKETS = 65536;
/** Only an empty string, array or byte string has a tuple form of this length. */
const EMPTY_PART_LENGTH = 2;

/** Room for a short key, with a view of each length ready, since making one costs more than the hash. */
export class KeyScratch {
  static readonly SIZE = 1024;
  readonly bytes = Buffer.alloc(KeyScratch.SIZE);
  readonly #views: Uint8Array[] = [];

  /** The bucket of the part in the first `length` bytes, which is not a one-element array. */
  bucket(length: number): number {
    if (length === EMPTY_PART_LENGTH) return 0;
    this.#views[length] ??= new Uint8Array(this.bytes.buffer, this.bytes.byteOffset, length);
    return hash32(this.#views[length]) % BUCKETS;
  }
}

const scratch = new KeyScratch();

/** The bucket of a part in tuple form. */
export function bucketOf(part: ByteString): number {
  const { length } = part;
  const isArray = part.charCodeAt(0) === Tag.array && length > EMPTY_PART_LENGTH;
  if (isArray && tupleEnd(part, 1) === length - 1) return bucketOf(part.slice(1, -1));
  if (length > KeyScratch.SIZE) return hash32(toBytes(part)) % BUCKETS;
  return scratch.bucket(writeByteString(part, scratch.bytes, 0));
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** Jump consistent hashing: when a slice is added, buckets move to it alone, and only its fair share. */
export function sliceOf(bucket: number, sliceCount: number): number {
  if (bucket === 0) return 0;
  for (let slice = 0; ; ) {
    const next = Math.floor(((slice + 1) * 2 ** 32) / (mix(bucket * BUCKETS + slice) + 0.5));
    if (next >= sliceCount) return slice;
    slice = next;
  }
}

const tables = new Map<number, Uint8Array>();

/** The slice of every bucket. */
export function sliceTable(sliceCount: number): Uint8Array {
  let table = tables.get(sliceCount);
  if (!table) {
    table = new Uint8Array(BUCKETS);
    for (let bucket = 0; sliceCount > 1 && bucket < BUCKETS; bucket++) table[bucket] = sliceOf(bucket, sliceCount);
    tables.set(sliceCount, table);
  }
  return table;
}
