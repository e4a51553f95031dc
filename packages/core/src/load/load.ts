import { ALL_KEYS, DbError, decodeTuple, invalid, show } from '@slicedb/encoding';
import type { FileOptions } from '../api/file-options.ts';
import type { LoadOptions, LoadResult, WriteOptions } from '../api/options.ts';
import type { FileLoadOptions, FilePlan, FileTarget, RowProblem } from '../backend/file-contract.ts';
import { readOne } from '../backend/pages.ts';
import { thrownByUser } from '../caller-errors.ts';
import type { Table } from '../catalog/table.ts';
import { withNewTrees } from '../catalog/trees.ts';
import { type DatabaseRecord, describeDatabase, treesOf } from '../format/catalog-records.ts';
import { checkCallback, oneOf, sameJson } from '../options/arguments.ts';
import { run } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { useRecordNumber } from '../transaction/record-numbers.ts';
import { feedRecords, type Records } from './feeds.ts';
import { FileFeed } from './file-feed.ts';
import { FilePlaces } from './file-places.ts';
import { Job } from './job.ts';
import { Rejections } from './rejections.ts';
import { Staging } from './staging.ts';

export function checkLoadOptions(options: (LoadOptions & FileOptions) | undefined): LoadOptions & FileOptions {
  const { signal, onProgress, onNotice } = options ?? {};
  if (signal && typeof signal.throwIfAborted !== 'function')
    throw invalid(`signal is an AbortSignal, and ${show(signal)} is not.`);
  checkCallback('onProgress', onProgress);
  checkCallback('onNotice', onNotice);
  return options ?? {};
}

/**
 * Returns the table to load. It checks the options and the user's callbacks, so that mistakes in them are reported
 * before any input is read.
 */
async function tableToLoad(locator: TableLocator, options: LoadOptions & WriteOptions): Promise<Table> {
  const { onDuplicate = 'replace' } = options;
  const table = await locator.latest();
  if (locator.store.transactionOf(options)) {
    throw invalid(`A load into ${table.label} is a transaction of its own, so it takes no txn. Use put inside one.`);
  }
  oneOf(`a load into ${table.label}`, 'onDuplicate', onDuplicate, ['replace', 'error']);
  table.checkPlaceable();
  for (const index of table.indexes) index.checkDerivable();
  return table;
}

/**
 * Throws if the table's definition changed while the input was encoded. Only a transaction or another instance can
 * cause that, because this instance runs a database's loads and schema changes one at a time.
 */
function checkStillFits(planned: Table, now: Table): void {
  const known = new Set(planned.record.indexes.map(({ id }) => id));
  const { placement, era, indexes } = now.record;
  if (placement === planned.record.placement && era === planned.record.era && indexes.every(({ id }) => known.has(id)))
    return;
  const message = `The definition of ${now.label} changed during the load. Load it again.`;
  throw new DbError('DB_LOCK_DEADLOCK', message, now.subject);
}

interface FinishOptions {
  placeOf(line: number): string;
  schema?: DatabaseRecord['schema'];
  /** The rows that earlier attempts have rejected. Set only in a tolerant load, which skips bad rows. */
  rejections?: Rejections;
  beforeCommit?(): void | Promise<void>;
}

/** Checks and commits the entries that have been fed. If rows break a constraint, it returns their problems instead. */
async function finish(job: Job, planned: Table, options: FinishOptions): Promise<LoadResult | RowProblem[]> {
  const { store } = job;
  const live = await job.lockTables();
  checkStillFits(planned, live);

  // An empty database gets new trees, which need no checks against stored entries. Otherwise the load's entries are
  // added to the existing trees.
  const fresh = !(await store.read(undefined, (access) => readOne(access, live.tree, ALL_KEYS)));
  const loadGeneration = live.record.era + (live.record.duplicates === 'unsorted' ? 1 : 0);
  const changed = { ...live.record, era: loadGeneration, schema: options.schema ?? live.record.schema };
  const table = store.catalog.table(fresh ? await run(withNewTrees(store.backend, changed)) : changed);

  const { rejections } = options;
  const staging = new Staging(job, table, fresh, rejections);
  let problems = await staging.records(options.placeOf);
  if (rejections?.orphanedKeys.size) {
    const { orphanedKeys } = rejections;
    rejections.orphanedKeys = new Set();
    return [...problems, ...(await staging.childrenOf(orphanedKeys))];
  }
  if (problems.length === 0) problems = await staging.indexes(table.indexes);
  if (problems.length > 0) return problems;

  await options.beforeCommit?.();
  await job.commit((txnBuffer) => {
    if (!sameJson(table.record, live.record)) txnBuffer.saveRecord(table.record);
    if (fresh) txnBuffer.dropTrees(treesOf(live.record));
    if (table.numbered) useRecordNumber(txnBuffer, table, job.highestNumber);
  });
  const loaded = job.rows - (rejections?.all.length ?? 0);
  return staging.replaced > 0 ? { loaded, replaced: staging.replaced } : { loaded };
}

