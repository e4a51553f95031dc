import { ALL_KEYS, afterPrefix, type ByteString, leadingTuple } from '@slicedb/encoding';
import type { Scanner } from '../backend/pages.ts';
import type { TreeId } from '../format/trees.ts';
import { type Task, wait } from '../task.ts';

/** Returns the distinct secondary keys of an index. It seeks past a key's remaining entries at the end of each page. */
export function* distinctKeys(scanner: Scanner, tree: TreeId): Task<ByteString[]> {
  const keys: ByteString[] = [];
  for (let range = ALL_KEYS; ; ) {
    const { entries, last } = yield* wait(scanner.scan(tree, range, { limit: 64 }));
    for (const entry of entries) {
      const key = leadingTuple(entry.key);
      if (key !== keys.at(-1)) keys.push(key);
    }
    if (last) return keys;
    range = { gte: afterPrefix(keys[keys.length - 1]), lt: ALL_KEYS.lt };
  }
}
