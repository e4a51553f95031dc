// Version garbage collection: drops the versions in a memtable that no open snapshot can see.
import { Bytes, copy } from '../bytes';
import { LONGEST_INLINE_VALUE } from '../entry';
import { Memtable, newMemtable, storedLength } from './memtable';
import { Version } from './version';

/** Returns whether any of the `count` ascending doubles at `seqs` is at least `from` and less than `to`. */
function hasBetween(seqs: usize, count: u32, from: f64, to: f64): bool {
  let low: u32 = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (load<f64>(seqs + middle * 8) < from) low = middle + 1;
    else high = middle;
  }
  return low < count && load<f64>(seqs + low * 8) < to;
}

/**
 * Returns a copy of a memtable with only the versions that snapshots at `seqs` need, and frees the original. `seqs`
 * points to `count` ascending doubles. The numbers of the large values that survive are appended to `keptLarge`.
 */
export function collectVersions(table: Memtable, seqs: usize, count: u32, keptLarge: Bytes): Memtable {
  table.hashUpTo(Number.POSITIVE_INFINITY);
  // The original is about to be freed, so each version's `depth` is reused as a flag: 1 to keep it, 0 to drop it.
  for (let at = table.firsts.start; at < table.firsts.end; at += 4) {
    let newerBucket = load<Version>(at).newest.entry.bucket;
    let until = Number.POSITIVE_INFINITY;
    for (let next: Version | null = load<Version>(at).newest; next; next = changetype<Version>(next).older) {
      const version = changetype<Version>(next);
      // Also keep the last write before a key changed its bucket. It may be the key's only write on that slice.
      version.depth = u32(hasBetween(seqs, count, version.seq, until) || version.entry.bucket !== newerBucket);
      newerBucket = version.entry.bucket;
      until = version.seq;
    }
  }
  const collected = newMemtable(table.sourceId);
  for (let index: u32 = 0; index < table.count; index++) {
    const version = table.version(index);
    if (version.depth === 0) continue;
    const entry = version.entry;
    const value = entry.key + entry.keyLength;
    copy(
      collected.add(entry.key, entry.keyLength, entry.valueLength, entry.bucket, version.seq),
      value,
      storedLength(entry.valueLength),
    );
    if (entry.valueLength > LONGEST_INLINE_VALUE) keptLarge.push(load<u32>(value));
  }
  table.free();
  return collected;
}
