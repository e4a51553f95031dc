import { type ByteString, decodeTuple, encodeTuple, toByteString, toBytes } from '@slicedb/encoding';
import type { View } from '../backend/backend.ts';
import { SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { COUNTERS_TREE } from '../format/trees.ts';
import { type Task, wait } from '../task.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

const decodeCounter = (stored: Buffer | undefined): number => (stored ? Number(decodeTuple(toByteString(stored))) : 0);

/** Raises a database's counter. This reads nothing, so it cannot cause a conflict. */
function raiseCounter(txnBuffer: TransactionBuffer, databaseId: number, number: number): void {
  const key = encodeTuple(databaseId);
  if (number <= decodeCounter(txnBuffer.writes.get(COUNTERS_TREE, key)?.value)) return;
  txnBuffer.set(COUNTERS_TREE, key, SYSTEM_BUCKET, toBytes(encodeTuple(number)));
}

export function clearCounter(txnBuffer: TransactionBuffer, databaseId: number): void {
  txnBuffer.set(COUNTERS_TREE, encodeTuple(databaseId), SYSTEM_BUCKET, undefined);
}

/** No database has this id. Its counter holds the highest id of a database or index that has been removed. */
const RETIRED_IDS = 0;
export const RETIRED_IDS_KEY: ByteString = encodeTuple(RETIRED_IDS);

/**
 * Keeps the id of a removed database or index from being given out again after the store is reopened. Another process
 * may still have a handle with that id, which would then read the wrong data.
 */
export function retireId(txnBuffer: TransactionBuffer, id: number): void {
  raiseCounter(txnBuffer, RETIRED_IDS, id);
}

export function* highestRetiredId(view: View): Task<number> {
  return decodeCounter(yield* wait(view.get(COUNTERS_TREE, RETIRED_IDS_KEY, SYSTEM_BUCKET)));
}

/** Marks a record number as used. Call it as the last step of a write, so that a failed write uses no number. */
export function useRecordNumber(txnBuffer: TransactionBuffer, table: Table, number: number): void {
  const { id, type } = table.record;
  raiseCounter(txnBuffer, id, number);
  if (type !== 'queue') return;
  txnBuffer.queueNumbers ??= new Map();
  txnBuffer.queueNumbers.set(id, Math.max(number, txnBuffer.queueNumbers.get(id) ?? 0));
}

/**
 * Allocates record numbers. Each recno and queue database stores the highest number that it has ever held. A queue
 * never reuses a number, even after an abort.
 */
export class RecordNumbers {
  /** For each queue's id, the highest number that a caller has been given, whether or not it was committed. */
  readonly handedOut = new Map<number, number>();

  *next(txnBuffer: TransactionBuffer, table: Table): Task<number> {
    const { id, type } = table.record;
    const key = encodeTuple(id);
    // Concurrent recno appends must conflict, so that they leave no gaps. Queue appends get different numbers instead.
    if (type === 'recno') txnBuffer.dependOn(COUNTERS_TREE, key, SYSTEM_BUCKET);
    const own = decodeCounter(txnBuffer.writes.get(COUNTERS_TREE, key)?.value);
    return Math.max(own + 1, yield* this.afterStored(txnBuffer.view, table));
  }

  *afterStored(view: View, { record: { id } }: Table): Task<number> {
    const stored = decodeCounter(yield* wait(view.get(COUNTERS_TREE, encodeTuple(id), SYSTEM_BUCKET)));
    return Math.max(stored, this.handedOut.get(id) ?? 0) + 1;
  }

  handOut(txnBuffer: TransactionBuffer): void {
    if (!txnBuffer.queueNumbers) return;
    for (const [id, number] of txnBuffer.queueNumbers)
      this.handedOut.set(id, Math.max(number, this.handedOut.get(id) ?? 0));
  }

  /** Raises the counters to these numbers, even if the records that had them were rolled back. */
  keep(txnBuffer: TransactionBuffer, numbers: Map<number, number> | undefined): void {
    for (const [id, number] of numbers ?? []) raiseCounter(txnBuffer, id, number);
  }
}
