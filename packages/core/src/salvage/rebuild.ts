// The second half of a salvage: it gives the copy's databases their records, and then their indexes and foreign keys.
import { DbError, decodeTuple, type ErrorCode, invalid, messageOf, show } from '@slicedb/encoding';
import type { LoadOptions, Progress } from '../api/options.ts';
import type { SalvageOptions } from '../api/salvage.ts';
import { readCatalog } from '../catalog/catalog.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { newTree } from '../catalog/trees.ts';
import { treesOf } from '../format/catalog-records.ts';
import { buildIndex } from '../load/build.ts';
import { sameJson } from '../options/arguments.ts';
import { saveRule } from '../schema/foreign.ts';
import { checkReferences } from '../schema/references.ts';
import { run, wait } from '../task.ts';
import { ANY_DATABASE } from '../transaction/autocommit-write.ts';
import { TableLocator } from '../transaction/locator.ts';
import { useRecordNumber } from '../transaction/record-numbers.ts';
import type { Store } from '../transaction/store.ts';
import type { CopiedDatabase } from './copy-records.ts';

/** These mean that the saved records do not fit an index or a rule, and so does an error that a key creator throws. */
const MISFITS: readonly ErrorCode[] = ['DB_KEYEXIST', 'DB_FOREIGN_CONFLICT', 'DB_SECONDARY_BAD', 'EINVAL'];

/** Points each database at its copied records, without indexes. Returns the databases as they were defined before. */
async function attachRecords(store: Store, copied: CopiedDatabase[]): Promise<Table[]> {
  return store.write(undefined, ANY_DATABASE, function* (txnBuffer) {
    const tables = (yield* readCatalog(txnBuffer)).map((record) => store.catalog.table(record));
    const byId = new Map(tables.map((table) => [table.record.id, table]));
    const trees = new Map(copied.map(({ record }) => [record.id, record.tree]));
    for (const { record, lastKey } of copied) {
      const table = byId.get(record.id);
      if (!table || !sameJson(table.record.sliceBy, record.sliceBy))
        throw invalid(`The schema of a salvage must not remove database ${show(record.name)}, or change its sliceBy.`);
      // The stored counter may be older than the records.
      if (table.numbered && lastKey !== undefined) useRecordNumber(txnBuffer, table, Number(decodeTuple(lastKey)));
    }
    for (const { record } of tables) {
      const tree = trees.get(record.id) ?? record.tree;
      txnBuffer.saveRecord({ ...record, tree, indexes: [], children: [] });
      txnBuffer.dropTrees(treesOf(record).filter((other) => other !== tree));
    }
    return tables;
  });
}

async function rebuildIndex(store: Store, { table, record }: Index, options: LoadOptions): Promise<void> {
  const tree = await run(newTree(store.backend, true));
  await buildIndex(new TableLocator(store, table), { ...record, tree }, undefined, options);
}

async function restoreRule(store: Store, { table, record }: Index, { signal }: SalvageOptions): Promise<void> {
  const { foreign } = record;
  if (!foreign) return;
  const index = await store.read(undefined, function* (access) {
    const built = (yield* access.table(table.record.name)).index(record.name);
    const parent = yield* wait(access.findTable(foreign.parent));
    if (!built || !parent) throw invalid(`Its parent, database ${show(foreign.parent)}, is lost.`);
    yield* checkReferences(access, built, parent, signal);
    return built;
  });
  await store.write(undefined, ANY_DATABASE, (txnBuffer) => saveRule(txnBuffer, index, foreign.parent, foreign));
}

/** Returns a description of each index and rule that had to be dropped. */
export async function rebuild(store: Store, copied: CopiedDatabase[], options: SalvageOptions): Promise<string[]> {
  const problems: string[] = [];
  const indexes = (await attachRecords(store, copied)).flatMap((table) => table.indexes);
  const sizes = new Map(copied.map(({ record, saved }) => [record.id, saved]));
  const sizeOf = ({ table }: Index): number => sizes.get(table.record.id) ?? 0;
  const total = indexes.reduce((sum, index) => sum + sizeOf(index), 0);
  // An error of the progress callback must end the salvage, and not pass for a key creator's.
  const failed = new AbortController();
  const report = (done: number): void => {
    try {
      options.onProgress?.({ phase: 'indexing', done, total });
    } catch (error) {
      failed.abort(error);
      throw error;
    }
  };
  const attempt = async (what: string, work: Promise<void>): Promise<boolean> => {
    try {
      await work;
      return true;
    } catch (error) {
      for (const signal of [options.signal, failed.signal]) signal?.throwIfAborted();
      if (error instanceof DbError && !MISFITS.includes(error.code)) throw error;
      problems.push(`The ${what} was dropped. ${messageOf(error)}`);
      return false;
    }
  };
  let before = 0;
  for (const index of indexes) {
    const what = `${index.label}${index.record.foreign ? ', with its foreign key,' : ''}`;
    const onProgress: Progress = ({ done }) => report(before + Math.min(done, sizeOf(index)));
    if (!index.derivable || (index.table.values.kind === 'custom' && !index.table.code.value))
      problems.push(`The ${what} was dropped, because its function or binding was not given. associate() rebuilds it.`);
    else if (await attempt(what, rebuildIndex(store, index, { signal: options.signal, onProgress })))
      await attempt(`foreign key of the ${index.label}`, restoreRule(store, index, options));
    before += sizeOf(index);
  }
  return problems;
}
