import type { ByteString } from '@slicedb/encoding';
import { invalid, leadingTuple, show } from '@slicedb/encoding';
import type { CursorPutOptions, Part } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { Index } from '../catalog/secondary-index.ts';
import { Table } from '../catalog/table.ts';
import type { Task } from '../task.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { deleteRecords, placeOfRecord } from './deletion.ts';
import { storeRecord } from './indexing.ts';
import { checkPart, replacePart } from './partial.ts';
import { insertDuplicate } from './put.ts';

export interface CursorPut {
  bytes: Buffer;
  where: 'current' | 'before' | 'after';
  part: Part | undefined;
}

export function writableTable(space: Keyspace): Table {
  if (space instanceof Table) return space;
  throw invalid(`Nothing can be put into the ${space.label}. Put the record into the database, and the index follows.`);
}

export function prepareCursorPut(table: Table, value: unknown, options?: CursorPutOptions): CursorPut {
  const where = options?.where ?? 'current';
  const { duplicates } = table.record;
  if (!['current', 'before', 'after'].includes(where)) {
    throw invalid(`A cursor puts 'current', 'before' or 'after', and not ${show(where)}.`);
  }
  if (where !== 'current' && duplicates !== 'unsorted') {
    throw invalid(`The ${table.label} has no unsorted duplicates, so a cursor cannot put ${where} one.`);
  }
  const part = checkPart(table, options?.partial);
  const bytes = table.values.encode(value);
  return { bytes: part ? bytes : table.fit(bytes), where, part };
}

/** Writes at or beside the cursor's entry, and returns the cursor's new position. */
export function* putAt(
  txnBuffer: TransactionBuffer,
  table: Table,
  entry: StoredEntry,
  request: CursorPut,
): Task<ByteString> {
  const { where, part } = request;
  const place = { key: leadingTuple(entry.key), bucket: entry.bucket };
  const old = where === 'current' ? table.valueOf(entry) : undefined;
  const bytes = part ? replacePart(table, old, request.bytes, part) : request.bytes;
  if (where !== 'current') return yield* insertDuplicate(txnBuffer, table, place, entry.key, where, bytes);

  const { duplicates } = table.record;
  txnBuffer.includeShape(table.values.shapeOf(bytes));
  if (duplicates === undefined) yield* storeRecord(txnBuffer, table, place, bytes);
  else if (duplicates === 'unsorted') txnBuffer.set(table.tree, entry.key, entry.bucket, bytes);
  else if (!old?.equals(bytes)) {
    throw invalid(`In ${table.label}, a sorted duplicate cannot change. Delete it, and put the new value.`);
  }
  return entry.key;
}

export function* deleteAt(txnBuffer: TransactionBuffer, space: Keyspace, entry: StoredEntry): Task<void> {
  if (space instanceof Index) yield* deleteRecords(txnBuffer, space.table, [placeOfRecord(entry)]);
  else if (space.repeats) txnBuffer.set(space.tree, entry.key, entry.bucket, undefined);
  else yield* deleteRecords(txnBuffer, writableTable(space), [entry]);
}
