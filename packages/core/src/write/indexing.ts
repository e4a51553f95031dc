// Writes a record together with its index entries, and checks unique and foreign keys.

import { type ByteString, withPrefix } from '@slicedb/encoding';
import { readOne } from '../backend/pages.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { StoredValue } from '../catalog/stored-value.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { type Task, wait } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { noParent, notUnique } from './refusals.ts';

/** A record's stored key and its bucket. */
export interface Place {
  key: ByteString;
  bucket: number;
}

let latest = { bucket: 0, value: Buffer.alloc(2) };

/** Returns the value of an index entry, which is the record's bucket. All entries of one record share the buffer. */
function entryValue(bucket: number): Buffer {
  if (latest.bucket !== bucket) {
    latest = { bucket, value: Buffer.allocUnsafe(2) };
    latest.value.writeUInt16LE(bucket);
  }
  return latest.value;
}

function setEntry(txnBuffer: TransactionBuffer, index: Index, key: ByteString, record: Place, present: boolean): void {
  const value = present ? entryValue(record.bucket) : undefined;
  txnBuffer.set(index.tree, key + record.key, index.bucketOf(key) ?? record.bucket, value);
}

export function* hasKey(access: Access, table: Table, key: ByteString): Task<boolean> {
  if (!table.keys.couldHold(key)) return false;
  return (yield* wait(access.get(table.tree, key, table.bucketOf(key)))) !== undefined;
}

export function* addEntry(txnBuffer: TransactionBuffer, index: Index, key: ByteString, record: Place): Task<void> {
  const { unique, foreign } = index.record;
  if (foreign && !(yield* hasKey(txnBuffer, yield* txnBuffer.table(foreign.parent), key))) throw noParent(index, key);
  if (unique && (yield* readOne(txnBuffer, index.tree, withPrefix(key), index.bucketOf(key))))
    throw notUnique(index, key);
  setEntry(txnBuffer, index, key, record, true);
}

/**
 * Starts the reads that `addEntry` may need, so that they share a round trip with the read of the old record. The view
 * caches the results.
 */
function prefetchConstraintReads(
  { view, catalog }: TransactionBuffer,
  table: Table,
  value: StoredValue,
  primaryKey: ByteString,
): unknown[] {
  const reads: unknown[] = [];
  try {
    for (const index of table.indexes) {
      const { field, foreign, unique } = index.record;
      // Indexes with a key creator function are skipped, so that the user's code is not called an extra time.
      if (field === undefined || !(foreign || unique)) continue;
      const parent = foreign && catalog.cached(foreign.parent, view.catalogVersion);
      for (const key of index.keysOf(value, primaryKey)) {
        if (parent?.keys.couldHold(key)) reads.push(view.get(parent.tree, key, parent.bucketOf(key)));
        if (unique) reads.push(view.scan(index.tree, withPrefix(key), { limit: 1, bucket: index.bucketOf(key) }));
      }
    }
  } catch {
    // If the error matters, the write itself will meet it and report it.
  }
  return reads;
}

export const without = (keys: ByteString[], others: ByteString[]): ByteString[] => {
  if (others.length < 8) return keys.filter((key) => !others.includes(key));
  const excluded = new Set(others);
  return keys.filter((key) => !excluded.has(key));
};

/**
 * Writes a record of a database without duplicates, and its index entries. An update normally skips immutable indexes.
 * `nullifying` updates them too, because a foreign key's nullify rule does change the index key.
 */
export function* storeRecord(
  txnBuffer: TransactionBuffer,
  table: Table,
  record: Place,
  bytes: Buffer,
  nullifying = false,
): Task<void> {
  const { key, bucket } = record;
  txnBuffer.touch(table, record, bytes);
  txnBuffer.includeShape(table.values.shapeOf(bytes));
  if (table.indexes.length === 0) return txnBuffer.set(table.tree, key, bucket, bytes);

  const value = table.stored(bytes);
  const reading = txnBuffer.get(table.tree, key, bucket);
  if (reading instanceof Promise)
    yield Promise.allSettled([reading, ...prefetchConstraintReads(txnBuffer, table, value, key)]);
  const oldBytes = yield* wait(reading);
  const old = oldBytes && table.stored(oldBytes);
  const changes = table.indexes
    .filter((index) => !(old && ((index.record.immutable && !nullifying) || index.hasSameField(old, value))))
    .map((index) => ({ index, after: index.keysOf(value, key), before: old ? index.keysOf(old, key) : [] }));

  // The record is written before its index entries, so that it can be its own parent.
  txnBuffer.set(table.tree, key, bucket, bytes);
  for (const { index, before, after } of changes) {
    for (const gone of without(before, after)) setEntry(txnBuffer, index, gone, record, false);
    for (const added of without(after, before)) yield* addEntry(txnBuffer, index, added, record);
  }
}

/** Removes a record and its own index entries, except those in `skipped`. It applies no foreign key rules. */
export function removeRecord(
  txnBuffer: TransactionBuffer,
  table: Table,
  record: Place,
  bytes: Buffer,
  skipped?: Index,
): void {
  txnBuffer.touch(table, record);
  txnBuffer.set(table.tree, record.key, record.bucket, undefined);
  if (table.indexes.length === 0) return;
  const value = table.stored(bytes);
  for (const index of table.indexes) {
    if (index.tree === skipped?.tree) continue;
    for (const key of index.keysOf(value, record.key)) setEntry(txnBuffer, index, key, record, false);
  }
}
