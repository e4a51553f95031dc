import { type ByteString, firstNotBelow, justAfter, type KeyRange } from '@slicedb/encoding';

/** A scan that passes this many dead entries before its first live one leaves a note for the next. */
export const LONG_GAP = 16;
const MOST_GAPS = 1024;
/** Touching gaps become one if neither is more than this many times the other. */
const JOINED_RATIO = 4;

interface Gap extends KeyRange {
  /** It is empty for every reader from this point in the order of writes on. */
  since: number;
  /** How many dead entries it was found to have. */
  weight: number;
}

const joined = (low: Gap, high: Gap): Gap => ({
  gte: low.gte,
  lt: high.lt,
  since: Math.max(low.since, high.since),
  weight: low.weight + high.weight,
});

/** Joining a large gap with each new bit would take it from every reader who is a little behind. */
const joinsWell = (low: Gap | undefined, high: Gap | undefined): boolean =>
  !!low &&
  low.lt === high?.gte &&
  Math.max(low.weight, high.weight) <= Math.min(low.weight, high.weight) * JOINED_RATIO;

/**
 * Stretches of one tree's keys that are known to hold only deleted entries. Taking the first record again and again, as
 * a queue's consumer does, would otherwise walk over all the earlier deletions each time.
 */
export class Gaps {
  /** In key order. */
  #gaps: Gap[];

  constructor(gaps: Gap[] = []) {
    this.#gaps = gaps;
  }

  /** The first gap that ends above `key`. */
  #reaching(key: ByteString): number {
    return firstNotBelow(this.#gaps.length, (at) => this.#gaps[at].lt <= key);
  }

  /** The first part of a range that has to be read, up to the next gap. Undefined if there is none. */
  firstStretch(range: KeyRange, reverse: boolean, seq: number): KeyRange | undefined {
    const gaps = this.#gaps;
    let { gte, lt } = range;
    const first = reverse ? Math.min(this.#reaching(lt), gaps.length - 1) : this.#reaching(gte);
    for (let at = first; at >= 0 && at < gaps.length && gte < lt; at += reverse ? -1 : 1) {
      const gap = gaps[at];
      if (reverse ? gap.lt <= gte : gap.gte >= lt) break;
      if (gap.since > seq || gap.gte >= lt) continue;
      if (reverse ? gap.lt < lt : gap.gte > gte) return reverse ? { gte: gap.lt, lt } : { gte, lt: gap.gte };
      if (reverse) lt = gap.gte;
      else gte = gap.lt;
    }
    return gte < lt ? { gte, lt } : undefined;
  }

  /** Every later write must pass through `filled`. Gives false if the range meets a gap that is known. */
  found({ gte, lt }: KeyRange, weight: number, since: number): boolean {
    const gaps = this.#gaps;
    let at = this.#reaching(gte);
    if (gte >= lt) return true;
    if (at < gaps.length && gaps[at].gte < lt) return false;
    gaps.splice(at, 0, { gte, lt, since, weight: Math.max(weight, 1) });
    while (joinsWell(gaps[at - 1], gaps[at]) || joinsWell(gaps[at], gaps[at + 1])) {
      if (joinsWell(gaps[at - 1], gaps[at])) at--;
      gaps.splice(at, 2, joined(gaps[at], gaps[at + 1]));
    }
    this.#bound();
    return true;
  }

  filled(key: ByteString): void {
    const at = this.#reaching(key);
    const gap = this.#gaps[at];
    if (!gap || gap.gte > key) return;
    const parts = [
      { ...gap, lt: key },
      { ...gap, gte: justAfter(key) },
    ];
    this.#gaps.splice(at, 1, ...parts.filter(({ gte, lt }) => gte < lt));
    this.#bound();
  }

  /** Joins all that touch, and keeps the heaviest. */
  #bound(): void {
    if (this.#gaps.length <= MOST_GAPS) return;
    const fewer: Gap[] = [];
    for (const gap of this.#gaps) {
      if (fewer.at(-1)?.lt === gap.gte) fewer[fewer.length - 1] = joined(fewer[fewer.length - 1], gap);
      else fewer.push(gap);
    }
    const kept = new Set(fewer.toSorted((a, b) => b.weight - a.weight).slice(0, MOST_GAPS / 2));
    this.#gaps = fewer.filter((gap) => kept.has(gap));
  }

  /** A copy with what holds for a reader at `seq`. */
  at(seq: number): Gaps {
    return new Gaps(this.#gaps.filter(({ since }) => since <= seq));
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
