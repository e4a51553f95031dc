// By how much a memtable changes its tree's size. Each write is looked up once, when someone first counts it. Its entry
// then keeps the change in its two spare fields, and the table the sums for each slice: records and bytes, as doubles.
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

/** A new slice callback can move a key, and its writes on one slice say nothing about another. */
function lastOnSlice(newest: Version | null, owners: usize, slice: u8): Version | null {
  let version = newest;
  while (version && load<u8>(owners + version.entry.bucket) !== slice) version = version.older;
  return version;
}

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
 * Counts up to `most` more of the writes up to `seq`, and says whether that was all. They lie over `beneath`, and that
 * over each slice's stack, whose addresses are at `stacks`.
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
    memory.fill(table.sums.hold(table.sums.length), 0, table.sums.length);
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

/** Once the writes up to `seq` are counted, this puts their sums at `target`. */
export function sumWrites(table: Memtable, seq: f64, owners: usize, target: usize): void {
  memory.copy(target, table.sums.start, table.sums.length);
  for (let index = table.counted; index > 0 && table.version(index - 1).seq > seq; index--) {
    addTo(target, owners, table.version(index - 1).entry, -1);
  }
}
