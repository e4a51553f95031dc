// Feeds a load from the caller's records, or from a database's stored records for an index build.

import { ALL_KEYS, type ByteString, DbError, invalid, MAX_LOAD_LINES, show, subjectOf } from '@slicedb/encoding';
import type { Encoded } from '../backend/loader.ts';
import { Pages } from '../backend/pages.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { allFinished, run, yieldToEventLoop } from '../task.ts';
import type { Job } from './job.ts';
import { RowEncoder } from './row-encoder.ts';
import { readAsyncSource, readSource } from './sources.ts';
import { planEncoding } from './thread-encoder.ts';

export type Records = Iterable<readonly [unknown, unknown]> | AsyncIterable<readonly [unknown, unknown]>;

const BATCH_ROWS = 4096;
const BATCH_BYTES = 2 ** 20;

export function checkLineCount(table: Table, lines: number): void {
  if (lines > MAX_LOAD_LINES) throw invalid(`A load into ${table.label} takes at most ${MAX_LOAD_LINES} lines.`);
}

export async function feedRecords(job: Job, table: Table, records: Records): Promise<void> {
  const encoder = new RowEncoder(table, job.shapes, job.loader.sliceCount);
  const total = Array.isArray(records) ? records.length : undefined;
  let line = 0;

  /** Encodes one record, and returns true if the batch is full. */
  const encode = (record: unknown): boolean => {
    line++;
    try {
      if (!Array.isArray(record) || record.length < 2) throw invalid(`${show(record)} is not a [key, value] pair.`);
      encoder.given(record[0], record[1], line);
    } catch (error) {
      throw error instanceof DbError
        ? new DbError(error.code, `Record ${line}: ${error.message}`, { ...table.subject, ...subjectOf(error) })
        : error;
    }
    return line % BATCH_ROWS === 0 || encoder.bytes > BATCH_BYTES;
  };
  const send = async (): Promise<void> => {
    checkLineCount(table, line);
    await job.add(encoder.take());
    await yieldToEventLoop();
    job.progress('reading', line, total);
  };

  const take = (record: unknown): Promise<void> | undefined => (encode(record) ? send() : undefined);
  await (Symbol.iterator in records ? readSource(records, take) : readAsyncSource(job, records, take));
  await send();
}

/** Feeds the index entries for all of the table's records. The loader's threads see the same records as `snapshot`. */
export async function feedStored(job: Job, table: Table, snapshot: Access): Promise<void> {
  const { threads, sliceCount } = job.loader;
  const plan = planEncoding(table, sliceCount);
  if (plan && threads?.encodeStored && (await threads.prepare(plan))) {
    const feedSlice = async (slice: number): Promise<void> => {
      for (let from: ByteString | undefined = ALL_KEYS.gte; from !== undefined; ) {
        const encoded: (Encoded & { next?: ByteString }) | undefined = await threads.encodeStored?.(
          slice,
          table.tree,
          from,
        );
        from = encoded?.next;
        if (encoded) await job.add(encoded);
      }
    };
    await allFinished(Array.from({ length: sliceCount }, (_, slice) => feedSlice(slice)));
    return;
  }

  const encoder = new RowEncoder(table, job.shapes, sliceCount);
  for (const pages = new Pages(snapshot, table.tree, ALL_KEYS); pages.more; await yieldToEventLoop()) {
    for (const record of await run(pages.next())) encoder.stored(record, true);
    await job.add(encoder.take());
  }
}
