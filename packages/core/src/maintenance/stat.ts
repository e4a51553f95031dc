import { hasCode } from '@slicedb/encoding';
import type { DatabaseInfo, DatabaseStat, EnvironmentStat, SliceStat } from '../api/reports.ts';
import type { Backend } from '../backend/backend.ts';
import { readCatalog } from '../catalog/catalog.ts';
import { describeDatabase } from '../format/catalog-records.ts';
import type { Access } from '../read/access.ts';
import { type Task, wait } from '../task.ts';

const sum = (stats: SliceStat[]): SliceStat => ({
  records: stats.reduce((total, { records }) => total + records, 0),
  bytes: stats.reduce((total, { bytes }) => total + bytes, 0),
});

export function* stat(access: Access, backend: Backend): Task<EnvironmentStat> {
  const databases: DatabaseStat[] = [];
  for (const record of yield* readCatalog(access)) {
    const info = describeDatabase(record);
    const slices = yield* wait(access.view.measure(record.tree));
    const indexes: DatabaseStat['indexes'] = [];
    for (const [i, { tree }] of record.indexes.entries())
      indexes.push({ ...info.indexes[i], entries: yield* access.size(tree) });
    databases.push({ ...info, records: sum(slices).records, slices, indexes });
  }
  const length = databases[0]?.slices.length ?? backend.sliceCount;
  const slices = Array.from({ length }, (_, slice) => sum(databases.map((database) => database.slices[slice])));
  return { slices, databases, commits: { ...backend.commits } };
}

/** A database's definition, with its number of records unless damage keeps that from being known. */
export type DatabaseOutline = DatabaseInfo & { records?: number };

export function* outline(access: Access): Task<DatabaseOutline[]> {
  const databases: DatabaseOutline[] = [];
  for (const record of yield* readCatalog(access)) {
    try {
      databases.push({ ...describeDatabase(record), records: yield* access.size(record.tree) });
    } catch (error) {
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
      databases.push(describeDatabase(record));
    }
  }
  return databases;
}
