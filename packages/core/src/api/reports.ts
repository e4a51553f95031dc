import type { ColumnType } from './file-options.ts';
import type { AccessMethod, DeleteRule } from './options.ts';

/** The key and column types that file loads have stored for a database. Later loads must agree with them. */
export interface ColumnSchema {
  /** The columns that make the key. */
  key: string[];
  /** The columns. A column has no type if all of its cells have been empty so far. */
  columns: { name: string; type?: ColumnType }[];
}

/** The stored definition of an index. */
export interface IndexInfo {
  /** The index's name. */
  name: string;
  /** The indexed field or fields. Absent if the key creator is a function or a module. */
  field?: string | string[];
  /** Set if the index treats a dotted field as one name and not as a path, as the release that wrote format 1 did. */
  literal?: true;
  /** The name of the key's binding. */
  key: string;
  /** Whether no two records may have the same index key. */
  unique: boolean;
  /** Whether a record may have several index keys. */
  multiple: boolean;
  /** Whether updates skip the key creator. */
  immutable: boolean;
  /** Whether each entry is stored on its record's slice. */
  local: boolean;
  /** The index's version. Passing a different one to `associate` rebuilds the index. */
  version: number;
  /** The index's foreign key, if it has one. */
  foreign?: { parent: string; onDelete: DeleteRule };
}

/** The stored definition of a database. */
export interface DatabaseInfo {
  /** The database's name. */
  name: string;
  /** The kind of database. */
  type: AccessMethod;
  /** Set if a key may have several values. */
  duplicates?: 'unsorted' | 'sorted';
  /** The name of the key's binding. */
  key: string;
  /** The name of the value's binding. */
  value: string;
  /** The fixed length of each record in bytes, if there is one. */
  recordLength?: number;
  /** The byte that pads a shorter value to `recordLength`. */
  pad?: number;
  /** The part of a key that decides its slice. Absent if the whole key does. */
  sliceBy?: { parts: number } | { before: string } | 'function';
  /** The key columns and column types. Absent until a file has been loaded. */
  schema?: ColumnSchema;
  /** The indexes, in the order of their creation. */
  indexes: IndexInfo[];
}

/** The amount of data on one slice. */
export interface SliceStat {
  /** The number of records, not counting index entries. */
  records: number;
  /** The total size of those records' stored keys and values. */
  bytes: number;
}

/** A database's definition and sizes. */
export interface DatabaseStat extends DatabaseInfo {
  /** The number of records, counting every duplicate. */
  records: number;
  /** The amount of this database's data on each slice. */
  slices: SliceStat[];
  /** The indexes, each with its number of entries. */
  indexes: (IndexInfo & { entries: number })[];
}

/** The result of `stat`. */
export interface EnvironmentStat {
  /** The amount of data on each slice, summed over all databases. */
  slices: SliceStat[];
  /** The databases, sorted by name. */
  databases: DatabaseStat[];
  /**
   * The number of commits that this instance has made since it was opened. `twoPhase` counts those whose data spans
   * several slices, and `singleSlice` counts the others.
   */
  commits: { singleSlice: number; twoPhase: number };
}

/** The result of `verify`. */
export interface VerifyReport {
  /** True if no problem was found. */
  ok: boolean;
  /** A description of each problem. */
  problems: string[];
}
