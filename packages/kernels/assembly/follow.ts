// Finds the records that a batch of index entries stand for. Such an entry's key ends in its record's key, and its value
// is the record's bucket.
import { Bytes, copy } from './bytes';
import { BatchEntry, DELETED, ENTRY_HEADER, LONGEST_INLINE_VALUE } from './entry';
import { keyHashOf } from './hash';
import { Memtable } from './memory/memtable';
import { MOST_WANTED, prefetchWanted, want } from './runs/prefetch';
import { found, Stack } from './runs/stack';
import { tupleLength } from './tuple';

const MOST_BYTES: u32 = 1 << 20;

/** A tree as a view has it. JavaScript fills this in, and the address of each slice's stack follows. */
@unmanaged
class Records {
  seq: f64;
  newer: Memtable | null;
  older: Memtable | null;
  owners: usize;

  @inline
  stackFor(entry: BatchEntry): Stack {
    const slice = usize(load<u8>(this.owners + load<u16>(entry.key + entry.keyLength)));
    return load<Stack>(changetype<usize>(this) + offsetof<Records>() + slice * 4);
  }
}

/** A value that is missing or large is left to the caller, and stands as a deletion. */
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

/** Gives `values` an entry without a key for each of the first entries of the batch, all of which are live. */
export function followEntries(batch: Bytes, records: Records, values: Bytes): void {
  let at = batch.start;
  while (at < batch.end && values.length < MOST_BYTES) {
    let end = at;
    for (let count: u32 = 0; count < MOST_WANTED && end < batch.end; count++) {
      const entry = changetype<BatchEntry>(end);
      const skipped = tupleLength(entry.key);
      want(records.stackFor(entry), entry.key + skipped, entry.keyLength - skipped);
      end = entry.end;
    }
    prefetchWanted();
    for (; at < end; at = changetype<BatchEntry>(at).end) follow(changetype<BatchEntry>(at), records, values);
  }
}
