// Maps keys to buckets, and buckets to slices. Both mappings are part of the file format. The slice callback picks a
// part of each key, and the hash of that part is the key's bucket. The bucket is stored with the entry, so a reslice
// can move records without calling the callback.

import { type ByteString, toBytes, writeByteString } from './byte-string.ts';
import { hash32 } from './hash.ts';
import { Tag, tupleEnd } from './tuple.ts';

export const BUCKETS = 65536;
/** Only an empty string, array or Uint8Array has a tuple form (tuple.ts) of this length. All three go to bucket 0. */
const EMPTY_PART_LENGTH = 2;

const scratch = Buffer.alloc(256);
/** Cached views of `scratch`, by length. Creating a view costs more than hashing it. */
const views = new Array<Buffer | undefined>(scratch.length);

function bytesOf(part: ByteString): Buffer {
  if (part.length >= scratch.length) return toBytes(part);
  writeByteString(part, scratch, 0);
  const view = views[part.length] ?? scratch.subarray(0, part.length);
  views[part.length] = view;
  return view;
}

/** Returns the bucket of a key part in tuple form. An array with one element has the bucket of that element. */
export function bucketOf(part: ByteString): number {
  const { length } = part;
  const isArray = part.charCodeAt(0) === Tag.array && length > EMPTY_PART_LENGTH;
  if (isArray && tupleEnd(part, 1) === length - 1) return bucketOf(part.slice(1, -1));
  return length === EMPTY_PART_LENGTH ? 0 : hash32(bytesOf(part)) & (BUCKETS - 1);
}

/** A series of consecutive buckets that belong to one slice. */
type BucketRange = [slice: number, buckets: number];

/**
 * Reassigns buckets when the slice count grows by one, to `sliceCount`. Each old slice keeps its lowest buckets, up to
 * an even quota, and gives the rest to the new slice. No bucket moves between old slices.
 */
function addSlice(ranges: BucketRange[], sliceCount: number): BucketRange[] {
  const quota = Math.floor(BUCKETS / sliceCount);
  const room = Array.from({ length: sliceCount }, (_, slice) => quota + (slice < BUCKETS % sliceCount ? 1 : 0));
  const divided: BucketRange[] = [];
  for (const [slice, buckets] of ranges) {
    const kept = Math.min(buckets, room[slice]);
    room[slice] -= kept;
    if (kept > 0) divided.push([slice, kept]);
    if (kept < buckets) divided.push([sliceCount - 1, buckets - kept]);
  }
  return divided;
}

function tableOf(sliceCount: number): Uint8Array {
  let ranges: BucketRange[] = [[0, BUCKETS]];
  for (let count = 2; count <= sliceCount; count++) ranges = addSlice(ranges, count);
  const table = new Uint8Array(BUCKETS);
  let start = 0;
  for (const [slice, buckets] of ranges) {
    table.fill(slice, start, start + buckets);
    start += buckets;
  }
  return table;
}

const tables = new Map<number, Uint8Array>();

/** Returns the table that maps each bucket to its slice. The table is cached, so callers must not change it. */
export function sliceTable(sliceCount: number): Uint8Array {
  let table = tables.get(sliceCount);
  if (!table) {
    table = tableOf(sliceCount);
    tables.set(sliceCount, table);
  }
  return table;
}

/**
 * Returns one more than the highest bucket of a slice. When slices are added, a slice gives up its highest buckets, so
 * any of its entries at or above this limit belong to another slice.
 */
export const bucketLimitOf = (slice: number, sliceCount: number): number =>
  sliceTable(sliceCount).lastIndexOf(slice) + 1;
