// Fills an import's databases through the load path. Buckets and index entries that would need the user's code are
// taken from the input.
import { type ByteString, bucketOf, DbError, invalid, NO_BYTES, showKey, subjectOf } from '@slicedb/encoding';
import type { LoadOptions } from '../api/options.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import type { RowProblem } from '../backend/file-contract.ts';
import type { Index } from '../catalog/secondary-index.ts';
import { Table } from '../catalog/table.ts';
import { newTree, withNewTrees } from '../catalog/trees.ts';
import { type DatabaseRecord, type StoredBinding, treesOf, withIndex } from '../format/catalog-records.ts';
import { checkLineCount } from '../load/feeds.ts';
import { Job } from '../load/job.ts';
import { RowEncoder } from '../load/row-encoder.ts';
import { Staging } from '../load/staging.ts';
import { needsUniquenessStream, uniquenessStream } from '../load/streams.ts';
import { all, run, wait, yieldToEventLoop } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { useRecordNumber } from '../transaction/record-numbers.ts';
import type { Store } from '../transaction/store.ts';
import { carriesEntries, type PortableEntry, type PortableRecord } from './portable.ts';

const BATCH_ROWS = 4096;
const BATCH_BYTES = 2 ** 20;
/** Batches of index entries are small, because each entry's record is read and may be large. */
const BATCH_ENTRIES = 256;

export type Lined<T> = T & { line: number };

export interface ImportOptions extends Pick<LoadOptions, 'signal' | 'onProgress'> {
  /** The input's name in messages. */
  source: string;
}

/** A database that is being imported: the locator of its temporary name, and the name that it will get. */
export interface Unfinished {
  locator: TableLocator;
  name: string;
}

export function atLine({ source }: ImportOptions, line: number, error: unknown): unknown {
  if (!(error instanceof DbError)) return error;
  return new DbError(error.code, `${source}, line ${line}: ${error.message}`, subjectOf(error));
}

function refuse(options: ImportOptions, [problem]: RowProblem[]): void {
  if (problem) throw atLine(options, problem.line, new DbError(problem.code, problem.message, problem));
}

const asBytes = <Name extends string>(binding: StoredBinding<Name>): Name | 'bytes' =>
  typeof binding === 'string' ? binding : 'bytes';

/** A table that needs no user code. It treats custom bindings as bytes, and is told each record's bucket. */
class CodelessTable extends Table {
  /** The bucket of the row that is being encoded. */
  bucket: number | undefined;

  constructor({ catalog }: Store, record: DatabaseRecord) {
    const indexes = record.indexes.map((index) => ({ ...index, key: asBytes(index.key) }));
    super({ ...record, key: asBytes(record.key), value: asBytes(record.value), indexes }, catalog.code, catalog.shapes);
  }

  override bucketOf(key: ByteString): number {
    if (this.record.sliceBy !== 'function') return super.bucketOf(key);
    if (this.bucket !== undefined) return this.bucket;
    throw invalid(`A function places the records of ${this.label}, so each line needs its bucket.`);
  }
}

/**
 * Returns a function that passes each record's bucket to `table`. The function also checks that keys come in order, and
 * that each has only one bucket, because the load detects repeated keys only within a slice.
 */
function placementCheck(table: CodelessTable): (record: PortableRecord) => void {
  if (table.record.sliceBy !== 'function') return () => {};
  let last: { key: ByteString; bucket: number | undefined } | undefined;
  return ({ key: given, bucket }) => {
    const key = table.keys.encode(given);
    if (last && (key < last.key || (key === last.key && bucket !== last.bucket))) {
      throw invalid(`A function places the records of ${table.label}, so they come in key order, one bucket a key.`);
    }
    last = { key, bucket };
    table.bucket = bucket;
  };
}

async function feedRecords(
  job: Job,
  table: CodelessTable,
  records: AsyncIterable<Lined<PortableRecord>>,
  options: ImportOptions,
): Promise<void> {
  const encoder = new RowEncoder(table, job.shapes, job.loader.sliceCount);
  const place = placementCheck(table);
  // The encoder starts its fast path only at certain low line numbers (`SAMPLE_LINES`). So it gets lines counted from
  // this database's first record, and `linesBefore` is added to them afterwards.
  let linesBefore: number | undefined;
  let count = 0;
  const send = async (): Promise<void> => {
    await job.add(encoder.take(), linesBefore);
    await yieldToEventLoop();
    job.progress('reading', count);
  };
  for await (const record of records) {
    linesBefore ??= record.line - 1;
    try {
      checkLineCount(table, record.line);
      place(record);
      encoder.given(record.key, record.value, record.line - linesBefore);
    } catch (error) {
      throw atLine(options, record.line, error);
    }
    if (++count % BATCH_ROWS === 0 || encoder.bytes > BATCH_BYTES) await send();
  }
  await send();
}

