// Placement is part of the file format. A key's slice-relevant part hashes to a bucket for life, and the bucket is
// stored with the entry, so records can change slices without any callback.

import { type ByteString, toBytes, writeByteString } from './byte-string.ts';
import { hash32 } from './hash.ts';
import { Tag, tupleEnd } from './tuple.ts';

export const BUCKETS = 65536;
/** Only an empty string, array or byte string has a tuple form of this length. */
const EMPTY_PART_LENGTH = 2;

const scratch = Buffer.alloc(256);
/** A view of each length, since making one costs more than the hash. */
const views = new Array<Buffer | undefined>(scratch.length);

function bytesOf(part: ByteString): Buffer {
  if (part.length >= scratch.length) return toBytes(part);
  writeByteString(part, scratch, 0);
  const view = views[part.length] ?? scratch.subarray(0, part.length);
  views[part.length] = view;
  return view;
}

/** The bucket of a part in tuple form. */
export function bucketOf(part: ByteString): number {
  const { length } = part;
  const isArray = part.charCodeAt(0) === Tag.array && length > EMPTY_PART_LENGTH;
  if (isArray && tupleEnd(part, 1) === length - 1) return bucketOf(part.slice(1, -1));
  return length === EMPTY_PART_LENGTH ? 0 : hash32(bytesOf(part)) & (BUCKETS - 1);
}

/** Neighbouring buckets of one slice. */
type Stretch = [slice: number, buckets: number];

/** Each slice keeps its lowest buckets, up to an even share, and gives the rest to the new one. So nothing else moves. */
function addSlice(stretches: Stretch[], sliceCount: number): Stretch[] {
  const share = Math.floor(BUCKETS / sliceCount);
  const room = Array.from({ length: sliceCount }, (_, slice) => share + (slice < BUCKETS % sliceCount ? 1 : 0));
  const divided: Stretch[] = [];
  for (const [slice, buckets] of stretches) {
    const kept = Math.min(buckets, room[slice]);
    room[slice] -= kept;
    if (kept > 0) divided.push([slice, kept]);
    if (kept < buckets) divided.push([sliceCount - 1, buckets - kept]);
  }
  return divided;
}

function tableOf(sliceCount: number): Uint8Array {
  let stretches: Stretch[] = [[0, BUCKETS]];
  for (let count = 2; count <= sliceCount; count++) stretches = addSlice(stretches, count);
  const table = new Uint8Array(BUCKETS);
  let start = 0;
  for (const [slice, buckets] of stretches) {
    table.fill(slice, start, start + buckets);
    start += buckets;
  }
  return table;
}

const tables = new Map<number, Uint8Array>();

/** The slice of every bucket. */
export function sliceTable(sliceCount: number): Uint8Array {
  let table = tables.get(sliceCount);
  if (!table) {
    table = tableOf(sliceCount);
    tables.set(sliceCount, table);
  }
  return table;
}

/** A slice has only low buckets of those that it has under a smaller count. All that it has are below this one. */
export const bucketLimitOf = (slice: number, sliceCount: number): number =>
  sliceTable(sliceCount).lastIndexOf(slice) + 1;
