import { type ByteString, invalid } from '@slicedb/encoding';
import type { Table } from '../catalog/table.ts';
import { ignore, type Task, wait } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { preparePut, put } from './put.ts';

function checkIsNoPromise(table: Table, result: unknown): void {
  if (typeof result !== 'object' || result === null || !('then' in result) || typeof result.then !== 'function') return;
  Promise.resolve(result).catch(ignore);
  throw invalid(
    `In ${table.label}, the function of update() must give the new value, not a promise. To await, use transaction().`,
    table.subject,
  );
}

/** Applies `change` to a record, and returns the resulting value as a read would decode it. */
export function* update(
  txnBuffer: TransactionBuffer,
  table: Table,
  key: ByteString,
  change: (old: unknown) => unknown,
): Task<unknown> {
  const old = yield* wait(txnBuffer.get(table.tree, key, table.bucketOf(key)));
  const changed = change(old && table.values.decode(old));
  if (changed === undefined) return old && table.values.decode(old);
  checkIsNoPromise(table, changed);
  const request = preparePut(table, changed);
  txnBuffer.includeShape(table.values.shapeOf(request.bytes));
  yield* put(txnBuffer, table, key, request);
  return table.values.decode(request.bytes);
}
