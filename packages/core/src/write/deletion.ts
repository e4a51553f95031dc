// Deletes records in a transaction buffer, and applies the foreign keys' cascade, nullify and abort rules.

import { type ByteString, type KeyRange, leadingTuple, withPrefix } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import { readOne } from '../backend/pages.ts';
import { stepsOf, withField } from '../catalog/field-path.ts';
import { type Index, primaryBucketOf, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { type Access, SEEK_WORK } from '../read/access.ts';
import { duplicatesOf } from '../read/lookup.ts';
import { type Task, wait } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { type Place, removeRecord, storeRecord } from './indexing.ts';
import { stillReferenced } from './refusals.ts';

/** The key of a deleted parent, and an index whose entries may refer to it. */
interface Reference {
  index: Index;
  key: ByteString;
}

export const placeOfRecord = (entry: StoredEntry): Place => ({
  key: primaryKeyOf(entry),
  bucket: primaryBucketOf(entry),
});

export function* childIndexes(access: Access, parent: Table): Task<Index[]> {
  const indexes: Index[] = [];
  for (const child of parent.record.children) {
    const index = (yield* access.table(child.database)).index(child.index);
    if (index) indexes.push(index);
  }
  return indexes;
}

/**
 * The default nullifier of a `{ field }` index. It sets the fields to null, or removes the deleted key from an array.
 */
function clearField(index: Index, value: unknown, key: ByteString): unknown {
  const { field = [], multiple, followsDots } = index.record;
  const clear = (keys: unknown): unknown =>
    multiple && Array.isArray(keys)
      ? keys.filter((other) => other === null || other === undefined || index.keys.encode(other) !== key)
      : null;
  const without = (record: unknown, name: string): unknown =>
    withField(record, (followsDots && stepsOf(record, name)) || [name], clear);
  return [field].flat().reduce(without, value);
}

/** Throws if the index has an entry in this range of deleted parents. */
export function* checkNoChildren(
  txnBuffer: TransactionBuffer,
  index: Index,
  range: KeyRange,
  bucket: number | undefined,
): Task<void> {
  const child = yield* readOne(txnBuffer, index.tree, range, bucket);
  if (!child) return;
  txnBuffer.touch(index.table, placeOfRecord(child), undefined, true);
  const remedy =
    index.record.foreign?.onDelete === 'abort' ? 'Delete those records first.' : 'The nullifier must remove it.';
  throw stillReferenced(index, leadingTuple(child.key), remedy);
}

/** Applies the nullify rule to the record of an index entry whose parent has been deleted. */
export function* nullifyChild(txnBuffer: TransactionBuffer, index: Index, entry: StoredEntry): Task<void> {
  const { table } = index;
  const { nullify } = index.code;
  const hasNullifier = index.record.foreign?.nullifier;
  if (hasNullifier && !nullify) throw index.missing('nullifier', 'associateForeign');
  const key = leadingTuple(entry.key);
  const record = placeOfRecord(entry);
  const value = table.values.decode(yield* wait(index.valueOf(entry, txnBuffer)));
  const changed = hasNullifier
    ? nullify?.(value, index.keys.decode(key), table.keys.decode(record.key))
    : clearField(index, value, key);
  if (changed !== undefined)
    yield* storeRecord(txnBuffer, table, record, table.fit(table.values.encode(changed)), true);
}

/** Thrown when a deletion exceeds its limit on writes. */
export class TooManyWrites extends Error {}

/**
 * One delete and everything that it cascades to. It uses a work list and not recursion, so chains can be of any length.
 */
export class Deletion {
  readonly #txnBuffer: TransactionBuffer;
  readonly #lastWrite: number;
  readonly #references: Reference[] = [];

  constructor(txnBuffer: TransactionBuffer, maxWrites = Number.POSITIVE_INFINITY) {
    this.#txnBuffer = txnBuffer;
    this.#lastWrite = txnBuffer.writes.seq + maxWrites;
  }

  #checkSize(): void {
    if (this.#txnBuffer.writes.seq > this.#lastWrite) throw new TooManyWrites();
  }

  removeDuplicate(table: Table, { key, bucket }: Place): void {
    this.#txnBuffer.set(table.tree, key, bucket, undefined);
    this.#checkSize();
  }

  /** Deletes a record. Returns false if it is already gone, which is how a cycle of cascades ends. */
  *remove(table: Table, record: Place): Task<boolean> {
    const bytes = yield* wait(this.#txnBuffer.get(table.tree, record.key, record.bucket));
    if (!bytes) return false;
    removeRecord(this.#txnBuffer, table, record, bytes);
    this.#checkSize();
    for (const index of yield* childIndexes(this.#txnBuffer, table)) this.addDeletedParent(index, record.key);
    return true;
  }

  /** Deletes the records that an index lists under a key, and returns true if there were any. */
  *removeByIndexKey(index: Index, key: ByteString): Task<boolean> {
    let found = false;
    for (const pages = duplicatesOf(this.#txnBuffer, index, key); pages.more; ) {
      for (const entry of yield* pages.next()) found = (yield* this.remove(index.table, placeOfRecord(entry))) || found;
    }
    return found;
  }

  addDeletedParent(index: Index, key: ByteString): void {
    this.#references.push({ index, key });
  }

  /** Applies cascades first, so that a child which is deleted anyway is not nullified and does not abort the delete. */
  *applyRules(): Task<void> {
    const references = this.#references;
    const ruleOf = ({ index }: Reference): string | undefined => index.record.foreign?.onDelete;
    // Each cascade may append more references, which this loop then visits too.
    for (const reference of references) {
      if (ruleOf(reference) === 'cascade') yield* this.removeByIndexKey(reference.index, reference.key);
    }
    for (const reference of references) {
      if (ruleOf(reference) !== 'nullify') continue;
      for (const pages = duplicatesOf(this.#txnBuffer, reference.index, reference.key); pages.more; ) {
        for (const entry of yield* pages.next()) yield* nullifyChild(this.#txnBuffer, reference.index, entry);
        this.#checkSize();
      }
    }
    for (const reference of references) {
      if (ruleOf(reference) === 'cascade') continue;
      const { index, key } = reference;
      yield* wait(this.#txnBuffer.yieldIfDue(SEEK_WORK));
      yield* checkNoChildren(this.#txnBuffer, index, withPrefix(key), index.bucketOf(key));
    }
  }
}

/** Deletes records of a database without duplicates, and returns true if any existed. */
export function* deleteRecords(
  txnBuffer: TransactionBuffer,
  table: Table,
  records: Place[],
  maxWrites?: number,
): Task<boolean> {
  const deletion = new Deletion(txnBuffer, maxWrites);
  let found = false;
  for (const record of records) found = (yield* deletion.remove(table, record)) || found;
  yield* deletion.applyRules();
  return found;
}

export function* deleteKey(
  txnBuffer: TransactionBuffer,
  table: Table,
  key: ByteString,
  maxWrites?: number,
): Task<boolean> {
  const bucket = table.bucketOf(key);
  if (!table.repeats) return yield* deleteRecords(txnBuffer, table, [{ key, bucket }], maxWrites);
  const deletion = new Deletion(txnBuffer, maxWrites);
  let found = false;
  for (const pages = duplicatesOf(txnBuffer, table, key); pages.more; ) {
    const duplicates = yield* pages.next();
    for (const duplicate of duplicates) deletion.removeDuplicate(table, duplicate);
    found ||= duplicates.length > 0;
  }
  return found;
}

/** Deletes the records that an index lists under a key, and returns true if there were any. */
export function* deleteByIndexKey(
  txnBuffer: TransactionBuffer,
  index: Index,
  key: ByteString,
  maxWrites?: number,
): Task<boolean> {
  const deletion = new Deletion(txnBuffer, maxWrites);
  const found = yield* deletion.removeByIndexKey(index, key);
  yield* deletion.applyRules();
  return found;
}
