// Scans in a transaction, by merging its own writes with the entries of its view.
import { isLive, justAfter, type KeyRange, type TreeEntry } from '@slicedb/encoding';
import type { Page, ScanOptions, StoredEntry, View } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import { MIN_TOMBSTONES, rangeAfter, rangeBefore } from '../read/tombstone-skip-cache.ts';
import { type Task, wait } from '../task.ts';
import type { WriteSet } from './write-set.ts';

const LARGEST_PAGE = 1024;

/** Returns the part of `range` that a page has covered completely. */
export function covered(range: KeyRange, page: { entries: TreeEntry[]; last: boolean }, reverse?: boolean): KeyRange {
  if (page.last) return range;
  const { key } = page.entries[page.entries.length - 1];
  return reverse ? { gte: key, lt: range.lt } : { gte: range.gte, lt: justAfter(key) };
}

/**
 * Merges the transaction's own writes into stored entries. Both lists are in scan order. `own` is complete only within
 * the range `merged`, so stored entries beyond that range are left out.
 */
function mergeOwnWrites(stored: StoredEntry[], own: TreeEntry[], merged: KeyRange, reverse: boolean): StoredEntry[] {
  const entries: StoredEntry[] = [];
  let at = 0;
  for (const write of own) {
    while (at < stored.length && (reverse ? stored[at].key > write.key : stored[at].key < write.key))
      entries.push(stored[at++]);
    if (stored[at]?.key === write.key) at++;
    if (isLive(write)) entries.push(write);
  }
  for (; at < stored.length && (reverse ? stored[at].key >= merged.gte : stored[at].key < merged.lt); at++)
    entries.push(stored[at]);
  return entries;
}

export function* scanWithWrites(
  view: View,
  writes: WriteSet,
  tree: TreeId,
  range: KeyRange,
  options: ScanOptions,
): Task<Page> {
  const { reverse = false, bucket } = options;
  /** The range read so far without finding a live entry. `dead` is the number of own deletions in it. */
  let empty: KeyRange | undefined;
  let dead = 0;
  for (let rest = range, limit = options.limit; ; limit = Math.min(limit * 4, Math.max(limit, LARGEST_PAGE))) {
    const skipCache = writes.skipCacheOf(tree);
    const stretch = skipCache ? skipCache.firstRangeToScan(rest, reverse, writes.seq) : rest;
    if (!stretch) return { entries: [], last: true };
    const stored = yield* wait(view.scan(tree, stretch, { limit, reverse, bucket }));
    const storedPart = covered(stretch, stored, reverse);
    const own = writes.read(tree, storedPart, reverse, limit + MIN_TOMBSTONES);
    const merged = covered(storedPart, own, reverse);
    const entries = mergeOwnWrites(stored.entries, own.entries, merged, reverse);
    const endsStretch = stored.last && own.last;
    rest = rangeAfter(rest, merged, reverse);

    const start = empty ?? merged;
    empty = reverse ? { gte: merged.gte, lt: start.lt } : { gte: start.gte, lt: merged.lt };
    dead += own.entries.length;
    if (entries.length === 0 && !endsStretch && rest.gte < rest.lt) continue;
    const first = entries[0]?.key;
    const passed =
      first === undefined
        ? dead
        : dead - own.entries.filter(({ key }) => (reverse ? key <= first : key >= first)).length;
    const meetsDeadRange = first === undefined && rest.gte < rest.lt;
    if (passed >= MIN_TOMBSTONES || meetsDeadRange)
      writes.foundDeadRange(tree, rangeBefore(empty, first, reverse), passed);
    if (!meetsDeadRange)
      return { entries: entries.slice(0, options.limit), last: rest.gte >= rest.lt && entries.length <= options.limit };
    empty = undefined;
    dead = 0;
  }
}
