import { DbError } from '@slicedb/encoding';
import type { LoadOptions } from '../api/options.ts';
import { type IndexRecord, withIndex } from '../format/catalog-records.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { feedStored } from './feeds.ts';
import { Job } from './job.ts';
import { Staging } from './staging.ts';

/**
 * Builds an index as a load, and adds it to the catalog in one commit. Writes to the database wait meanwhile.
 * `replaced` is the id of the index that is being rebuilt, if any. Returns false if a different index of the same name
 * has been created since the build was planned.
 */
export function buildIndex(
  locator: TableLocator,
  planned: IndexRecord,
  replaced?: number,
  options: LoadOptions = {},
): Promise<boolean> {
  const { catalog } = locator.store;
  return Job.run(locator, options, async (job) => {
    const live = await job.lockTables();
    const old = live.index(planned.name);
    if (old && old.record.id !== replaced) return false;
    const index = { ...planned, foreign: old?.record.foreign };
    const building = catalog.table({ ...live.record, indexes: [index] });
    await feedStored(job, building);
    const [problem] = await new Staging(job, building, true).indexes(building.indexes);
    if (problem) throw new DbError(problem.code, problem.message, problem);
    await job.commit((txnBuffer) => {
      txnBuffer.saveRecord(withIndex(live.record, index));
      if (old) txnBuffer.dropTrees([old.tree]);
    });
    return true;
  });
}
