import { Bytes, copy } from '../bytes';
import { LONGEST_INLINE_VALUE } from '../entry';
import { Memtable, newMemtable, storedLength } from './memtable';
import { Version } from './version';

/** Whether one of `count` rising numbers is from `from` on and below `to`. */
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

/** Replaces a table by one with only the versions that views at these commits see, and lists its large values. */
export function collectVersions(table: Memtable, seqs: usize, count: u32, keptLarge: Bytes): Memtable {
  table.hashUpTo(Number.POSITIVE_INFINITY);
  // The table is about to go, so each version's depth can say whether it is kept.
  for (let at = table.firsts.start; at < table.firsts.end; at += 4) {
    let newerBucket = load<Version>(at).newest.entry.bucket;
    let until = Number.POSITIVE_INFINITY;
    for (let next: Version | null = load<Version>(at).newest; next; next = changetype<Version>(next).older) {
      const version = changetype<Version>(next);
      // The last write before a key changed its bucket may be the only one to it on that slice.
      version.depth = u32(hasBetween(seqs, count, version.seq, until) || version.entry.bucket !== newerBucket);
      newerBucket = version.entry.bucket;
      until = version.seq;
    }
  }
  const thinned = newMemtable(table.holder);
  for (let index: u32 = 0; index < table.count; index++) {
    const version = table.version(index);
    if (version.depth === 0) continue;
    const entry = version.entry;
    const value = entry.key + entry.keyLength;
    copy(
      thinned.add(entry.key, entry.keyLength, entry.valueLength, entry.bucket, version.seq),
      value,
      storedLength(entry.valueLength),
    );
    if (entry.valueLength > LONGEST_INLINE_VALUE) keptLarge.push(load<u32>(value));
  }
  table.free();
  return thinned;
}
