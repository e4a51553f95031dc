// The three deletes that can be of any size. Without a transaction, each starts as an ordinary write, and starts again
// as a job (see bulk-delete.ts) if it turns out to be large.
import { type ByteString, withPrefix } from '@slicedb/encoding';
import type { WriteOptions } from '../api/options.ts';
import type { Selection } from '../read/range.ts';
import type { MaybePromise, Task } from '../task.ts';
import { RunAsJob, type WriteTarget } from '../transaction/autocommit-write.ts';
import { type IndexLocator, TableLocator } from '../transaction/locator.ts';
import type { Store } from '../transaction/store.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { deleteRange } from '../write/delete-range.ts';
import { deleteByIndexKey, deleteKey, TooManyWrites } from '../write/deletion.ts';
import { deleteAsLoad } from './bulk-delete.ts';

/** The limit during a reslice. A job would have to wait for the reslice, so more is left to ordinary writes. */
const MAX_WRITES = 2 ** 16;

type Ordinary<T> = (txnBuffer: TransactionBuffer, maxWrites: number | undefined) => Task<T>;

function* orAsJob<T>(ordinary: Task<T>, job: () => Promise<T>): Task<T> {
  try {
    return yield* ordinary;
  } catch (error) {
    throw error instanceof TooManyWrites ? new RunAsJob(job) : error;
  }
}

function write<T>(
  store: Store,
  options: WriteOptions | undefined,
  target: WriteTarget,
  ordinary: Ordinary<T>,
  job: () => Promise<T>,
): MaybePromise<T> {
  const { backend } = store;
  if (options?.txn !== undefined || !backend.capabilities.hasOnlineJobs)
    return store.write(options, target, (txnBuffer) => ordinary(txnBuffer, undefined));
  return store.write(options, target, (txnBuffer) =>
    orAsJob(ordinary(txnBuffer, backend.largeCommit ?? MAX_WRITES), job),
  );
}

export function deleteOne(locator: TableLocator, key: ByteString, options?: WriteOptions): MaybePromise<boolean> {
  const { record } = locator.known;
  // In key order, a delete that may cascade must not hold up the other writes of its batch.
  const isSmall = locator.store.writeOrder === 'database' || record.children.length === 0;
  return write(
    locator.store,
    options,
    { database: record.name, key, isSmall },
    (txnBuffer, maxWrites) => locator.with(txnBuffer, (_, table) => deleteKey(txnBuffer, table, key, maxWrites)),
    async () =>
      (await deleteAsLoad(locator, { locator, range: withPrefix(key), bucketIn: (table) => table.bucketOf(key) })) > 0,
  );
}

export function deleteSelected(
  locator: TableLocator,
  selection: Selection,
  options: WriteOptions,
): MaybePromise<number> {
  const { range, prefix } = selection;
  return write(
    locator.store,
    options,
    { database: locator.known.record.name, range },
    (txnBuffer, maxWrites) =>
      locator.with(txnBuffer, (_, table) => deleteRange(txnBuffer, table, selection, maxWrites)),
    () =>
      deleteAsLoad(locator, {
        locator,
        range,
        bucketIn: (table) => (prefix === undefined ? undefined : table.bucketOfPrefix(prefix)),
      }),
  );
}

export function deleteListed(locator: IndexLocator, key: ByteString, options?: WriteOptions): MaybePromise<boolean> {
  const { store, known } = locator;
  const bulk = { locator, range: withPrefix(key), bucketIn: () => known.bucketOf(key) };
  return write(
    store,
    options,
    { database: known.table.record.name, index: known.record.name, key },
    (txnBuffer, maxWrites) => locator.with(txnBuffer, (_, index) => deleteByIndexKey(txnBuffer, index, key, maxWrites)),
    async () => (await deleteAsLoad(new TableLocator(store, known.table), bulk)) > 0,
  );
}
