import { type ByteString, compareKeys } from '@slicedb/encoding';

/** An entry without a value is a tombstone. */
export interface RawEntry {
  key: ByteString;
  value: Buffer | undefined;
  bucket: number;
}

export interface RawPage {
  entries: RawEntry[];
  last: boolean;
}

/**
 * Merges pages of the same key range. A page that is not `last` may have more keys after its final one, so the result
 * stops at the earliest such final key. If several pages have a key, the page that comes first in `pages` wins.
 */
export function mergePages(pages: RawPage[], limit: number, reverse: boolean): RawPage {
  if (pages.length === 1) return pages[0];
  const order = (a: RawEntry, b: RawEntry): number => (reverse ? compareKeys(b.key, a.key) : compareKeys(a.key, b.key));
  const [reach] = pages.flatMap(({ entries, last }) => (last ? [] : entries.slice(-1))).sort(order);
  const merged = pages
    .flatMap(({ entries }) => entries)
    .sort(order)
    .filter((entry, i, sorted) => entry.key !== sorted[i - 1]?.key && (!reach || order(entry, reach) <= 0));
  return { entries: merged.slice(0, limit), last: !reach && merged.length <= limit };
}
