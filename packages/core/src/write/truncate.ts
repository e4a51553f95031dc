import type { Backend } from '../backend.ts';
import { treesOf } from '../catalog/records.ts';
import type { Table } from '../catalog/table.ts';
import { withNewTrees } from '../catalog/trees.ts';
import { distinctKeys } from '../read/distinct.ts';
import type { Task } from '../task.ts';
import type { Draft } from '../transaction/draft.ts';
import { childIndexes, Deletion } from './deletion.ts';

/** Swaps in empty trees, so the cost does not grow with the records, but only with what refers to them. */
export function* truncate(draft: Draft, table: Table, backend: Backend): Task<number> {
  const count = yield* draft.size(table.tree);
  if (count === 0) return 0;

  draft.dropTrees(treesOf(table.record));
  draft.saveRecord(yield* withNewTrees(backend, table.record));

  const deletion = new Deletion(draft);
  for (const index of yield* childIndexes(draft, table)) {
    for (const key of yield* distinctKeys(draft, index.tree)) deletion.parentGone(index, key);
  }
  yield* deletion.applyRules();
  return count;
}
