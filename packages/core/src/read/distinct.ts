import { ALL_KEYS, afterPrefix, type ByteString, type KeyRange, leadingTuple } from '@slicedb/encoding';
import type { Scanner } from '../backend/pages.ts';
import type { TreeId } from '../format/trees.ts';
import { type Task, wait } from '../task.ts';

/**
 * Appends the next few distinct secondary keys of an index to `keys`, and returns the rest of the range, if any. That
 * rest begins past the last key's remaining entries.
 */
export function* nextDistinctKeys(
  scanner: Scanner,
  tree: TreeId,
  range: KeyRange,
  keys: ByteString[],
): Task<KeyRange | undefined> {
  const { entries, last } = yield* wait(scanner.scan(tree, range, { limit: 64 }));
  for (const entry of entries) {
    const key = leadingTuple(entry.key);
    if (key !== keys.at(-1)) keys.push(key);
  }
  return last ? undefined : { gte: afterPrefix(keys[keys.length - 1]), lt: range.lt };
}

export function* distinctKeys(scanner: Scanner, tree: TreeId): Task<ByteString[]> {
  const keys: ByteString[] = [];
  for (let range: KeyRange | undefined = ALL_KEYS; range; ) range = yield* nextDistinctKeys(scanner, tree, range, keys);
  return keys;
}
