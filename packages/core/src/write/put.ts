import {
  afterPrefix,
  type ByteString,
  decodeTuple,
  invalid,
  justAfter,
  type KeyRange,
  NO_BYTES,
  positionBetween,
  toByteString,
  withPrefix,
} from '@slicedb/encoding';
import type { Part, PutOptions } from '../api/options.ts';
import { readOne } from '../backend/pages.ts';
import type { Table } from '../catalog/table.ts';
import { type MaybePromise, type Task, wait } from '../task.ts';
import { useRecordNumber } from '../transaction/record-numbers.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { type Place, storeRecord } from './indexing.ts';
import { checkPart, replacePart } from './partial.ts';
import { duplicateExists, keyExists } from './refusals.ts';

/** A put that was validated and encoded at the call, so that the caller may change its arguments afterwards. */
export interface Put {
  bytes: Buffer;
  noOverwrite: boolean;
  part: Part | undefined;
}

export function preparePut(table: Table, value: unknown, options?: PutOptions): Put {
  const part = checkPart(table, options?.partial);
  if (options?.noDupData && table.record.duplicates !== 'sorted') {
    throw invalid(`The ${table.label} has no sorted duplicates, so noDupData does not apply.`);
  }
  if (part && table.repeats) throw invalid(`The ${table.label} has duplicates, so a partial put needs a cursor.`);
  const bytes = table.values.encode(value);
  return { bytes: part ? bytes : table.fit(bytes), noOverwrite: options?.noOverwrite === true, part };
}

/**
 * Runs a write while holding a reference to its value's shape (see `SHAPES_TREE`). A shape that is not stored yet would
 * otherwise be forgotten before the write commits.
 */
export function retainingShape<T>(table: Table, bytes: Buffer, write: () => MaybePromise<T>): MaybePromise<T> {
  const shape = table.values.shapeOf(bytes);
  if (shape?.state !== 'new') return write();
  shape.retain();
  let written: MaybePromise<T> | undefined;
  try {
    written = write();
    return written;
  } finally {
    // The release is not chained into the result, since an extra tick could let a later write resolve before this one.
    const release = (): void => shape.release();
    Promise.resolve(written).then(release, release);
  }
}

export function* put(txnBuffer: TransactionBuffer, table: Table, key: ByteString, request: Put): Task<void> {
  const place = { key, bucket: table.bucketOf(key) };
  if (table.repeats) return yield* putDuplicate(txnBuffer, table, place, request);
  const { bytes, noOverwrite, part } = request;
  const old = noOverwrite || part ? yield* wait(txnBuffer.get(table.tree, key, place.bucket)) : undefined;
  if (old && noOverwrite) throw keyExists(table, key);
  yield* storeRecord(txnBuffer, table, place, part ? replacePart(table, old, bytes, part) : bytes);
  if (table.numbered) useRecordNumber(txnBuffer, table, Number(decodeTuple(key)));
}

function* putDuplicate(
  txnBuffer: TransactionBuffer,
  table: Table,
  place: Place,
  { bytes, noOverwrite }: Put,
): Task<void> {
  const { key, bucket } = place;
  if (noOverwrite && (yield* readOne(txnBuffer, table.tree, withPrefix(key), bucket))) throw keyExists(table, key);
  if (table.record.duplicates === 'unsorted') {
    const last = yield* nearestDuplicate(txnBuffer, table, withPrefix(key), bucket, true);
    insertBetween(txnBuffer, table, place, [last, undefined], bytes);
    return;
  }
  const entryKey = key + toByteString(bytes);
  if (yield* wait(txnBuffer.get(table.tree, entryKey, bucket))) throw duplicateExists(table, key);
  txnBuffer.set(table.tree, entryKey, bucket, NO_BYTES);
}

/**
 * Returns the first or last stored key in a range of unsorted duplicates. A deleted duplicate counts if a cursor is
 * still on it, so that a new duplicate does not take its key.
 */
function* nearestDuplicate(
  txnBuffer: TransactionBuffer,
  table: Table,
  range: KeyRange,
  bucket: number,
  last: boolean,
): Task<ByteString | undefined> {
  let nearest = (yield* readOne(txnBuffer, table.tree, range, bucket, last))?.key;
  for (const { position, databaseId } of txnBuffer.cursors ?? []) {
    if (databaseId !== table.record.id || position === undefined || position < range.gte || position >= range.lt)
      continue;
    if (nearest === undefined || (last ? position > nearest : position < nearest)) nearest = position;
  }
  return nearest;
}

type Neighbours = [before: ByteString | undefined, after: ByteString | undefined];

function insertBetween(
  txnBuffer: TransactionBuffer,
  table: Table,
  place: Place,
  neighbours: Neighbours,
  bytes: Buffer,
): ByteString {
  const [low, high] = neighbours.map((entryKey) => entryKey?.slice(place.key.length));
  const entryKey = place.key + positionBetween(low, high, table.record.era);
  txnBuffer.includeShape(table.values.shapeOf(bytes));
  txnBuffer.set(table.tree, entryKey, place.bucket, bytes);
  return entryKey;
}

/** Inserts an unsorted duplicate directly before or after the one at `beside`, and returns its stored key. */
export function* insertDuplicate(
  txnBuffer: TransactionBuffer,
  table: Table,
  place: Place,
  beside: ByteString,
  where: 'before' | 'after',
  bytes: Buffer,
): Task<ByteString> {
  const before = where === 'before';
  const side = before ? { gte: place.key, lt: beside } : { gte: justAfter(beside), lt: afterPrefix(place.key) };
  const neighbour = yield* nearestDuplicate(txnBuffer, table, side, place.bucket, before);
  return insertBetween(txnBuffer, table, place, before ? [neighbour, beside] : [beside, neighbour], bytes);
}
