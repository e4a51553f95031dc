import type { Backend } from '../backend/backend.ts';
import type { Table } from '../catalog/table.ts';
import { withNewTrees } from '../catalog/trees.ts';
import { treesOf } from '../format/catalog-records.ts';
import { distinctKeys } from '../read/distinct.ts';
import type { Task } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { childIndexes, Deletion } from './deletion.ts';

/**
 * Replaces the database's trees with empty ones, so its records are not deleted one by one. Only the child records that
 * refer to them are visited, to apply the foreign keys' delete rules.
 */
export function* truncate(txnBuffer: TransactionBuffer, table: Table, backend: Backend): Task<number> {
  const count = yield* txnBuffer.size(table.tree);
  if (count === 0) return 0;

  txnBuffer.dropTrees(treesOf(table.record));
  txnBuffer.saveRecord(yield* withNewTrees(backend, table.record));

  const deletion = new Deletion(txnBuffer);
  for (const index of yield* childIndexes(txnBuffer, table)) {
    for (const key of yield* distinctKeys(txnBuffer, index.tree)) deletion.addDeletedParent(index, key);
  }
  yield* deletion.applyRules();
  return count;
}
