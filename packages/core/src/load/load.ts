import { ALL_KEYS, DbError, decodeTuple, invalid, show } from '@slicedb/encoding';
import type { FileOptions } from '../api/file-options.ts';
import type { LoadOptions, LoadResult, WriteOptions } from '../api/options.ts';
import { type DatabaseRecord, describeDatabase, treesOf } from '../catalog/records.ts';
import type { Table } from '../catalog/table.ts';
import { withNewTrees } from '../catalog/trees.ts';
import type { TableLocator } from '../handles/locator.ts';
import { readOne } from '../read/pages.ts';
import { oneOf, sameJson } from '../schema/arguments.ts';
import { run } from '../task.ts';
import { useRecordNumber } from '../write/record-numbers.ts';
import { feedRecords, type Records } from './feeds.ts';
import { type FileLoadOptions, type FilePlan, type FileTarget, RowError, type RowProblem } from './file-contract.ts';
import { FileFeed, placeInFile } from './file-feed.ts';
import { Job } from './job.ts';
import { Staging } from './staging.ts';

export function checkLoadOptions(options: (LoadOptions & FileOptions) | undefined): LoadOptions & FileOptions {
  const { signal, onProgress } = options ?? {};
  if (signal && typeof signal.throwIfAborted !== 'function')
    throw invalid(`signal is an AbortSignal, and ${show(signal)} is not.`);
  if (onProgress && typeof onProgress !== 'function') {
    throw invalid(`onProgress is a function, and ${show(onProgress)} is not.`);
  }
  return options ?? {};
}

/** Fails before any input is read, if some of the user's code is missing. */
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

/** Loads of this process wait their turn, so only a transaction or another process can get in the way. */
function checkStillFits(planned: Table, now: Table): void {
  const known = new Set(planned.record.indexes.map(({ id }) => id));
  const { placement, era, indexes } = now.record;
  if (placement === planned.record.placement && era === planned.record.era && indexes.every(({ id }) => known.has(id)))
    return;
  throw new DbError('DB_LOCK_DEADLOCK', `The definition of ${now.label} changed during the load. Load it again.`);
}

interface Ending {
  unit: 'line' | 'record';
  schema?: DatabaseRecord['schema'];
  /** In a tolerant load, the rows that earlier attempts found to break a rule. */
  rejected?: RowProblem[];
  beforeCommit?(): void | Promise<void>;
}

/** Checks and commits what has been fed, or gives the rows that break a rule. */
async function finish(job: Job, planned: Table, ending: Ending): Promise<LoadResult | RowProblem[]> {
  const { store } = job;
  const live = await job.hold();
  checkStillFits(planned, live);

  // An empty database gets new trees, written in order. One with records gets the sorted changes laid over its own.
  const fresh = !(await store.read(undefined, (access) => readOne(access, live.tree, ALL_KEYS)));
  const era = live.record.era + (live.record.duplicates === 'unsorted' ? 1 : 0);
  const changed = { ...live.record, era, schema: ending.schema ?? live.record.schema };
  const table = store.catalog.table(fresh ? await run(withNewTrees(store.backend, changed)) : changed);

  const staging = new Staging(job, table, fresh, ending.rejected);
  let problems = await staging.records(ending.unit);
  if (problems.length === 0) problems = await staging.indexes(table.indexes);
  if (problems.length > 0) return problems;

  await ending.beforeCommit?.();
  await job.commit((draft) => {
    if (!sameJson(table.record, live.record)) draft.saveRecord(table.record);
    if (fresh) draft.dropTrees(treesOf(live.record));
    if (table.numbered) useRecordNumber(draft, table, job.highestNumber);
  });
  const loaded = job.rows - (ending.rejected?.length ?? 0);
  return staging.replaced > 0 ? { loaded, replaced: staging.replaced } : { loaded };
}

export async function loadRecords(locator: TableLocator, records: Records, options: LoadOptions): Promise<LoadResult> {
  if (
    typeof records !== 'object' ||
    records === null ||
    !(Symbol.iterator in records || Symbol.asyncIterator in records)
  ) {
    throw invalid(`A load into ${locator.known.label} needs an iterable of [key, value] pairs, not ${show(records)}.`);
  }
  const load = async (job: Job): Promise<LoadResult> => {
    const table = await tableToLoad(locator, options);
    await feedRecords(job, table, records);
    const result = await finish(job, table, { unit: 'record' });
    if (!Array.isArray(result)) return result;
    const [first] = result;
    throw new DbError(first.code, `Record ${first.line}: ${first.message}`, first);
  };
  return locator.store.alone(locator.known.record.name, () => Job.run(locator, options, load));
}

/** A tolerant load that meets rows which break a rule starts again without them. */
async function loadPlannedFile(locator: TableLocator, file: FilePlan, options: FileLoadOptions): Promise<LoadResult> {
  const { store } = locator;
  const rejected: RowProblem[] = [];
  let leftOut: RowProblem[] = [];
  const attempt = async (job: Job): Promise<LoadResult | RowProblem[]> => {
    const table = await tableToLoad(locator, options);
    let firstNumber: number | undefined;
    if (table.numbered && file.keyColumns.length === 0) {
      await job.hold();
      firstNumber = await store.read(undefined, (access) => store.recordNumbers.afterStored(access.view, table));
    }
    const feed = new FileFeed(job, table, file);
    await feed.run(firstNumber);
    leftOut = [...feed.problems, ...rejected].sort((a, b) => a.line - b.line);
    return finish(job, table, {
      unit: 'line',
      schema: options.schema,
      rejected: file.tolerant ? rejected : undefined,
      beforeCommit: () => (file.tolerant ? options.onRejects?.(leftOut) : undefined),
    });
  };

  for (;;) {
    const result = await Job.run(locator, options, attempt);
    if (!Array.isArray(result)) return leftOut.length > 0 ? { ...result, rejected: leftOut.length } : result;
    if (!file.tolerant) throw new RowError(placeInFile(file, result[0].line), result[0]);
    // A row with several keys can break a rule more than once.
    for (const problem of new Map(result.map((found) => [found.line, found])).values()) rejected.push(problem);
  }
}

export function loadFile(locator: TableLocator, path: string, options: LoadOptions & FileOptions): Promise<LoadResult> {
  const { store } = locator;
  return store.alone(locator.known.record.name, async () => {
    await store.settled(locator.known.record.name);
    const target: FileTarget = {
      info: describeDatabase((await tableToLoad(locator, options)).record),
      scratchDirectory: store.backend.scratchDirectory,
      load: (file, fileOptions) => loadPlannedFile(locator, file, fileOptions),
      parent: async (name) =>
        store.read(undefined, function* (access) {
          const parent = yield* access.table(name);
          const first = yield* readOne(access, parent.tree, ALL_KEYS);
          return { info: describeDatabase(parent.record), firstKey: first && decodeTuple(first.key) };
        }),
    };
    return store.platform.files.loadFile(target, path, options);
  });
}
