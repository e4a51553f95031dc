// Some of a memtable's keys in order: a header, the address of each key's first version, and for each group of those
// the earliest commit in it, by which an old view leaps over keys that it cannot see.
import { Bytes, compare } from '../bytes';
import { newSort } from '../sorting/sort';
import { VERSION_HEADER, Version, versionOf } from './version';

export const GROUP: u32 = 32;
const SEGMENT_HEADER: u32 = 16;

@unmanaged
export class Segment {
  count: u32;
  /** The one with earlier keys. */
  earlier: Segment | null;
  earliest: f64;

  @inline
  private get slots(): usize {
    return changetype<usize>(this) + SEGMENT_HEADER;
  }

  @inline
  at(index: u32): Version {
    return load<Version>(this.slots + index * 4);
  }

  @inline
  earliestAround(index: u32): f64 {
    return load<f64>(this.slots + this.count * 4 + (index / GROUP) * 8);
  }

  /** The keys are put in order. */
  @inline
  put(index: u32, first: Version): void {
    const earliest = index % GROUP === 0 ? first.seq : min(first.seq, this.earliestAround(index));
    this.earliest = min(this.earliest, first.seq);
    store<Version>(this.slots + index * 4, first);
    store<f64>(this.slots + this.count * 4 + (index / GROUP) * 8, earliest);
  }

  /** How many of its keys are below this one. */
  countBelow(key: usize, keyLength: u32): u32 {
    let low: u32 = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      const entry = this.at(middle).entry;
      if (compare(entry.key, entry.keyLength, key, keyLength) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function newSegment(count: u32, earlier: Segment | null): Segment {
  const segment = changetype<Segment>(heap.alloc(SEGMENT_HEADER + count * 4 + (count / GROUP + 1) * 8));
  segment.count = count;
  segment.earlier = earlier;
  segment.earliest = Number.POSITIVE_INFINITY;
  return segment;
}

/** `firsts` has the addresses of `count` first versions. */
export function sortedSegment(firsts: usize, count: u32, earlier: Segment | null): Segment {
  const list = new Bytes(count * 4);
  for (let index: u32 = 0; index < count; index++) list.push(load<u32>(firsts + index * 4) + VERSION_HEADER);
  const sort = newSort(list);
  const segment = newSegment(count, earlier);
  for (let index: u32 = 0; index < count; index++) segment.put(index, versionOf(changetype<usize>(sort.take())));
  sort.free();
  list.free();
  return segment;
}

function isBelow(a: Version, b: Version): bool {
  return compare(a.entry.key, a.entry.keyLength, b.entry.key, b.entry.keyLength) < 0;
}

/** Replaces a segment and the one before it. */
export function mergedSegment(later: Segment, earlier: Segment): Segment {
  const merged = newSegment(later.count + earlier.count, earlier.earlier);
  for (let a: u32 = 0, b: u32 = 0; a + b < merged.count; ) {
    const takesLater = b === earlier.count || (a < later.count && isBelow(later.at(a), earlier.at(b)));
    merged.put(a + b, takesLater ? later.at(a) : earlier.at(b));
    a += u32(takesLater);
    b += u32(!takesLater);
  }
  heap.free(changetype<usize>(later));
  heap.free(changetype<usize>(earlier));
  return merged;
}
