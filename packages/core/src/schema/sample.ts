import { ALL_KEYS, rangeBeyond } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import type { Access } from '../read/access.ts';
import { type Task, wait } from '../task.ts';

const EACH_END = 128;

/** Returns entries from both ends of a tree. They are used to check that a user's callback matches the stored data. */
export function* sample(access: Access, tree: TreeId): Task<StoredEntry[]> {
  const { entries, last } = yield* wait(access.scan(tree, ALL_KEYS, { limit: EACH_END }));
  if (last) return entries;
  const rest = rangeBeyond(ALL_KEYS, entries[entries.length - 1].key);
  return [...entries, ...(yield* wait(access.scan(tree, rest, { limit: EACH_END, reverse: true }))).entries];
}