/** Runs a load in its turn. If the load is aborted, its caller gets the signal's own reason. */
function runAlone(
  locator: TableLocator,
  { signal }: LoadOptions,
  load: () => Promise<LoadResult>,
): Promise<LoadResult> {
  return locator.store.loadAlone(locator.known.record.name, load).catch((error: unknown) => {
    throw error === signal?.reason ? thrownByUser(error) : error;
  });
}

export async function loadRecords(locator: TableLocator, records: Records, options: LoadOptions): Promise<LoadResult> {
  if (
    typeof records !== 'object' ||
    records === null ||
    !(Symbol.iterator in records || Symbol.asyncIterator in records)
  ) {
    throw invalid(`A load into ${locator.known.label} needs an iterable of [key, value] pairs, not ${show(records)}.`);
  }
  const feed = async (job: Job): Promise<() => Promise<LoadResult>> => {
    const table = await tableToLoad(locator, options);
    await feedRecords(job, table, records);
    return async () => {
      const result = await finish(job, table, { placeOf: (line) => `record ${line}` });
      if (!Array.isArray(result)) return result;
      const [first] = result;
      throw new DbError(first.code, `Record ${first.line}: ${first.message}`, first);
    };
  };
  return runAlone(locator, options, () => Job.runOnSource(locator, options, feed));
}

/** Loads files. If rows break a constraint, a tolerant load starts again without those rows, and any other fails. */
async function loadPlannedFiles(
  locator: TableLocator,
  files: FilePlan[],
  options: FileLoadOptions,
): Promise<LoadResult> {
  const { store } = locator;
  const [{ tolerant, keyColumns }] = files;
  const places = new FilePlaces(files, locator.known.record.name);
  const rejections = tolerant ? new Rejections() : undefined;
  let leftOut: RowProblem[] = [];
  const reportRejects = async (): Promise<void> => {
    for (const [file, problems] of places.divide(leftOut).entries()) await options.onRejects?.(problems, file);
  };
  const attempt = async (job: Job): Promise<LoadResult | RowProblem[]> => {
    const table = await tableToLoad(locator, options);
    let firstNumber: number | undefined;
    if (table.numbered && keyColumns.length === 0) {
      await job.lockTables();
      firstNumber = await store.read(undefined, (access) => store.recordNumbers.afterStored(access.view, table));
    }
    const feed = new FileFeed(job, table, { files, places }, options);
    await feed.run(firstNumber);
    leftOut = [...feed.problems, ...(rejections?.all ?? [])].sort((a, b) => a.line - b.line);
    return finish(job, table, {
      placeOf: (line) => places.describe(line),
      schema: options.schema,
      rejections,
      beforeCommit: tolerant ? reportRejects : undefined,
    });
  };

  for (;;) {
    const result = await Job.run(locator, options, attempt);
    if (!Array.isArray(result)) return leftOut.length > 0 ? { ...result, rejected: leftOut.length } : result;
    if (!rejections) throw places.errorOf(result[0]);
    rejections.add(result);
  }
}

export function loadFile(
  locator: TableLocator,
  paths: string | readonly string[],
  options: LoadOptions & FileOptions,
): Promise<LoadResult> {
  const { store } = locator;
  return runAlone(locator, options, async () => {
    await store.settled(locator.known.record.name);
    const target: FileTarget = {
      info: describeDatabase((await tableToLoad(locator, options)).record),
      scratchDirectory: store.backend.scratchDirectory,
      load: (files, fileOptions) => loadPlannedFiles(locator, files, fileOptions),
      parent: async (name) =>
        store.read(undefined, function* (access) {
          const parent = yield* access.table(name);
          const first = yield* readOne(access, parent.tree, ALL_KEYS);
          return { info: describeDatabase(parent.record), firstKey: first && decodeTuple(first.key) };
        }),
    };
    return store.platform.files.loadFile(target, paths, options);
  });
}
