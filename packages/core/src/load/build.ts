// Builds an index as a load into a new tree, which one commit then adds to the catalog. Until that commit nothing
// refers to the tree, so a failure or a crash leaves the database as it was.
import { DbError } from '@slicedb/encoding';
import type { LoadOptions } from '../api/options.ts';
import type { RowProblem } from '../backend/file-contract.ts';
import type { TableLock } from '../backend/loader.ts';
import type { Table } from '../catalog/table.ts';
import { type IndexRecord, withIndex } from '../format/catalog-records.ts';
import type { Access } from '../read/access.ts';
import { all, run, type Task, wait } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { CatchUp, type Round } from './catch-up.ts';
import { feedStored } from './feeds.ts';
import { Job } from './job.ts';
import { checkDeletedParents, checkParents } from './parent-checks.ts';
import { RowEncoder } from './row-encoder.ts';
import { Staging } from './staging.ts';

/** Up to this many records, an index is built or a new foreign key is checked faster by an ordinary write. */
export const SMALL_BUILD = 500;

function refuse([problem]: RowProblem[]): void {
  if (problem) throw new DbError(problem.code, problem.message, problem);
}

/** Stages the entries of all records. `building` is the database with only the new index. */
async function stageAll(job: Job, building: Table, snapshot: Access): Promise<void> {
  await feedStored(job, building, snapshot);
  refuse(await new Staging(job, building, true).indexes(building.indexes, snapshot));
}

/** Stages the entries by which the records have changed in one round, and checks the constraints at its end. */
async function stageChanges(job: Job, building: Table, parent: Table | undefined, round: Round): Promise<void> {
  const { store, loader } = job;
  const [index] = building.indexes;
  const encoder = new RowEncoder(building, job.shapes, loader.sliceCount);
  const entriesBefore = job.entries;
  for await (const places of round.changed('writes')) {
    const [before, after] = await all(
      [round.before, round.after].map((access) =>
        all(places.map(({ tree, key, bucket }) => access.get(tree, key, bucket))),
      ),
    );
    const added = places.flatMap((place, i) => encoder.changed(index, place, before[i], after[i]));
    if (parent) await run(checkParents(round.after, index, parent, added));
    await job.add(encoder.take());
  }
  if (job.entries > entriesBefore) {
    // The slices see the parents only as they were at the start, so the parents have been checked here instead.
    const unlinked = store.catalog.table({ ...building.record, indexes: [{ ...index.record, foreign: undefined }] });
    refuse(await new Staging(job, unlinked, false).indexes(unlinked.indexes));
  }
  if (!parent) return;
  const preview = await loader.preview();
  await checkDeletedParents(round, index, preview).finally(() => preview.release());
}

/** Builds from a snapshot, and then catches up. In the default write order, this instance's own writes wait meanwhile. */
async function stageOnline(job: Job, building: Table, commit: () => Promise<void>): Promise<void> {
  const { store } = job;
  const { foreign } = building.indexes[0].record;
  const parent = foreign && (await store.read(undefined, (access) => access.table(foreign.parent)));
  const trees = { writes: [building.tree], deletes: parent ? [parent.tree] : [] };
  const openGate = store.writeOrder === 'database' ? store.writeGate.close(trees) : undefined;
  try {
    await CatchUp.run(job, async (catchUp) => {
      await stageAll(job, building, catchUp.snapshot);
      await job.online.syncStages();
      await catchUp.finish((round) => stageChanges(job, building, parent, round));
    });
    await commit();
  } finally {
    openGate?.();
  }
}

/**
 * `replaced` is the id of the index that is being rebuilt, if any. Returns false if a different index of the same name
 * has been created since the build was planned.
 */
export function buildIndex(
  locator: TableLocator,
  planned: IndexRecord,
  replaced?: number,
  options: LoadOptions = {},
): Promise<boolean> {
  const { store } = locator;
  const isOnline = store.backend.capabilities.hasOnlineJobs;
  return Job.run(locator, options, async (job) => {
    const live = await (isOnline
      ? job.reserveTables((access, table) => buildLock(access, table, planned.name))
      : job.lockTables());
    const old = live.index(planned.name);
    if (old && old.record.id !== replaced) return false;
    const index = { ...planned, foreign: old?.record.foreign };
    const building = store.catalog.table({ ...live.record, indexes: [index] });
    const commit = (): Promise<void> =>
      job.commit((txnBuffer) => {
        txnBuffer.saveRecord(withIndex(live.record, index));
        if (old) txnBuffer.dropTrees([old.tree]);
      });
    if (isOnline) await stageOnline(job, building, commit);
    else {
      await store.read(undefined, (access) => wait(stageAll(job, building, access)));
      await commit();
    }
    return true;
  });
}

/** The new index depends only on the records, and on the parents of the foreign key that a rebuilt index keeps. */
function* buildLock(access: Access, table: Table, name: string): Task<TableLock> {
  const parent = table.index(name)?.record.foreign?.parent;
  return {
    writes: [table.tree],
    deletes: parent === undefined ? [] : [(yield* access.table(parent)).tree],
    databases: [table.record.name, ...(parent === undefined ? [] : [parent])],
  };
}
