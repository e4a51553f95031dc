import type { Binding, Key } from '@slicedb/encoding';
import type { Snapshot, Transaction } from './handles.ts';

export type { Binding, Key };

export type KeyBinding<K> = 'tuple' | 'bytes' | 'utf8' | Binding<K>;
export type ValueBinding<V> = 'msgpack' | 'tuple' | 'bytes' | 'utf8' | 'json' | Binding<V>;
export type AccessMethod = 'btree' | 'hash' | 'recno' | 'queue';
export type DeleteRule = 'abort' | 'cascade' | 'nullify';

/** A function that worker threads can import as well. `export` defaults to the default export. */
export interface ModuleRef {
  module: string | URL;
  export?: string;
}

export type SliceCallback<K> = ((key: K) => Key) | { parts: number } | { before: string } | ModuleRef;

/** Any name will do while the type of the values is not known. */
export type FieldName<V> = unknown extends V
  ? string
  : V extends object
    ? keyof V extends never
      ? string
      : keyof V & string
    : never;

export type KeyCreator<K, V, S, F = FieldName<V>> =
  ((value: V, key: K) => S | readonly S[] | null | undefined) | { field: F | readonly F[] } | ModuleRef;

export type Progress = (state: { phase: string; done: number; total?: number }) => void;

export interface OpenOptions {
  /** Default: the stored count, or one per core for a new store. */
  slices?: number;
  /** Default true. */
  create?: boolean;
  readOnly?: boolean;
  /** Default `'sync'`. `'os'` may lose the newest commits to a power cut, never part of one. */
  durability?: 'sync' | 'os';
  /** The most bytes that one load sorts in memory, over all slices. The rest spills to disk. Default 512 MiB. */
  loadMemory?: number;
  /** Bytes of cached blocks. The stores that a thread has open share the largest of theirs. Default 128 MiB. */
  cacheSize?: number;
}

export interface DatabaseOptions<K, V> {
  type?: AccessMethod;
  duplicates?: 'unsorted' | 'sorted';
  key?: KeyBinding<K>;
  value?: ValueBinding<V>;
  recordLength?: number;
  /** The byte that fills a short fixed-length record. Default 0x20. */
  pad?: number;
  sliceBy?: SliceCallback<K>;
}

export interface ReadOptions {
  txn?: Transaction;
  snapshot?: Snapshot;
}

export interface WriteOptions {
  txn?: Transaction;
}

/** A stretch of a `'bytes'` value. */
export interface Part {
  offset: number;
  length: number;
}

export interface GetOptions extends ReadOptions {
  partial?: Part;
}

export interface PutOptions extends WriteOptions {
  noOverwrite?: boolean;
  noDupData?: boolean;
  partial?: Part;
}

export interface CursorPutOptions {
  where?: 'current' | 'before' | 'after';
  partial?: Part;
}

/** A key, or for array keys also their leading elements. */
export type Bound<K> = K extends readonly (infer Element)[] ? K | readonly Element[] : K;

export interface Range<K> extends ReadOptions {
  gt?: Bound<K>;
  gte?: Bound<K>;
  lt?: Bound<K>;
  lte?: Bound<K>;
  /** Leading characters, bytes or array elements. */
  prefix?: Bound<K>;
  reverse?: boolean;
  limit?: number;
}

export interface AssociateOptions<S = unknown> extends WriteOptions {
  unique?: boolean;
  /** The key creator gives an array of keys. Repeats count once. */
  multiple?: boolean;
  /** A promise that updates never change the key, so that they can skip the key creator. */
  immutable?: boolean;
  /** Keeps each entry on its record's slice, instead of placing it by the secondary key. */
  local?: boolean;
  /** Default true. False refuses to build the index over existing records. */
  create?: boolean;
  key?: KeyBinding<S>;
  /** A new number rebuilds the index, for a changed key creator. */
  version?: number;
}

export type ForeignOptions<F, K, V> =
  | { onDelete: 'abort' | 'cascade' }
  | { onDelete: 'nullify'; nullify?: (value: V, foreignKey: F, key: K) => V | undefined };

export interface LoadOptions {
  signal?: AbortSignal;
  onProgress?: Progress;
  /** Default `'replace'`: the last one in the input wins. */
  onDuplicate?: 'replace' | 'error';
}

export interface LoadResult {
  /** Rows of the input that were taken. */
  loaded: number;
  /** How many of them replaced an earlier row or a stored record, if any did. */
  replaced?: number;
  /** Rows that went to the rejects file, if any did. */
  rejected?: number;
}
