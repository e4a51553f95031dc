import type { Binding, Key } from '@slicedb/encoding';
import type { FieldName } from './fields.ts';
import type { Snapshot, Transaction } from './handles.ts';

export type { Binding, Key };

/** How keys become bytes: by a built-in binding, or your own. */
export type KeyBinding<K> = 'tuple' | 'bytes' | 'utf8' | Binding<K>;
/** How values become bytes: by a built-in binding, or your own. */
export type ValueBinding<V> = 'msgpack' | 'tuple' | 'bytes' | 'utf8' | 'json' | Binding<V>;
/** `'btree'` and `'hash'` have keys of your choice. `'recno'` and `'queue'` number their records from 1. */
export type AccessMethod = 'btree' | 'hash' | 'recno' | 'queue';
/** What deleting a parent does: it fails, deletes the children too, or clears their references. */
export type DeleteRule = 'abort' | 'cascade' | 'nullify';

/** A function that worker threads can import as well. */
export interface ModuleRef {
  /** A URL, or a path from the working directory. */
  module: string | URL;
  /** The function's name in the module. Default: the default export. */
  export?: string | undefined;
}

/** Picks the part of a key that decides its slice. */
export type SliceCallback<K> =
  | ((key: K) => Key)
  | {
      /** So many leading elements of an array key. */
      parts: number;
    }
  | {
      /** A string key up to the first of these characters. */
      before: string;
    }
  | ModuleRef;

/** Says under which key an index lists a record: a field's name, or a function that gives the key or null. */
export type KeyCreator<K, V, S, F = FieldName<V>> =
  ((value: V, key: K) => S | readonly S[] | null | undefined) | ByField<F | readonly F[]> | ModuleRef;

/** An index by a field of the value. It is stored, and so needs no code after an opening. */
export interface ByField<F> {
  /** A dot reaches into nested objects. A list of names makes an array key. */
  field: F;
}

/** How far some long work has come. */
export interface ProgressState {
  /** Such as `'reading'`, `'writing'` or `'copying'`. */
  phase: string;
  /** Bytes or records, in this phase. */
  done: number;
  /** What `done` will reach, if that is known. */
  total?: number;
}

/** Is called again and again during long work. */
export type Progress = (state: ProgressState) => void;

/** For `open`. */
export interface OpenOptions {
  /** The parts that work in parallel. Default: the stored count, or one per core for a new store. */
  slices?: number | undefined;
  /** Default true. With false, a missing store is `ENOENT`. */
  create?: boolean | undefined;
  /** Changes nothing on the disk, and refuses every write with `EACCES`. */
  readOnly?: boolean | undefined;
  /** Default `'sync'`. `'os'` may lose the newest commits to a power cut, never part of one. */
  durability?: 'sync' | 'os' | undefined;
  /** The most bytes that one load sorts in memory, over all slices. The rest spills to disk. Default 512 MiB. */
  loadMemory?: number | undefined;
  /** Bytes of cached blocks. The stores that a thread has open share the largest of theirs. Default 128 MiB. */
  cacheSize?: number | undefined;
  /**
   * Lets any number of processes and threads have the folder open. All that write must ask for it. With `readOnly`, it
   * joins any running store, and follows its commits.
   */
  shared?: boolean | undefined;
  /** Your word that no process of the first release has the store open. Only needed where an error asks for it. */
  upgrade?: boolean | undefined;
}

/** They are stored at creation. Later they may be left out, or must agree. */
export interface DatabaseOptions<K, V> {
  /** Default `'btree'`. */
  type?: AccessMethod | undefined;
  /** Allows several values under one key, in the order of insertion or of their bytes. */
  duplicates?: 'unsorted' | 'sorted' | undefined;
  /** How keys become bytes. Default `'tuple'`. Your own binding is given again after each opening. */
  key?: KeyBinding<K> | undefined;
  /** How values become bytes. Default `'msgpack'`, or `'tuple'` for sorted duplicates. */
  value?: ValueBinding<V> | undefined;
  /** The fixed length of each record, in bytes. A queue needs one, and a recno database may have one. */
  recordLength?: number | undefined;
  /** The byte that fills a short fixed-length record. Default 0x20. */
  pad?: number | undefined;
  /** Keeps keys with an equal part on one slice. Default: the whole key counts. */
  sliceBy?: SliceCallback<K> | undefined;
}

/** Without either, a read sees the latest commit. */
export interface ReadOptions {
  /** Reads in this transaction, and sees its writes. */
  txn?: Transaction | undefined;
  /** Reads the moment of this snapshot. */
  snapshot?: Snapshot | undefined;
}

/** For any write. */
export interface WriteOptions {
  /** Writes in this transaction. Without it, the write commits on its own. */
  txn?: Transaction | undefined;
}

/** A stretch of a `'bytes'` value. */
export interface Part {
  /** Its first byte, counted from 0. */
  offset: number;
  /** In bytes. */
  length: number;
}

