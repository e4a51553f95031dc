// Checks the foreign keys of an import or a salvage once all records are stored, without the user's code.
import {
  ALL_KEYS,
  type ByteString,
  DbError,
  decodeTuple,
  invalid,
  leadingTuple,
  showKey,
  withPrefix,
} from '@slicedb/encoding';
import { Pages, readOne } from '../backend/pages.ts';
import { type Index, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { all, run, type Task, wait } from '../task.ts';
import { hasKey } from '../write/indexing.ts';

export function checkCanBeParent(table: Table): void {
  if (table.repeats) throw invalid(`The ${table.label} has duplicates, so it cannot be a parent.`);
}

/**
 * Returns true if the parent has this key. If the parent's slice callback is not available, all slices are searched.
 */
function* isParent(access: Access, parent: Table, key: ByteString): Task<boolean> {
  if (parent.placeable) return yield* hasKey(access, parent, key);
  return (yield* readOne(access, parent.tree, withPrefix(key))) !== undefined;
}

/** Throws if an index entry has no parent. It keeps only one page of the index in memory. */
export function* checkReferences(access: Access, index: Index, parent: Table, signal?: AbortSignal): Task<void> {
  for (const pages = new Pages(access, index.tree, ALL_KEYS); pages.more; signal?.throwIfAborted()) {
    const entries = [...new Map((yield* pages.next()).map((entry) => [leadingTuple(entry.key), entry]))];
    const found = yield* wait(all(entries.map(([key]) => run(isParent(access, parent, key)))));
    if (!found.includes(false)) continue;
    const [key, entry] = entries[found.indexOf(false)];
    throw new DbError(
      'DB_FOREIGN_CONFLICT',
      `By the ${index.label}, the record ${showKey(primaryKeyOf(entry))} refers to ${showKey(key)}, which ` +
        `${parent.label} does not have.`,
      { ...index.subject, key: decodeTuple(key) },
    );
  }
}
