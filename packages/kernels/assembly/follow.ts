// Looks up the records that a batch of index entries point to. An index entry's key is the secondary key followed by
// the record's primary key, and its value is the record's bucket.
import { Bytes, copy } from './bytes';
import { BatchEntry, DELETED, ENTRY_HEADER, LONGEST_INLINE_VALUE } from './entry';
import { keyHashOf } from './hash';
import { Memtable } from './memory/memtable';
import { PREFETCH_BATCH, queuePrefetch, runPrefetches } from './runs/prefetch';
import { found, Stack } from './runs/stack';
import { tupleLength } from './tuple';

/** `followEntries` stops once it has collected this many bytes, so that large records cannot fill the memory. */
const MAX_BYTES: u32 = 1 << 20;

/**
 * A snapshot of the tree that holds the records. JavaScript fills in the fields (`RecordsField` in ../src/merge.ts).
 * The address of each slice's `Stack` follows them in memory.
 */
@unmanaged
class Records {
  seq: f64;
  newer: Memtable | null;
  older: Memtable | null;
  /** The address of a table with one byte for each bucket: the slice that owns it. */
  owners: usize;

  @inline
  stackFor(entry: BatchEntry): Stack {
    const slice = usize(load<u8>(this.owners + load<u16>(entry.key + entry.keyLength)));
    return load<Stack>(changetype<usize>(this) + offsetof<Records>() + slice * 4);
  }
}

/**
 * Appends a value as an entry with no key. A missing or large value is appended as a tombstone, which tells JavaScript
 * to look the record up itself.
 */
function appendValue(values: Bytes, value: usize, valueLength: i32): void {
  const length = valueLength > LONGEST_INLINE_VALUE ? DELETED : valueLength;
  const entry = changetype<BatchEntry>(values.reserve(ENTRY_HEADER + u32(max(length, 0))));
  entry.keyLength = 0;
  entry.valueLength = length;
  copy(entry.key, value, u32(max(length, 0)));
  values.endAt(entry.end);
}

function follow(entry: BatchEntry, records: Records, values: Bytes): void {
  const key = entry.key + tupleLength(entry.key);
  const keyLength = u32(entry.key + entry.keyLength - key);
  const newer = records.newer;
  const older = records.older;
  const keyHash = newer || older ? keyHashOf(key, keyLength) : 0;
  let write = newer ? newer.find(key, keyLength, keyHash, records.seq) : null;
  if (!write && older) write = older.find(key, keyLength, keyHash, records.seq);
  if (write) appendValue(values, write.entry.key + keyLength, write.entry.valueLength);
  else if (records.stackFor(entry).has(key, keyLength)) appendValue(values, found.value, found.valueLength);
  else appendValue(values, 0, DELETED);
}

/**
 * Appends to `values` the record of each index entry in `batch`, in order, as an entry with no key. It may stop early,
 * at `MAX_BYTES`. The batch must contain no tombstones.
 */
export function followEntries(batch: Bytes, records: Records, values: Bytes): void {
  let at = batch.start;
  while (at < batch.end && values.length < MAX_BYTES) {
    let end = at;
    for (let count: u32 = 0; count < PREFETCH_BATCH && end < batch.end; count++) {
      const entry = changetype<BatchEntry>(end);
      const skipped = tupleLength(entry.key);
      queuePrefetch(records.stackFor(entry), entry.key + skipped, entry.keyLength - skipped);
      end = entry.end;
    }
    runPrefetches();
    for (; at < end; at = changetype<BatchEntry>(at).end) follow(changetype<BatchEntry>(at), records, values);
  }
}
