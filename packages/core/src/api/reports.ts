import type { ColumnType } from './file-options.ts';
import type { AccessMethod, DeleteRule } from './options.ts';

/** What file loads have settled about a database, so that later loads agree. */
export interface ColumnSchema {
  /** The columns that make the key. */
  key: string[];
  /** A column without a type has only held empty cells so far. */
  columns: { name: string; type?: ColumnType }[];
}

/** A stored index. */
export interface IndexInfo {
  /** What `associate` was given. */
  name: string;
  /** Absent if the key creator is a function or a module. */
  field?: string | string[];
  /** Set if the index is from before dots reached into nested objects, and so takes its field as one name. */
  literal?: true;
  /** The name of the key's binding. */
  key: string;
  /** Whether no two records may have the same index key. */
  unique: boolean;
  /** Whether a record may have several index keys. */
  multiple: boolean;
  /** Whether updates skip the key creator. */
  immutable: boolean;
  /** Whether each entry lies on its record's slice. */
  local: boolean;
  /** Another number rebuilds it. */
  version: number;
  /** Its foreign key, if it has one. */
  foreign?: { parent: string; onDelete: DeleteRule };
}

/** A stored database. */
export interface DatabaseInfo {
  /** What `database` was given. */
  name: string;
  /** Whether it has keys or record numbers. */
  type: AccessMethod;
  /** Set if a key may have several values. */
  duplicates?: 'unsorted' | 'sorted';
  /** The name of the key's binding. */
  key: string;
  /** The name of the value's binding. */
  value: string;
  /** The fixed length of its records, if they have one. */
  recordLength?: number;
  /** The byte that fills a short record. */
  pad?: number;
  /** Which part of a key decides its slice, unless all of it does. */
  sliceBy?: { parts: number } | { before: string } | 'function';
  /** Set once a file has been loaded. */
  schema?: ColumnSchema;
  /** In the order in which they were made. */
  indexes: IndexInfo[];
}

/** One slice's share. */
export interface SliceStat {
  /** Primary records. */
  records: number;
  /** The size of their stored keys and values. */
  bytes: number;
}

/** A database with its sizes. */
export interface DatabaseStat extends DatabaseInfo {
  /** With every duplicate. */
  records: number;
  /** Each slice's share of it. */
  slices: SliceStat[];
  /** Each with its number of entries. */
  indexes: (IndexInfo & { entries: number })[];
}

/** What `stat` gives. */
export interface EnvironmentStat {
  /** Each slice's share of all databases. */
  slices: SliceStat[];
  /** In the order of their names. */
  databases: DatabaseStat[];
  /** How many commits since opening stayed on one slice, and how many did not. */
  commits: { singleSlice: number; twoPhase: number };
}

/** What `verify` gives. */
export interface VerifyReport {
  /** Whether it found no problem. */
  ok: boolean;
  /** A sentence for each. */
  problems: string[];
}
