// Placement is part of the file format. A key's slice-relevant part hashes to a bucket for life, and the bucket is
// stored with the entry, so records can change slices without any callback.

import { type ByteString, writeByteString } from './byte-string.ts';
import { hashWords } from './hash.ts';
import { Tag, tupleEnd } from './tuple.ts';
import { Scratch } from './words.ts';

export const BUCKETS = 65536;
/** Only an empty string, array or byte string has a tuple form of this length. */
const EMPTY_PART_LENGTH = 2;

/** The bucket of the part in the first `length` bytes, which is not a one-element array. */
export const bucketOfBytes = (part: DataView, length: number): number =>
  length === EMPTY_PART_LENGTH ? 0 : hashWords(part, 0, length) & (BUCKETS - 1);

const scratch = new Scratch(256);

/** The bucket of a part in tuple form. */
export function bucketOf(part: ByteString): number {
  const { length } = part;
  const isArray = part.charCodeAt(0) === Tag.array && length > EMPTY_PART_LENGTH;
  if (isArray && tupleEnd(part, 1) === length - 1) return bucketOf(part.slice(1, -1));
  const view = scratch.reserve(length, 0);
  return bucketOfBytes(view, writeByteString(part, scratch.bytes, 0));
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
