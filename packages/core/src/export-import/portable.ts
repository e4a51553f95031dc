// A store's contents apart from its files and its user's code: what an export gives, and an import takes.
import type { DatabaseInfo, IndexInfo } from '../api/reports.ts';
import {
  type DatabaseRecord,
  describeDatabase,
  type ForeignRecord,
  type StoredBinding,
} from '../format/catalog-records.ts';

export interface PortableIndex extends Omit<IndexInfo, 'key' | 'foreign'> {
  key: StoredBinding<string>;
  foreign?: ForeignRecord;
}

export interface PortableDatabase extends Omit<DatabaseInfo, 'key' | 'value' | 'indexes'> {
  key: StoredBinding<string>;
  value: StoredBinding<string>;
  /** Of a recno or queue database, the highest record number that it ever used. */
  lastNumber?: number;
  indexes: PortableIndex[];
}

/** What a custom binding has encoded stays bytes. */
export interface PortableRecord {
  key: unknown;
  value: unknown;
  /** Set if a function places the database's records. */
  bucket?: number;
}

export interface PortableEntry {
  key: unknown;
  primaryKey: unknown;
  /** That of its record, if a function places those. */
  bucket?: number;
}

type Bindings = Pick<PortableDatabase, 'value'>;

export const isCustom = (binding: StoredBinding<string>): binding is { custom: string } => typeof binding !== 'string';

/** Whether only the user's code can make an index's entries, so that they must travel with the records. */
export const carriesEntries = (database: Bindings, index: Pick<PortableIndex, 'field' | 'key'>): boolean =>
  index.field === undefined || isCustom(index.key) || isCustom(database.value);

export function portableDatabase(record: DatabaseRecord, lastNumber: number | undefined): PortableDatabase {
  const { indexes: described, ...info } = describeDatabase(record);
  const indexes = record.indexes.map(({ key, foreign }, i) => ({ ...described[i], key, foreign }));
  return { ...info, key: record.key, value: record.value, lastNumber, indexes };
}
