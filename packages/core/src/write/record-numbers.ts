import { decodeTuple, encodeTuple, toByteString, toBytes } from '@slicedb/encoding';
import { COUNTERS_TREE, type View } from '../backend.ts';
import { SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { type Task, wait } from '../task.ts';
import type { Draft } from '../transaction/draft.ts';

const decodeCounter = (stored: Buffer | undefined): number => (stored ? Number(decodeTuple(toByteString(stored))) : 0);

/** Raising a counter reads nothing, so it is never the cause of a conflict. */
function raiseCounter(draft: Draft, databaseId: number, number: number): void {
  const key = encodeTuple(databaseId);
  if (number <= decodeCounter(draft.writes.get(COUNTERS_TREE, key)?.value)) return;
  draft.set(COUNTERS_TREE, key, SYSTEM_BUCKET, toBytes(encodeTuple(number)));
}

export function clearCounter(draft: Draft, databaseId: number): void {
  draft.set(COUNTERS_TREE, encodeTuple(databaseId), SYSTEM_BUCKET, undefined);
}

/** Notes that a record number is in use. It is the last step of a write, so a failed write uses none. */
export function useRecordNumber(draft: Draft, table: Table, number: number): void {
  const { id, type } = table.record;
  raiseCounter(draft, id, number);
  if (type !== 'queue') return;
  draft.queueNumbers ??= new Map();
  draft.queueNumbers.set(id, Math.max(number, draft.queueNumbers.get(id) ?? 0));
}

/** Each recno and queue database stores the highest number that it ever held. A queue's also survives an abort. */
export class RecordNumbers {
  /** By database id, the highest queue number that a caller has seen, committed or not. */
  readonly handedOut = new Map<number, number>();

  *next(draft: Draft, table: Table): Task<number> {
    const { id, type } = table.record;
    const key = encodeTuple(id);
    // Recno appends conflict, so that they leave no gaps. Queue appends get different numbers instead.
    if (type === 'recno') draft.dependOn(COUNTERS_TREE, key, SYSTEM_BUCKET);
    const own = decodeCounter(draft.writes.get(COUNTERS_TREE, key)?.value);
    return Math.max(own + 1, yield* this.afterStored(draft.view, table));
  }

  *afterStored(view: View, { record: { id } }: Table): Task<number> {
    const stored = decodeCounter(yield* wait(view.get(COUNTERS_TREE, encodeTuple(id), SYSTEM_BUCKET)));
    return Math.max(stored, this.handedOut.get(id) ?? 0) + 1;
  }

  handOut(draft: Draft): void {
    if (!draft.queueNumbers) return;
    for (const [id, number] of draft.queueNumbers)
      this.handedOut.set(id, Math.max(number, this.handedOut.get(id) ?? 0));
  }

  /** Makes the draft store these numbers, though the records that had them may be gone. */
  keep(draft: Draft, numbers: Map<number, number> | undefined): void {
    for (const [id, number] of numbers ?? []) raiseCounter(draft, id, number);
  }
}
