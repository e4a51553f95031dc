import { type ByteString, firstNotBelow, justAfter, type KeyRange } from '@slicedb/encoding';

/** A scan that passes this many dead entries before its first live one leaves a note for the next. */
export const LEAST_TOMBSTONES = 16;
const MOST_RANGES = 1024;
/** Touching gaps become one if neither is more than this many times the other. */
const JOINED_RATIO = 4;

interface DeadRange extends KeyRange {
  /** It is empty for every reader from this point in the order of writes on. */
  since: number;
  /** How many dead entries it was found to have. */
  weight: number;
}

const joined = (low: DeadRange, high: DeadRange): DeadRange => ({
  gte: low.gte,
  lt: high.lt,
  since: Math.max(low.since, high.since),
  weight: low.weight + high.weight,
});

/** Joining a large gap with each new bit would take it from every reader who is a little behind. */
const joinsWell = (low: DeadRange | undefined, high: DeadRange | undefined): boolean =>
  !!low &&
  low.lt === high?.gte &&
  Math.max(low.weight, high.weight) <= Math.min(low.weight, high.weight) * JOINED_RATIO;

/**
 * Stretches of one tree's keys that are known to hold only deleted entries. Taking the first record again and again, as
 * a queue's consumer does, would otherwise walk over all the earlier deletions each time.
 */
export class TombstoneSkipCache {
  /** In key order. */
  #ranges: DeadRange[];

  constructor(ranges: DeadRange[] = []) {
    this.#ranges = ranges;
  }

  /** The first gap that ends above `key`. */
  #reaching(key: ByteString): number {
    return firstNotBelow(this.#ranges.length, (at) => this.#ranges[at].lt <= key);
  }

  /** The first part of a range that has to be read, up to the next gap. Undefined if there is none. */
  firstStretch(range: KeyRange, reverse: boolean, seq: number): KeyRange | undefined {
    const ranges = this.#ranges;
    let { gte, lt } = range;
    const first = reverse ? Math.min(this.#reaching(lt), ranges.length - 1) : this.#reaching(gte);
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

  /** Every later write must pass through `filled`. Gives false if the range meets a gap that is known. */
  found({ gte, lt }: KeyRange, weight: number, since: number): boolean {
    const ranges = this.#ranges;
    let at = this.#reaching(gte);
    if (gte >= lt) return true;
    if (at < ranges.length && ranges[at].gte < lt) return false;
    ranges.splice(at, 0, { gte, lt, since, weight: Math.max(weight, 1) });
    while (joinsWell(ranges[at - 1], ranges[at]) || joinsWell(ranges[at], ranges[at + 1])) {
      if (joinsWell(ranges[at - 1], ranges[at])) at--;
      ranges.splice(at, 2, joined(ranges[at], ranges[at + 1]));
    }
    this.#bound();
    return true;
  }

  filled(key: ByteString): void {
    const at = this.#reaching(key);
    const deadRange = this.#ranges[at];
    if (!deadRange || deadRange.gte > key) return;
    const parts = [
      { ...deadRange, lt: key },
      { ...deadRange, gte: justAfter(key) },
    ];
    this.#ranges.splice(at, 1, ...parts.filter(({ gte, lt }) => gte < lt));
    this.#bound();
  }

  /** Joins all that touch, and keeps the heaviest. */
  #bound(): void {
    if (this.#ranges.length <= MOST_RANGES) return;
    const fewer: DeadRange[] = [];
    for (const deadRange of this.#ranges) {
      if (fewer.at(-1)?.lt === deadRange.gte) fewer[fewer.length - 1] = joined(fewer[fewer.length - 1], deadRange);
      else fewer.push(deadRange);
    }
    const kept = new Set(fewer.toSorted((a, b) => b.weight - a.weight).slice(0, MOST_RANGES / 2));
    this.#ranges = fewer.filter((deadRange) => kept.has(deadRange));
  }

  /** A copy with what holds for a reader at `seq`. */
  at(seq: number): TombstoneSkipCache {
    return new TombstoneSkipCache(this.#ranges.filter(({ since }) => since <= seq));
  }
}

/** What is left of a range beyond a part at its start. */
export const rangeAfter = (range: KeyRange, part: KeyRange, reverse: boolean): KeyRange =>
  reverse ? { gte: range.gte, lt: part.gte } : { gte: part.lt, lt: range.lt };

/** The part of a range that a scan passes before it comes to `key`, or all of it. */
export function rangeBefore(range: KeyRange, key: ByteString | undefined, reverse: boolean): KeyRange {
  if (key === undefined) return range;
  return reverse ? { gte: justAfter(key), lt: range.lt } : { gte: range.gte, lt: key };
}
