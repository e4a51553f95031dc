// Computes how a memtable changes the size of its tree. Counting a write looks up the value that the write replaces.
// The result is cached in two fields of the write's entry that memtables do not otherwise use: `stream` holds the
// change in records, and `line` the change in bytes. Counting starts over if a counted write is rolled back, or if the
// slice count changes.
// `Memtable.sums` holds the totals as two doubles for each slice: records, then bytes.
import { BatchEntry, DELETED } from '../entry';
import { found, Stack } from '../runs/stack';
import { Memtable } from './memtable';
import { Version } from './version';

const SUMS: u32 = 16;

function addTo(sums: usize, owners: usize, entry: BatchEntry, sign: f64): void {
  const at = sums + usize(load<u8>(owners + entry.bucket)) * SUMS;
  store<f64>(at, load<f64>(at) + sign * f64(i32(entry.stream)));
  store<f64>(at, load<f64>(at, 8) + sign * f64(i32(entry.line)), 8);
}

/**
 * Returns the first version whose bucket is on `slice`, searching from `newest` to older versions. A key can move to
 * another slice when the slice callback changes, and each slice's size depends only on the writes to that slice.
 */
function lastOnSlice(newest: Version | null, owners: usize, slice: u8): Version | null {
  let version = newest;
  while (version && load<u8>(owners + version.entry.bucket) !== slice) version = version.older;
  return version;
}

/** Returns the length of the value that a write replaces on its slice, or `DELETED` if there is none. */
function lengthBefore(version: Version, beneath: Memtable | null, stacks: usize, owners: usize): i32 {
  const entry = version.entry;
  const slice = load<u8>(owners + entry.bucket);
  let older = lastOnSlice(version.older, owners, slice);
  if (!older && beneath) {
    const newest = beneath.find(entry.key, entry.keyLength, version.keyHash, Number.POSITIVE_INFINITY);
    older = lastOnSlice(newest, owners, slice);
  }
  if (older) return older.entry.valueLength;
  return load<Stack>(stacks + usize(slice) * 4).has(entry.key, entry.keyLength) ? found.valueLength : DELETED;
}

/**
 * Counts the writes up to `seq`, but no more than `most` in one call. Returns whether all of them are now counted.
 * Replaced values are looked up in this memtable, then in the older memtable `beneath`, and then in the slice's runs.
 * `stacks` points to the address of each slice's `Stack`.
 */
export function countWrites(
  table: Memtable,
  seq: f64,
  most: u32,
  beneath: Memtable | null,
  stacks: usize,
  sliceCount: u32,
  owners: usize,
): bool {
  if (table.counted === 0 || table.sums.length !== sliceCount * SUMS) {
    table.counted = 0;
    table.sums.length = sliceCount * SUMS;
    memory.fill(table.sums.ensureCapacity(table.sums.length), 0, table.sums.length);
  }
  for (let left = most; table.counted < table.count && table.version(table.counted).seq <= seq; table.counted++) {
    if (left-- === 0) return false;
    const version = table.version(table.counted);
    const entry = version.entry;
    table.hashUpTo(version.seq);
    const before = lengthBefore(version, beneath, stacks, owners);
    const records = i32(entry.valueLength !== DELETED) - i32(before !== DELETED);
    entry.stream = records;
    entry.line = records * entry.keyLength + max(entry.valueLength, 0) - max(before, 0);
    addTo(table.sums.start, owners, entry, 1);
  }
  return true;
}

/** Writes each slice's totals for the writes up to `seq` to `target`. `countWrites` must have counted those writes. */
export function sumWrites(table: Memtable, seq: f64, owners: usize, target: usize): void {
  memory.copy(target, table.sums.start, table.sums.length);
  for (let index = table.counted; index > 0 && table.version(index - 1).seq > seq; index--) {
    addTo(target, owners, table.version(index - 1).entry, -1);
  }
}
