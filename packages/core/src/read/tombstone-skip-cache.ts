import { type ByteString, firstNotBelow, justAfter, type KeyRange } from '@slicedb/encoding';

/**
 * A scan that passes at least this many dead (deleted) entries before its first live entry records their range, so that
 * later scans can skip it.
 */
export const MIN_TOMBSTONES = 16;
const MAX_RANGES = 1024;
/** Adjacent ranges are joined only if neither has more than this many times the dead entries of the other. */
const JOINED_RATIO = 4;

interface DeadRange extends KeyRange {
  /** The range is empty for every reader at this sequence number or later. */
  since: number;
  /** The number of dead entries that were found in the range. */
  weight: number;
}

const joined = (low: DeadRange, high: DeadRange): DeadRange => ({
  gte: low.gte,
  lt: high.lt,
  since: Math.max(low.since, high.since),
  weight: low.weight + high.weight,
});

/**
 * Only ranges of similar weight are joined. A joined range takes the newer `since`, so older readers cannot use it. If
 * every small new range were joined to a large old one, those readers could no longer skip the large range.
 */
const shouldJoin = (low: DeadRange | undefined, high: DeadRange | undefined): boolean =>
  !!low &&
  low.lt === high?.gte &&
  Math.max(low.weight, high.weight) <= Math.min(low.weight, high.weight) * JOINED_RATIO;

/**
 * Remembers key ranges of one tree that contain only tombstones, so that scans can skip them. Without it, a queue's
 * consumer would walk over all earlier deletions each time that it took the first record.
 */
export class TombstoneSkipCache {
  /** The ranges, which are disjoint and in key order. */
  #ranges: DeadRange[];

  constructor(ranges: DeadRange[] = []) {
    this.#ranges = ranges;
  }

  /** Returns the index of the first range that ends above `key`. */
  #firstEndingAbove(key: ByteString): number {
    return firstNotBelow(this.#ranges.length, (at) => this.#ranges[at].lt <= key);
  }

  /**
   * Returns the first part of `range` that a reader at `seq` must scan, which ends at the next dead range. Returns
   * undefined if the whole of `range` is dead.
   */
  firstRangeToScan(range: KeyRange, reverse: boolean, seq: number): KeyRange | undefined {
    const ranges = this.#ranges;
    let { gte, lt } = range;
    const first = reverse ? Math.min(this.#firstEndingAbove(lt), ranges.length - 1) : this.#firstEndingAbove(gte);
    for (let at = first; at >= 0 && at < ranges.length && gte < lt; at += reverse ? -1 : 1) {
      const deadRange = ranges[at];
      if (reverse ? deadRange.lt <= gte : deadRange.gte >= lt) break;
      if (deadRange.since > seq || deadRange.gte >= lt) continue;
      if (reverse ? deadRange.lt < lt : deadRange.gte > gte)
        return reverse ? { gte: deadRange.lt, lt } : { gte, lt: deadRange.gte };
      if (reverse) lt = deadRange.gte;
      else gte = deadRange.lt;
    }
    return gte < lt ? { gte, lt } : undefined;
  }

  /**
   * Records a dead range, or returns false if it overlaps a known one. The caller must then report every later put to
   * `recordPut`, or scans would skip the new entry.
   */
  addDeadRange({ gte, lt }: KeyRange, weight: number, since: number): boolean {
    const ranges = this.#ranges;
    let at = this.#firstEndingAbove(gte);
    if (gte >= lt) return true;
    if (at < ranges.length && ranges[at].gte < lt) return false;
    ranges.splice(at, 0, { gte, lt, since, weight: Math.max(weight, 1) });
    while (shouldJoin(ranges[at - 1], ranges[at]) || shouldJoin(ranges[at], ranges[at + 1])) {
      if (shouldJoin(ranges[at - 1], ranges[at])) at--;
      ranges.splice(at, 2, joined(ranges[at], ranges[at + 1]));
    }
    this.#trim();
    return true;
  }

  /** Removes a key that has just been given a value from the dead range that contains it. */
  recordPut(key: ByteString): void {
    const at = this.#firstEndingAbove(key);
    const deadRange = this.#ranges[at];
    if (!deadRange || deadRange.gte > key) return;
    const parts = [
      { ...deadRange, lt: key },
      { ...deadRange, gte: justAfter(key) },
    ];
    this.#ranges.splice(at, 1, ...parts.filter(({ gte, lt }) => gte < lt));
    this.#trim();
  }

  /** Keeps the cache small by joining all adjacent ranges, and then keeping those with the most dead entries. */
  #trim(): void {
    if (this.#ranges.length <= MAX_RANGES) return;
    const fewer: DeadRange[] = [];
    for (const deadRange of this.#ranges) {
      if (fewer.at(-1)?.lt === deadRange.gte) fewer[fewer.length - 1] = joined(fewer[fewer.length - 1], deadRange);
      else fewer.push(deadRange);
    }
    const kept = new Set(fewer.toSorted((a, b) => b.weight - a.weight).slice(0, MAX_RANGES / 2));
    this.#ranges = fewer.filter((deadRange) => kept.has(deadRange));
  }

  /** Returns a copy with only the ranges that are empty for a reader at `seq`. */
  at(seq: number): TombstoneSkipCache {
    return new TombstoneSkipCache(this.#ranges.filter(({ since }) => since <= seq));
  }
}

/** Returns what is left of a range after `part`, which is at its start in the direction of the scan. */
export const rangeAfter = (range: KeyRange, part: KeyRange, reverse: boolean): KeyRange =>
  reverse ? { gte: range.gte, lt: part.gte } : { gte: part.lt, lt: range.lt };

/** Returns the part of a range that a scan passes before it reaches `key`. Without a key, that is the whole range. */
export function rangeBefore(range: KeyRange, key: ByteString | undefined, reverse: boolean): KeyRange {
  if (key === undefined) return range;
  return reverse ? { gte: justAfter(key), lt: range.lt } : { gte: range.gte, lt: key };
}
