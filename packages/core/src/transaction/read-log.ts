import { type ByteString, justAfter, type KeyRange } from '@slicedb/encoding';
import type { ReadSet } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';

const MAX_READS = 2 ** 17;

/**
 * A transaction's read set. Beyond a limit it keeps only one covering range for each tree, which bounds its memory but
 * may cause more conflicts.
 */
export class ReadLog implements ReadSet {
  points: ReadSet['points'] = [];
  ranges: ReadSet['ranges'] = [];

  addPoint(tree: TreeId, key: ByteString, bucket: number): void {
    if (this.points.push({ tree, key, bucket }) > MAX_READS) this.#keepSpans();
  }

  addRange(tree: TreeId, range: KeyRange, bucket: number | undefined): void {
    if (this.ranges.push({ tree, range, bucket }) > MAX_READS) this.#keepSpans();
  }

  #keepSpans(): void {
    this.ranges = spansOf(this).ranges;
    this.points = [];
  }
}

/** Returns one range for each tree, which covers all the reads of that tree. */
export function spansOf({ points, ranges }: ReadSet): ReadSet {
  const spans = new Map<TreeId, KeyRange>();
  const cover = (tree: TreeId, gte: ByteString, lt: ByteString): void => {
    const span = spans.get(tree);
    if (!span) spans.set(tree, { gte, lt });
    if (span && gte < span.gte) span.gte = gte;
    if (span && lt > span.lt) span.lt = lt;
  };
  // For point reads, `lt` first holds the highest key itself, which avoids building a successor string for each key.
  // The second loop makes that bound exclusive.
  for (const { tree, key } of points) cover(tree, key, key);
  for (const span of spans.values()) span.lt = justAfter(span.lt);
  for (const { tree, range } of ranges) cover(tree, range.gte, range.lt);
  return { points: [], ranges: Array.from(spans, ([tree, range]) => ({ tree, range, bucket: undefined })) };
}
