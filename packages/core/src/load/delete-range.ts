import { invalid, openEnded, show } from '@slicedb/encoding';
import type { Range } from '../api/options.ts';
import type { Table } from '../catalog/table.ts';
import { pagesOf, type Selection, select } from '../read/range.ts';
import { type Task, wait } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { warnOnce } from '../warning.ts';
import { Deletion, TooManyWrites } from '../write/deletion.ts';
import { canDeleteAsLoad, deleteAsLoad } from './bulk-delete.ts';

/** A range delete with more writes than this starts again as a load, which does not keep its writes in memory. */
const MAX_WRITES = 2 ** 16;

export function selectToDelete(table: Table, given: Range<unknown> | undefined): Selection {
  const selection = select(table, given);
  const { gt, gte, lt, lte } = given ?? {};
  // An empty prefix is refused, because it is more likely a missing tenant id than a request to delete everything.
  const hasPrefix = selection.prefix !== undefined && !isEmptyPrefix(selection.prefix);
  if (hasPrefix || [gt, gte, lt, lte].some((bound) => bound !== undefined)) {
    warnOfBlankBounds(given ?? {}, hasPrefix);
    return selection;
  }
  throw invalid(
    `deleteRange() on ${table.label} needs gt, gte, lt, lte or a prefix that is not empty. truncate() deletes all.`,
    table.subject,
  );
}

/** A bound that is named but blank is probably a missing value, and makes the call delete more than was meant. */
function warnOfBlankBounds(range: Range<unknown>, hasPrefix: boolean): void {
  for (const bound of ['gt', 'gte', 'lt', 'lte', 'prefix'] as const) {
    if (!(bound in range) || (bound === 'prefix' ? hasPrefix : range[bound] !== undefined)) continue;
    warnOnce(
      `deleteRange() was given ${bound}: ${show(range[bound])}, which limits nothing, so it deletes all that its ` +
        `other bounds select. If that is meant, leave ${bound} out.`,
    );
  }
}

const isEmptyPrefix = (prefix: string): boolean => prefix.length === 2 && openEnded(prefix).length === 1;

/** Deletes a range with ordinary writes, and returns the number of records that were in it. */
export function* deleteInTransaction(
  txnBuffer: TransactionBuffer,
  table: Table,
  selection: Selection,
  maxWrites?: number,
): Task<number> {
  const deletion = new Deletion(txnBuffer, maxWrites);
  let count = 0;
  for (const pages = pagesOf(txnBuffer, table, selection); pages.more; ) {
    for (const entry of yield* pages.next()) {
      if (table.repeats) deletion.removeDuplicate(table, entry);
      else yield* deletion.remove(table, entry);
      count++;
    }
  }
  yield* deletion.applyRules();
  return count;
}

/** Returns the autocommit write for a range delete. It keeps its place in the write order even if it runs as a load. */
export function autocommitRangeDelete(
  locator: TableLocator,
  selection: Selection,
): (txnBuffer: TransactionBuffer) => Task<number> {
  let deletedAsLoad: number | undefined;
  return function* (txnBuffer) {
    // The load's commit conflicts with this write's own reads, so this function is called again. The load has already
    // deleted the range, so only its count is returned.
    if (deletedAsLoad !== undefined) return deletedAsLoad;
    const table = yield* locator.in(txnBuffer);
    const mayLoad =
      locator.store.backend.capabilities.deletesRangesAsLoads && (yield* canDeleteAsLoad(txnBuffer, table));
    const start = txnBuffer.savepoint();
    try {
      return yield* deleteInTransaction(txnBuffer, table, selection, mayLoad ? MAX_WRITES : undefined);
    } catch (error) {
      if (!(error instanceof TooManyWrites)) throw error;
    }
    txnBuffer.rollBack(start);
    deletedAsLoad = yield* wait(deleteAsLoad(locator, selection));
    return deletedAsLoad ?? (yield* deleteInTransaction(txnBuffer, table, selection));
  };
}