/** For reads of one value. */
export interface GetOptions extends ReadOptions {
  /** Gives only this stretch of a `'bytes'` value. */
  partial?: Part | undefined;
}

/** For `getAll`. */
export interface GetAllOptions extends ReadOptions {
  /** Gives the last first. */
  reverse?: boolean | undefined;
  /** Gives at most so many. */
  limit?: number | undefined;
}

/** For `put`. */
export interface PutOptions extends WriteOptions {
  /** Fails with `DB_KEYEXIST` if the key is there. */
  noOverwrite?: boolean | undefined;
  /** Berkeley DB's flag for sorted duplicates, which refuse a repeated value with or without it. */
  noDupData?: boolean | undefined;
  /** Replaces only this stretch of a `'bytes'` value. */
  partial?: Part | undefined;
}

/** For a cursor's `put`. */
export interface CursorPutOptions {
  /** Default `'current'`, which replaces. The others add an unsorted duplicate, and move to it. */
  where?: 'current' | 'before' | 'after' | undefined;
  /** Replaces only this stretch of a `'bytes'` value. */
  partial?: Part | undefined;
}

/** A key, or for array keys also their leading elements. */
export type Bound<K> = K extends readonly (infer Element)[] ? K | readonly Element[] : K;

/** Each one narrows the range. */
export interface Bounds<K> {
  /** Keys above this one. */
  gt?: Bound<K> | undefined;
  /** Keys from this one on. */
  gte?: Bound<K> | undefined;
  /** Keys below this one. */
  lt?: Bound<K> | undefined;
  /** Keys up to this one. An array key that only begins with it is above it. */
  lte?: Bound<K> | undefined;
  /** Keys with these leading characters, bytes or array elements. */
  prefix?: Bound<K> | undefined;
}

/** An entry that a scan gave. A copy will do, except of an unsorted duplicate. */
export interface Place<K> {
  /** Its key. */
  key: K;
  /** Needed on an index. */
  primaryKey?: unknown;
  /** Needed among sorted duplicates. */
  value?: unknown;
}

/** For `join`. */
export interface JoinOptions<K> extends ReadOptions {
  /** Goes on behind this entry, even if it has been deleted since. Undefined means from the start. */
  after?: Place<K> | undefined;
  /** Gives at most so many. */
  limit?: number | undefined;
}

/** Which records a scan or count takes. */
export interface Range<K> extends Bounds<K>, JoinOptions<K> {
  /** Goes from the highest key down. */
  reverse?: boolean | undefined;
}

/** For `deleteRange`, which needs at least one bound. */
export interface DeleteRange<K> extends Bounds<K>, WriteOptions {}

/** For `associate`. They are stored with the index. */
export interface AssociateOptions<S = unknown> extends WriteOptions {
  /** A second record with the same index key is `DB_KEYEXIST`. */
  unique?: boolean | undefined;
  /** The key creator gives an array of keys. Repeats count once. */
  multiple?: boolean | undefined;
  /** A promise that updates never change the key, so that they can skip the key creator. */
  immutable?: boolean | undefined;
  /** Keeps each entry on its record's slice, instead of placing it by the secondary key. */
  local?: boolean | undefined;
  /** Default true. False refuses to build the index over existing records. */
  create?: boolean | undefined;
  /** How the index's keys become bytes. Default `'tuple'`. */
  key?: KeyBinding<S> | undefined;
  /** A new number rebuilds the index, for a changed key creator. */
  version?: number | undefined;
}

/** For `associateForeign`. */
export type ForeignOptions<F, K, V> =
  | {
      /** Deleting a parent that has children fails, or deletes them too. */
      onDelete: 'abort' | 'cascade';
    }
  | {
      /** Deleting a parent clears its children's references. */
      onDelete: 'nullify';
      /** Gives a child without the reference. A `{ field }` index needs none. */
      nullify?: ((value: V, foreignKey: F, key: K) => V | undefined) | undefined;
    };

/** For `transaction`. */
export interface TransactionOptions {
  /** How often the work may run again after a conflict. Default: without limit. */
  retries?: number | undefined;
}

/** For long work. */
export interface ProgressOptions {
  /** Hears how far it has come. */
  onProgress?: Progress | undefined;
}

/** For `load` and `loadFile`. */
export interface LoadOptions extends ProgressOptions {
  /** Stops the load, which then stores nothing and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Default `'replace'`: the last one in the input wins. With `'error'`, a repeated or stored key is `DB_KEYEXIST`. */
  onDuplicate?: 'replace' | 'error' | undefined;
}

/** What a load has done. */
export interface LoadResult {
  /** Rows of the input that were taken. */
  loaded: number;
  /** How many of them replaced an earlier row or a stored record, if any did. */
  replaced?: number;
  /** Rows that went to the rejects file, if any did. */
  rejected?: number;
}
