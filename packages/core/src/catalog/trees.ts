import type { Backend } from '../backend/backend.ts';
import type { DatabaseRecord, IndexRecord } from '../format/catalog-records.ts';
import { isRangeTree, type TreeId } from '../format/trees.ts';
import { type Task, wait } from '../task.ts';

export function* newTree(backend: Backend, readByRanges: boolean): Task<TreeId> {
  return (yield* wait(backend.allocateTree())) + (readByRanges ? 1 : 0);
}

/** Returns the catalog record with new, empty trees for the database and each index, with ids in that order. */
export function* withNewTrees(backend: Backend, record: DatabaseRecord): Task<DatabaseRecord> {
  const tree = yield* newTree(backend, isRangeTree(record.tree));
  const indexes: IndexRecord[] = [];
  for (const index of record.indexes) indexes.push({ ...index, tree: yield* newTree(backend, true) });
  return { ...record, tree, indexes };
}