/** Loads the records of an empty database, and builds the indexes that need no user code. */
export function importRecords(
  { locator, name }: Unfinished,
  records: AsyncIterable<Lined<PortableRecord>>,
  options: ImportOptions,
): Promise<void> {
  const { store } = locator;
  return Job.runOnSource(locator, { ...options, onDuplicate: 'error' }, async (job) => {
    const { record: live } = await locator.latest();
    const loading = { ...live, name, indexes: live.indexes.filter((index) => !carriesEntries(live, index)) };
    await feedRecords(job, new CodelessTable(store, loading), records, options);
    return async () => {
      await job.lockTables();
      const loaded = await run(withNewTrees(store.backend, loading));
      const table = new CodelessTable(store, loaded);
      const staging = new Staging(job, table, true);
      refuse(options, await staging.records((line) => `line ${line}`));
      refuse(options, await staging.indexes(table.indexes));
      await job.commit((txnBuffer) => {
        const loadGeneration = live.era + (live.duplicates === 'unsorted' ? 1 : 0);
        txnBuffer.saveRecord(loaded.indexes.reduce(withIndex, { ...live, tree: loaded.tree, era: loadGeneration }));
        txnBuffer.dropTrees(treesOf(loading));
        if (table.numbered) useRecordNumber(txnBuffer, table, job.highestNumber);
      });
    };
  });
}

interface EncodedEntry {
  key: ByteString;
  primaryKey: ByteString;
  /** The bucket of the entry's record. */
  bucket: number;
  line: number;
}

function entryEncoder(table: CodelessTable, options: ImportOptions): (entry: Lined<PortableEntry>) => EncodedEntry {
  const [index] = table.indexes;
  let last = '';
  return ({ line, ...given }) => {
    try {
      checkLineCount(table, line);
      const [key, primaryKey] = [index.keys.encode(given.key), table.keys.encode(given.primaryKey)];
      if (key + primaryKey <= last) throw invalid(`The entries of the ${index.label} come in order, and each once.`);
      last = key + primaryKey;
      table.bucket = given.bucket;
      return { key, primaryKey, bucket: table.bucketOf(primaryKey), line };
    } catch (error) {
      throw atLine(options, line, error);
    }
  };
}

async function checkRecordsExist(store: Store, index: Index, batch: EncodedEntry[], options: ImportOptions) {
  const found = await store.read(undefined, (access) =>
    wait(all(batch.map(({ primaryKey, bucket }) => access.get(index.table.tree, primaryKey, bucket)))),
  );
  if (!found.includes(undefined)) return;
  const { primaryKey, line } = batch[found.indexOf(undefined)];
  throw atLine(options, line, invalid(`The ${index.label} lists ${showKey(primaryKey)}, which has no record.`));
}

function addEntries(job: Job, router: EntryRouter, index: Index, batch: EncodedEntry[]): Promise<void> {
  const bucketBytes = Buffer.alloc(2);
  for (const { key, primaryKey, bucket, line } of batch) {
    bucketBytes.writeUInt16LE(bucket);
    router.add(index.record.id, key, index.bucketOf(key) ?? bucket, bucketBytes, line, primaryKey);
    if (needsUniquenessStream(index))
      router.add(uniquenessStream(index), key, bucketOf(key), NO_BYTES, line, primaryKey);
  }
  return job.add({ ...router.take(), rows: 0, highestNumber: 0, shapes: [] });
}

async function feedEntries(
  job: Job,
  table: CodelessTable,
  entries: AsyncIterable<Lined<PortableEntry>>,
  options: ImportOptions,
): Promise<void> {
  const [index] = table.indexes;
  const router = new EntryRouter(job.loader.sliceCount);
  const encode = entryEncoder(table, options);
  const batch: EncodedEntry[] = [];
  const send = async (): Promise<void> => {
    await checkRecordsExist(job.store, index, batch, options);
    await addEntries(job, router, index, batch.splice(0));
    await yieldToEventLoop();
    job.progress('reading', job.entries);
  };
  for await (const entry of entries) if (batch.push(encode(entry)) === BATCH_ENTRIES) await send();
  await send();
}

/** Loads the entries of an index that only the user's code could compute. */
export function importEntries(
  { locator, name }: Unfinished,
  indexName: string,
  entries: AsyncIterable<Lined<PortableEntry>>,
  options: ImportOptions,
): Promise<void> {
  const { store } = locator;
  return Job.runOnSource(locator, options, async (job) => {
    const { record: live } = await locator.latest();
    const [empty] = live.indexes.filter((index) => index.name === indexName);
    await feedEntries(job, new CodelessTable(store, { ...live, name, indexes: [empty] }), entries, options);
    return async () => {
      await job.lockTables();
      const filled = { ...empty, tree: await run(newTree(store.backend, true)) };
      const table = new CodelessTable(store, { ...live, name, indexes: [filled] });
      refuse(options, await new Staging(job, table, true).indexes(table.indexes));
      await job.commit((txnBuffer) => {
        txnBuffer.saveRecord(withIndex(live, filled));
        txnBuffer.dropTrees([empty.tree]);
      });
    };
  });
}
