// Turns the tree and key of a conflict into the names that the user knows.
import { DbError, decodeTuple, type Subject, show, showKey } from '@slicedb/encoding';
import { type ChangedKey, Conflict } from '../backend/backend.ts';
import { CATALOG_TREE, COUNTERS_TREE } from '../format/trees.ts';
import { run, type Task, wait } from '../task.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

type Description = [what: string, subject: Subject];

function* describe(txnBuffer: TransactionBuffer, { tree, key }: ChangedKey): Task<Description | undefined> {
  if (tree === CATALOG_TREE && key !== undefined) {
    const database = String(decodeTuple(key));
    return [`the definition or the whole contents of database ${show(database)}`, { database }];
  }
  for (const name of txnBuffer.databases) {
    const table = yield* wait(txnBuffer.findTable(name));
    if (!table) continue;
    if (tree === COUNTERS_TREE && key !== undefined && decodeTuple(key) === table.record.id)
      return [`the last record number of ${table.label}`, table.subject];
    const space = [table, ...table.indexes].find((candidate) => candidate.tree === tree);
    if (!space) continue;
    if (key === undefined) return [`records of ${space.label}`, space.subject];
    return [`the key ${showKey(key)} of ${space.label}`, space.keys.subjectOf(key)];
  }
  return undefined;
}

/** If `error` is a conflict, returns an error that names what has changed. The buffer's view must still be open. */
export async function explainConflict(error: unknown, txnBuffer: TransactionBuffer): Promise<unknown> {
  if (!(error instanceof Conflict)) return error;
  try {
    const changed = await error.locate();
    const description = changed && (await run(describe(txnBuffer, changed)));
    if (!description) return error;
    const [what, subject] = description;
    const message = `Another commit changed ${what}, which this transaction read. Run the transaction again.`;
    return new DbError('DB_LOCK_DEADLOCK', message, subject);
  } catch {
    // The conflict is still the reason why the commit failed, and the retry will meet any lasting failure.
    return error;
  }
}
