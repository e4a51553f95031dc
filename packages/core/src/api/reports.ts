import type { ColumnType } from './file-options.ts';
import type { AccessMethod, DeleteRule } from './options.ts';

/** What file loads have settled about a database, so that later loads agree. */
export interface ColumnSchema {
  key: string[];
  /** A column without a type has only held empty cells so far. */
  columns: { name: string; type?: ColumnType }[];
}

export interface IndexInfo {
  name: string;
  /** Absent if the key creator is a function or a module. */
  field?: string | string[];
  /** The name of the key's binding. */
  key: string;
  unique: boolean;
  multiple: boolean;
  immutable: boolean;
  local: boolean;
  version: number;
  foreign?: { parent: string; onDelete: DeleteRule };
}

export interface DatabaseInfo {
  name: string;
  type: AccessMethod;
  duplicates?: 'unsorted' | 'sorted';
  /** The name of the key's binding. */
  key: string;
  /** The name of the value's binding. */
  value: string;
  recordLength?: number;
  pad?: number;
  sliceBy?: { parts: number } | { before: string } | 'function';
  schema?: ColumnSchema;
  indexes: IndexInfo[];
}

export interface SliceStat {
  /** Primary records. */
  records: number;
  /** The size of their stored keys and values. */
  bytes: number;
}

export interface DatabaseStat extends DatabaseInfo {
  records: number;
  slices: SliceStat[];
  indexes: (IndexInfo & { entries: number })[];
}

export interface EnvironmentStat {
  slices: SliceStat[];
  databases: DatabaseStat[];
  /** Since opening. */
  commits: { singleSlice: number; twoPhase: number };
}

export interface VerifyReport {
  ok: boolean;
  problems: string[];
}
