import type { Binding, Key } from '@slicedb/encoding';
import type { FieldName } from './fields.ts';
import type { Snapshot, Transaction } from './handles.ts';

export type { Binding, Key };

/** The encoding of keys as bytes: the name of a built-in binding, or a custom binding. */
export type KeyBinding<K> = 'tuple' | 'bytes' | 'utf8' | Binding<K>;
/** The encoding of values as bytes: the name of a built-in binding, or a custom binding. */
export type ValueBinding<V> = 'msgpack' | 'tuple' | 'bytes' | 'utf8' | 'json' | Binding<V>;
/**
 * The kind of database. In `'btree'` and `'hash'` you choose the keys. `'recno'` and `'queue'` number their records
 * from 1.
 */
export type AccessMethod = 'btree' | 'hash' | 'recno' | 'queue';
/** What happens when a parent record is deleted: the delete fails, deletes the children, or clears their references. */
export type DeleteRule = 'abort' | 'cascade' | 'nullify';

/** Names a function by its module, so that worker threads can import it too. */
export interface ModuleRef {
  /** The module's URL, or its path relative to the working directory. */
  module: string | URL;
  /** The name under which the module exports the function. Default: the default export. */
  export?: string | undefined;
}

/** Selects the part of a key that is hashed to choose its slice. Keys with equal parts are on the same slice. */
export type SliceCallback<K> =
  | ((key: K) => Key)
  | {
      /** The number of leading elements of an array key that are hashed. */
      parts: number;
    }
  | {
      /** A separator. The text before its first occurrence in a string key is hashed. */
      before: string;
    }
  | ModuleRef;

/** Supplies a record's index key: a field of the value, or a function that returns the key, or null for no key. */
export type KeyCreator<K, V, S, F = FieldName<V>> =
  ((value: V, key: K) => S | readonly S[] | null | undefined) | ByField<F | readonly F[]> | ModuleRef;

/** A key creator that reads a field of the value. It is stored with the index, so it need not be passed again. */
export interface ByField<F> {
  /** The field's name. A dotted path reaches into nested objects, and a list of names makes an array key. */
  field: F;
}

/** The progress of a long operation, such as a load or a reslice. */
export interface ProgressState {
  /** The current phase, such as `'reading'`, `'writing'` or `'copying'`. */
  phase: string;
  /** The number of bytes or records that this phase has processed so far. */
  done: number;
  /** The value of `done` at the end of this phase, if it is known. */
  total?: number;
}

/** A callback that is called repeatedly during a long operation. */
export type Progress = (state: ProgressState) => void;

/** Which of an instance's earlier writes a write without a transaction waits for. */
export type WriteOrder = 'database' | 'key';

/** The options of `open`. */
export interface OpenOptions {
  /** The number of slices (hash partitions). Default: the stored count, or one per core for a new store. */
  slices?: number | undefined;
  /** Whether to create a missing store. Default true. With false, a missing store fails with `ENOENT`. */
  create?: boolean | undefined;
  /** Opens the store without changing its data. Every write fails with `EACCES`. */
  readOnly?: boolean | undefined;
  /**
   * With `'sync'`, the default, a commit is on disk when it resolves. With `'os'`, a power cut may lose the newest
   * commits, but never part of a commit.
   */
  durability?: 'sync' | 'os' | undefined;
  /**
   * With `'database'`, the default, this instance's writes to a database take effect in the order of the calls, so one
   * that waits holds up all behind it. With `'key'`, a write waits only for earlier ones whose keys or ranges it shares,
   * or that a unique or foreign key ties to it.
   */
  writeOrder?: WriteOrder | undefined;
  /** The most bytes that one load sorts in memory, over all slices. The rest spills to disk. Default 512 MiB. */
  loadMemory?: number | undefined;
  /**
   * The size of the block cache in bytes. Default 128 MiB. All stores that one thread has open share one cache, whose
   * size is the largest of their settings.
   */
  cacheSize?: number | undefined;
  /**
   * Lets any number of processes and threads open the store at once. Every writer must set it. With `readOnly` as well,
   * this instance can read any running store, and sees its new commits.
   */
  shared?: boolean | undefined;
  /**
   * Confirms that no process of the release that wrote format 1 has the store open, so that the store can be migrated.
   * Set it only if an error asks for it.
   */
  upgrade?: boolean | undefined;
}

