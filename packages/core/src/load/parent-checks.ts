// Checks a foreign key that is not in force yet, on a snapshot and then on the changes since.
import { ALL_KEYS, type ByteString, type KeyRange, withPrefix } from '@slicedb/encoding';
import { readOne, type Scanner } from '../backend/pages.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { nextDistinctKeys } from '../read/distinct.ts';
import { all, type MaybePromise, run, type Task, wait } from '../task.ts';
import { hasKey } from '../write/indexing.ts';
import { noParent } from '../write/refusals.ts';
import type { Round } from './catch-up.ts';

/** This many look-ups are started together, so that they can share round trips. */
const CHECKS_AT_ONCE = 1024;

/** Throws unless the parent has all these secondary keys. */
export function* checkParents(access: Access, index: Index, parent: Table, keys: ByteString[]): Task<void> {
  const found = yield* wait(all(keys.map((key) => run(hasKey(access, parent, key)))));
  if (found.includes(false)) throw noParent(index, keys[found.indexOf(false)]);
  yield* wait(access.yieldIfDue(keys.length));
}

export function* checkAllParents(access: Access, index: Index, parent: Table): Task<void> {
  const keys: ByteString[] = [];
  for (let range: KeyRange | undefined = ALL_KEYS; range; ) {
    range = yield* nextDistinctKeys(access, index.tree, range, keys);
    if (!range || keys.length >= CHECKS_AT_ONCE) yield* checkParents(access, index, parent, keys.splice(0));
  }
}

/** Throws if a parent that was deleted in this round still has an entry in the index, which `entries` reads. */
export async function checkDeletedParents({ after, changed }: Round, index: Index, entries: Scanner): Promise<void> {
  for await (const deleted of changed('deletes')) {
    const stored = await all(deleted.map(({ tree, key, bucket }) => after.get(tree, key, bucket)));
    const gone = deleted.filter((_, i) => !stored[i]).map(({ key }) => key);
    const firstChild = (key: ByteString): MaybePromise<unknown> =>
      run(readOne(entries, index.tree, withPrefix(key), index.bucketOf(key)));
    const orphaned = (await all(gone.map(firstChild))).findIndex((child) => child !== undefined);
    if (orphaned >= 0) throw noParent(index, gone[orphaned]);
  }
}
