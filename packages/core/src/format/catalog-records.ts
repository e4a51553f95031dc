// The catalog records, which are stored as JSON under each database's name. Their field names are part of the format.
import type { AccessMethod, DeleteRule } from '../api/options.ts';
import type { ColumnSchema, DatabaseInfo, IndexInfo } from '../api/reports.ts';
import type { TreeId } from './trees.ts';

export type StoredBinding<Name extends string> = Name | { custom: string };
export type StoredKeyBinding = StoredBinding<'tuple' | 'bytes' | 'utf8'>;

export interface ForeignRecord {
  parent: string;
  onDelete: DeleteRule;
  /** Set if the rule uses a `nullify` function, which the user must give again after each `open()`. */
  nullifier?: true;
}

export interface IndexRecord {
  name: string;
  /** Identifies the index. It stays the same until the index is rebuilt. */
  id: number;
  tree: TreeId;
  field?: string | string[];
  /** Set if a dot in `field` reaches into nested objects. An older index lacks it, and takes the name literally. */
  followsDots?: true;
  key: StoredKeyBinding;
  unique: boolean;
  multiple: boolean;
  immutable: boolean;
  local: boolean;
  version: number;
  foreign?: ForeignRecord;
}

export interface DatabaseRecord {
  name: string;
  /** Identifies the database. It stays the same when a truncate or a load replaces the tree. */
  id: number;
  tree: TreeId;
  type: AccessMethod;
  duplicates?: 'unsorted' | 'sorted';
  key: StoredKeyBinding;
  value: StoredBinding<'msgpack' | 'tuple' | 'bytes' | 'utf8' | 'json'>;
  recordLength?: number;
  pad?: number;
  sliceBy?: DatabaseInfo['sliceBy'];
  /** Counts changes of the slice callback, so that a running load can detect one. */
  placement: number;
  /**
   * The load generation, which counts the loads into a database with unsorted duplicates. It is part of each
   * duplicate's stored key, so that a load's duplicates sort after those that were stored earlier.
   */
  era: number;
  schema?: ColumnSchema;
  indexes: IndexRecord[];
  /** The indexes whose foreign keys refer to this database. */
  children: { database: string; index: string }[];
}

export const bindingName = (binding: StoredBinding<string>): string =>
  typeof binding === 'string' ? binding : binding.custom;

export const treesOf = (record: DatabaseRecord): TreeId[] => [record.tree, ...record.indexes.map(({ tree }) => tree)];

export const hasDots = (field: IndexRecord['field']): boolean =>
  [field ?? []].flat().some((name) => name.includes('.'));

export const isLiteral = ({ field, followsDots }: IndexRecord): boolean => !followsDots && hasDots(field);

/** Returns a deep copy without undefined fields. */
const plainCopy = <T>(value: T): T => JSON.parse(JSON.stringify(value));

function describeIndex(record: IndexRecord): IndexInfo {
  const { id: _id, tree: _tree, followsDots: _dots, key, foreign, ...rest } = record;
  return {
    ...rest,
    literal: isLiteral(record) || undefined,
    key: bindingName(key),
    foreign: foreign && { parent: foreign.parent, onDelete: foreign.onDelete },
  };
}

export function describeDatabase(record: DatabaseRecord): DatabaseInfo {
  const { name, type, duplicates, recordLength, pad, sliceBy, schema } = record;
  const [key, value] = [record.key, record.value].map(bindingName);
  const indexes = record.indexes.map(describeIndex);
  return plainCopy({ name, type, duplicates, key, value, recordLength, pad, sliceBy, schema, indexes });
}

/** Returns the record with this index added, replacing any index of the same name. */
export function withIndex(record: DatabaseRecord, index: IndexRecord): DatabaseRecord {
  const at = record.indexes.findIndex(({ name }) => name === index.name);
  return { ...record, indexes: at < 0 ? [...record.indexes, index] : record.indexes.with(at, index) };
}