/** The options of `database`. They are stored at creation. Later calls may omit them, but must not contradict them. */
export interface DatabaseOptions<K, V> {
  /** The kind of database. Default `'btree'`. */
  type?: AccessMethod | undefined;
  /** Allows several values under one key, kept in insertion order or sorted by their encoded bytes. */
  duplicates?: 'unsorted' | 'sorted' | undefined;
  /** The binding that encodes keys. Default `'tuple'`. Pass a custom binding again after each `open`. */
  key?: KeyBinding<K> | undefined;
  /** The binding that encodes values. Default `'msgpack'`, or `'tuple'` for sorted duplicates. */
  value?: ValueBinding<V> | undefined;
  /** The fixed length of each record, in bytes. A queue needs one, and a recno database may have one. */
  recordLength?: number | undefined;
  /** The byte that pads a shorter value to `recordLength`. Default 0x20. */
  pad?: number | undefined;
  /** Selects the part of a key that decides its slice, to keep related records together. Default: the whole key. */
  sliceBy?: SliceCallback<K> | undefined;
}

/** The options of every read. Without `txn` or `snapshot`, a read sees the latest commit. */
export interface ReadOptions {
  /** Reads in this transaction, and sees its writes. */
  txn?: Transaction | undefined;
  /** Reads from this snapshot. */
  snapshot?: Snapshot | undefined;
}

/** The options of every write. */
export interface WriteOptions {
  /** Writes in this transaction. Without it, the write commits on its own. */
  txn?: Transaction | undefined;
}

/** A byte range within a `'bytes'` value. */
export interface Part {
  /** The position of the range's first byte, counted from 0. */
  offset: number;
  /** The length of the range in bytes. */
  length: number;
}

/** The options of `get`, `getSync` and `getInto`. */
export interface GetOptions extends ReadOptions {
  /** Returns only this byte range of a `'bytes'` value. */
  partial?: Part | undefined;
}

/** The options of `getAll`. */
export interface GetAllOptions extends ReadOptions {
  /** Returns the values in reverse order. */
  reverse?: boolean | undefined;
  /** The maximum number of values to return. */
  limit?: number | undefined;
}

/** The options of `put`. */
export interface PutOptions extends WriteOptions {
  /** Fails with `DB_KEYEXIST` if the key exists. */
  noOverwrite?: boolean | undefined;
  /** Berkeley DB's `DB_NODUPDATA`. Sorted duplicates refuse a repeated value whether or not it is set. */
  noDupData?: boolean | undefined;
  /** Replaces only this byte range of a `'bytes'` value. */
  partial?: Part | undefined;
}

/** The options of a cursor's `put`. */
export interface CursorPutOptions {
  /**
   * `'current'`, the default, replaces the current value. `'before'` and `'after'` insert an unsorted duplicate next to
   * it, and move the cursor to the new duplicate.
   */
  where?: 'current' | 'before' | 'after' | undefined;
  /** Replaces only this byte range of a `'bytes'` value. */
  partial?: Part | undefined;
}

/**
 * A bound of a range: a key, or the leading elements of an array key. Those may be followed by `[]`, which sorts after
 * every element that is not an array.
 */
export type Bound<K> = K extends readonly (infer Element)[] ? K | readonly (Element | readonly [])[] : K;

/** The bounds of a key range. A key must satisfy all the bounds that are given. */
export interface Bounds<K> {
  /** Selects keys greater than this one. */
  gt?: Bound<K> | undefined;
  /** Selects keys greater than or equal to this one. */
  gte?: Bound<K> | undefined;
  /** Selects keys less than this one. */
  lt?: Bound<K> | undefined;
  /** Selects keys less than or equal to this bound. A longer array key that starts with the bound is excluded. */
  lte?: Bound<K> | undefined;
  /** Selects keys that start with these characters, bytes or array elements. */
  prefix?: Bound<K> | undefined;
}

