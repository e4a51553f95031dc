import { invalid, openEnded, show } from '@slicedb/encoding';
import type { Range } from '../api/options.ts';
import type { Table } from '../catalog/table.ts';
import { pagesOf, type Selection, select } from '../read/range.ts';
import type { Task } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { warnOnce } from '../warning.ts';
import { Deletion } from './deletion.ts';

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
export function* deleteRange(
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
