// A store's contents in a form that is independent of its files and of the user's code, for export and import.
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
  /** For a recno or queue database, the highest record number that it has ever used. */
  lastNumber?: number;
  indexes: PortableIndex[];
}

/** A record. A key or value that a custom binding has encoded is left as bytes. */
export interface PortableRecord {
  key: unknown;
  value: unknown;
  /** The record's bucket. It is set only if the database has a slice callback function. */
  bucket?: number;
}

export interface PortableEntry {
  key: unknown;
  primaryKey: unknown;
  /** The bucket of the entry's record. It is set only if the database has a slice callback function. */
  bucket?: number;
}

type Bindings = Pick<PortableDatabase, 'value'>;

export const isCustom = (binding: StoredBinding<string>): binding is { custom: string } => typeof binding !== 'string';

/** Returns true if only the user's code can compute an index's entries, so that the export must include them. */
export const carriesEntries = (database: Bindings, index: Pick<PortableIndex, 'field' | 'key'>): boolean =>
  index.field === undefined || isCustom(index.key) || isCustom(database.value);

export function portableDatabase(record: DatabaseRecord, lastNumber: number | undefined): PortableDatabase {
  const { indexes: described, ...info } = describeDatabase(record);
  const indexes = record.indexes.map(({ key, foreign }, i) => ({ ...described[i], key, foreign }));
  return { ...info, key: record.key, value: record.value, lastNumber, indexes };
}