/**
 * An entry that a scan returned. Pass it as `after` to resume the scan. A copy of the entry also works, except in a
 * database with unsorted duplicates.
 */
export interface Place<K> {
  /** The entry's key. */
  key: K;
  /** The entry's primary key. It is required when scanning an index. */
  primaryKey?: unknown;
  /** The entry's value. It is required when scanning sorted duplicates. */
  value?: unknown;
}

/** The options of `join`. */
export interface JoinOptions<K> extends ReadOptions {
  /** Resumes after this entry, even if it has since been deleted. Undefined starts at the beginning. */
  after?: Place<K> | undefined;
  /** The maximum number of entries to return. */
  limit?: number | undefined;
}

/** Selects the records for a scan or a count. */
export interface Range<K> extends Bounds<K>, JoinOptions<K> {
  /** Scans in descending key order. */
  reverse?: boolean | undefined;
}

/** The argument of `deleteRange`. It needs at least one bound. A bound that is undefined limits nothing. */
export interface DeleteRange<K> extends Bounds<K>, WriteOptions {}

/** The options of `associate`. All but `create` and `txn` are stored with the index. */
export interface AssociateOptions<S = unknown> extends WriteOptions {
  /** Refuses a second record with the same index key, with `DB_KEYEXIST`. */
  unique?: boolean | undefined;
  /** Indexes a record under each key in the array that the key creator returns. A repeated key counts once. */
  multiple?: boolean | undefined;
  /** Declares that updates never change a record's index key, so that they can skip the key creator. */
  immutable?: boolean | undefined;
  /**
   * Keeps each entry on its record's slice, instead of placing it by its index key. Writes then touch fewer slices, but
   * look-ups search all slices.
   */
  local?: boolean | undefined;
  /**
   * Whether to build the index over existing records. Default true. With false, `associate` fails with `EINVAL` if the
   * index would have to be built over existing records.
   */
  create?: boolean | undefined;
  /** The binding that encodes index keys. Default `'tuple'`. */
  key?: KeyBinding<S> | undefined;
  /** Passing a different number rebuilds the index. Change it when the key creator or the options change. Default 0. */
  version?: number | undefined;
}

/** The options of `associateForeign`. */
export type ForeignOptions<F, K, V> =
  | {
      /** With `'abort'`, deleting a parent that has children fails. With `'cascade'`, it deletes the children too. */
      onDelete: 'abort' | 'cascade';
    }
  | {
      /** With `'nullify'`, deleting a parent clears its children's references to it. */
      onDelete: 'nullify';
      /** Returns the child's value with the reference removed. A `{ field }` index does not need this function. */
      nullify?: ((value: V, foreignKey: F, key: K) => V | undefined) | undefined;
    };

/** The options of `transaction`. */
export interface TransactionOptions {
  /** The maximum number of retries after a conflict. Default: no limit. */
  retries?: number | undefined;
}

/** The options of a long operation, such as a load or a reslice. */
export interface ProgressOptions {
  /** A callback that repeatedly receives the operation's progress. */
  onProgress?: Progress | undefined;
}

/** The options of `load` and `loadFile`. */
export interface LoadOptions extends ProgressOptions {
  /** Cancels the load, which then stores nothing and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /**
   * What to do with a key that repeats in the input or is already stored. With `'replace'`, the default, the last
   * record wins. With `'error'`, the load fails with `DB_KEYEXIST`.
   */
  onDuplicate?: 'replace' | 'error' | undefined;
}

/** The result of a load. */
export interface LoadResult {
  /** The number of input rows that were accepted. */
  loaded: number;
  /** The number of accepted rows that replaced an earlier row or a stored record. Absent if none did. */
  replaced?: number;
  /** The number of rows written to the rejects file. Absent if there were none. */
  rejected?: number;
}
