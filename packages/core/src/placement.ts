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

/** Each slice keeps its lowest buckets, up to an even share, and gives the rest to the new one. So nothing else moves. */
function addSlice(table: Uint8Array, sliceCount: number): void {
  const share = Math.floor(BUCKETS / sliceCount);
  const room = Int32Array.from({ length: sliceCount }, (_, slice) => share + (slice < BUCKETS % sliceCount ? 1 : 0));
  for (let bucket = 0; bucket < BUCKETS; bucket++) if (--room[table[bucket]] < 0) table[bucket] = sliceCount - 1;
}

const tables = new Map<number, Uint8Array>();

/** The slice of every bucket. */
export function sliceTable(sliceCount: number): Uint8Array {
  let table = tables.get(sliceCount);
  if (!table) {
    table = new Uint8Array(BUCKETS);
    for (let count = 2; count <= sliceCount; count++) addSlice(table, count);
    tables.set(sliceCount, table);
  }
  return table;
}
