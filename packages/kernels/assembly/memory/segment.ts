// A segment is a sorted array of some of a memtable's keys. It is one allocation:
// - an 8-byte header (`Segment`);
// - for each key, the 4-byte address of its first version;
// - levels of 8-byte sequence numbers. The lowest level has one for each group of eight keys, and each level above has
//   one for each group of eight below it.
// A group's number is the lowest sequence number in it, so an old snapshot can skip whole groups that it cannot see.
import { Bytes, compare } from '../bytes';
import { newSort } from '../sorting/sort';
import { VERSION_HEADER, Version, versionOf } from './version';

const GROUP_BITS: u32 = 3;
const SEGMENT_HEADER: u32 = 8;

function groupsOf(members: u32): u32 {
  return ((members - 1) >> GROUP_BITS) + 1;
}

@unmanaged
export class Segment {
  count: u32;
  /** The next older segment. Its keys were first written before this segment's keys. */
  earlier: Segment | null;

  @inline
  private get slots(): usize {
    return changetype<usize>(this) + SEGMENT_HEADER;
  }

  @inline
  at(index: u32): Version {
    return load<Version>(this.slots + index * 4);
  }

  @inline
  put(index: u32, first: Version): void {
    store<Version>(this.slots + index * 4, first);
  }

  /** Computes the levels of sequence numbers. Call it after all keys have been stored with `put`. */
  fillLevels(): void {
    let below: usize = 0;
    let level = this.slots + this.count * 4;
    for (let members = this.count; members > 1; members = groupsOf(members)) {
      for (let index: u32 = 0; index < members; index++) {
        const seq = below === 0 ? this.at(index).seq : load<f64>(below + index * 8);
        const group = level + (index >> GROUP_BITS) * 8;
        store<f64>(group, index % (1 << GROUP_BITS) === 0 ? seq : min(seq, load<f64>(group)));
      }
      below = level;
      level += groupsOf(members) * 8;
    }
  }

  /**
   * Returns the number of keys in the largest group that contains `index` and is entirely invisible to a snapshot at
   * `seq`. Returns 1 if there is no such group.
   */
  invisibleGroupSize(index: u32, seq: f64): u32 {
    let bits: u32 = 0;
    let level = this.slots + this.count * 4;
    for (let members = this.count; members > 1; members = groupsOf(members)) {
      if (load<f64>(level + (index >> (bits + GROUP_BITS)) * 8) <= seq) break;
      bits += GROUP_BITS;
      level += groupsOf(members) * 8;
    }
    return 1 << bits;
  }

  /** Returns how many of the segment's keys are less than `key`. */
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
  let groups: u32 = 0;
  for (let members = count; members > 1; members = groupsOf(members)) groups += groupsOf(members);
  const segment = changetype<Segment>(heap.alloc(SEGMENT_HEADER + count * 4 + groups * 8));
  segment.count = count;
  segment.earlier = earlier;
  return segment;
}

/** Builds a segment from `count` keys. `firsts` points to the addresses of their first versions. */
export function sortedSegment(firsts: usize, count: u32, earlier: Segment | null): Segment {
  const list = new Bytes(count * 4);
  for (let index: u32 = 0; index < count; index++) list.push(load<u32>(firsts + index * 4) + VERSION_HEADER);
  const sort = newSort(list);
  const segment = newSegment(count, earlier);
  for (let index: u32 = 0; index < count; index++) segment.put(index, versionOf(changetype<usize>(sort.take())));
  segment.fillLevels();
  sort.free();
  list.free();
  return segment;
}

function isBelow(a: Version, b: Version): bool {
  return compare(a.entry.key, a.entry.keyLength, b.entry.key, b.entry.keyLength) < 0;
}

/** Merges a segment with the next older one, frees both, and returns the result. */
export function mergedSegment(later: Segment, earlier: Segment): Segment {
  const merged = newSegment(later.count + earlier.count, earlier.earlier);
  for (let a: u32 = 0, b: u32 = 0; a + b < merged.count; ) {
    const takesLater = b === earlier.count || (a < later.count && isBelow(later.at(a), earlier.at(b)));
    merged.put(a + b, takesLater ? later.at(a) : earlier.at(b));
    a += u32(takesLater);
    b += u32(!takesLater);
  }
  merged.fillLevels();
  heap.free(changetype<usize>(later));
  heap.free(changetype<usize>(earlier));
  return merged;
}
