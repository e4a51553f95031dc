import type { FieldName, FieldPath, PathType } from './fields.ts';
import type { FileOptions } from './file-options.ts';
import type {
  AccessMethod,
  AssociateOptions,
  Binding,
  Bound,
  ByField,
  CursorPutOptions,
  DatabaseOptions,
  DeleteRange,
  ForeignOptions,
  GetAllOptions,
  GetOptions,
  JoinOptions,
  Key,
  KeyBinding,
  KeyCreator,
  LoadOptions,
  LoadResult,
  ModuleRef,
  ProgressOptions,
  PutOptions,
  Range,
  ReadOptions,
  SliceCallback,
  TransactionOptions,
  ValueBinding,
  WriteOptions,
} from './options.ts';
import type { DatabaseInfo, EnvironmentStat, VerifyReport } from './reports.ts';

// Maps a binding to the type that it encodes. If the option is omitted, `B` is the union of all bindings. The brackets
// stop the conditions from distributing over that union, so no condition matches and the result is `Otherwise`.
type BoundType<B, Otherwise> = [B] extends ['bytes']
  ? Uint8Array
  : [B] extends ['utf8']
    ? string
    : [B] extends ['tuple']
      ? Key
      : [B] extends [Binding<infer T>]
        ? T
        : Otherwise;
type KeyType<Type, B> = [Type] extends ['recno' | 'queue'] ? number : BoundType<B, Key>;

interface Kinds<Type, KB, VB> {
  /** The kind of database. Default `'btree'`. */
  type?: Type | undefined;
  /** The binding that encodes keys. Default `'tuple'`. */
  key?: KB | undefined;
  /** The binding that encodes values. Default `'msgpack'`, or `'tuple'` for sorted duplicates. */
  value?: VB | undefined;
}

/** An open store. A transaction can span all of its databases. */
export interface Environment extends AsyncDisposable {
  /** The number of slices. */
  readonly sliceCount: number;
  /** Opens a database, and creates it if it is missing. The key and value types are inferred from the bindings. */
  database<
    Type extends AccessMethod,
    KB extends KeyBinding<unknown>,
    VB extends ValueBinding<unknown>,
    K extends KeyType<Type, KB> = KeyType<Type, KB>,
    V extends BoundType<VB, unknown> = BoundType<VB, unknown>,
  >(
    name: string,
    options: Omit<DatabaseOptions<K, V>, 'type' | 'key' | 'value'> & Kinds<Type, KB, VB>,
  ): Promise<Database<K, V>>;
  /** Opens a database, and creates it if it is missing. */
  database<K = Key, V = unknown>(name: string, options?: DatabaseOptions<K, V>): Promise<Database<K, V>>;
  /** Returns the names of the databases, sorted. */
  databaseNames(): Promise<string[]>;
  /** Removes a database with its indexes. Fails while another database has a foreign key to this one. */
  removeDatabase(name: string): Promise<void>;
  /**
   * Runs `work` in a serializable transaction, commits, and returns its result. After a conflict, `work` runs again, so
   * keep side effects out of it. Pass `{ txn }` to every call that belongs to the transaction.
   */
  transaction<T>(work: (txn: Transaction) => T | Promise<T>, options?: TransactionOptions): Promise<T>;
  /** Starts a transaction that the caller must commit, and must retry after a conflict. */
  begin(): Transaction;
  /** Takes a snapshot of the whole store. Reads that pass `{ snapshot }` see that state until it is closed. */
  snapshot(): Snapshot;
  /** Returns the record and byte counts of each database and slice, and this instance's commit counts. */
  stat(): Promise<EnvironmentStat>;
  /** Checks the files, the indexes and the foreign keys, and returns the problems that it finds. */
  verify(): Promise<VerifyReport>;
  /** Copies a snapshot into a new or empty folder, while writes continue. The copy is an embedded store. */
  backup(directory: string): Promise<void>;
  /** Changes the slice count, while reads and writes continue. */
  reslice(count: number, options?: ProgressOptions): Promise<void>;
  /** Reclaims the space of deleted and replaced records, while reads and writes continue. */
  compact(): Promise<void>;
  /** Finishes the writes that have been called, aborts open transactions, and releases the store. */
  close(): Promise<void>;
}

/** A serializable transaction. Disposing of one that is still open aborts it. */
export interface Transaction extends AsyncDisposable {
  /** Commits the writes. Fails with `DB_LOCK_DEADLOCK` if another commit has changed what this transaction read. */
  commit(): Promise<void>;
  /** Discards the transaction's writes. */
  abort(): Promise<void>;
  /** Starts a nested transaction. This transaction accepts no reads or writes until the nested one ends. */
  begin(): Transaction;
}

/** A read-only view of the whole store at one point in time. */
export interface Snapshot extends AsyncDisposable, Disposable {
  /** Releases the snapshot, so that old data that only it can see may be reclaimed. */
  close(): Promise<void>;
}

/** The results of a range read, fetched in batches from one snapshot. Iterate over it with `for await`. */
export interface Scan<T> extends AsyncIterable<T> {
  /** Returns all results as an array. */
  toArray(): Promise<T[]>;
}

/** A record of a database. */
export interface Entry<K, V> {
  /** The record's key. */
  key: K;
  /** The record's value. */
  value: V;
}

/** A record that was read through an index. */
export interface IndexEntry<S, K, V> {
  /** The index key. */
  key: S;
  /** The record's primary key. */
  primaryKey: K;
  /** The record's value. */
  value: V;
}

/**
 * The read calls of a database or index. `E` is the type of an entry. `D` is the type that distinguishes the duplicates
 * of one key: the value in a database, and the primary key in an index.
 */
export interface Reader<K, V, E, D = V> {
  /** The name of the database or index. */
  readonly name: string;
  /** Returns the key's value, or undefined if the key is missing. If the key has duplicates, returns the first. */
  get(key: K, options?: GetOptions): Promise<V | undefined>;
  /** Returns the same result as `get`, without a promise. Works only on embedded stores. */
  getSync(key: K, options?: GetOptions): V | undefined;
  /** Copies the value's stored bytes into `buffer`. Returns their length, or undefined if the key is missing. */
  getInto(key: K, buffer: Uint8Array, options?: GetOptions): Promise<number | undefined>;
  /** Returns every value under a key. */
  getAll(key: K, options?: GetAllOptions): Promise<V[]>;
  /** Returns the result of `get` for each key. All keys are read from one snapshot. */
  getMany(keys: readonly K[], options?: ReadOptions): Promise<(V | undefined)[]>;
  /** Returns whether the key exists. */
  has(key: K, options?: ReadOptions): Promise<boolean>;
  /** Returns the number of records in a range, or of all records. Every duplicate counts. */
  count(range?: Range<K>): Promise<number>;
  /** Scans the entries in a range, in key order across all slices. The scan reads from one snapshot. */
  entries(range?: Range<K>): Scan<E>;
  /** Scans the keys in a range, in the same way as `entries`. */
  keys(range?: Range<K>): Scan<K>;
  /** Scans the values in a range, in the same way as `entries`. */
  values(range?: Range<K>): Scan<V>;
  /** Returns a cursor, which moves one entry at a time. A cursor opened with `{ txn }` can also write. */
  cursor(options?: ReadOptions): Cursor<K, V, E, D>;
}

type NotIndexed = null | undefined;
// `FieldType` avoids a conditional type on V, which would make a typed database unassignable to a plain `Database`.
// Dotted paths do need a conditional type, so their `associate` overloads infer the value type from `this` instead.
type FieldType<V, F> = NonNullable<V[F & keyof V]>;
type ElementOf<T> = NonNullable<(T & readonly unknown[])[number]>;
/** Causes a type error if no key of the child's index (`S`) could be a key of the parent (`K`). */
type CanRefer<S, K> = [S & K] extends [never] ? { keysMustBe: K } : unknown;

/** One condition of a `join`: an index, and the key that a record must have in that index. */
export type JoinCondition<K, V, S = unknown> = readonly [index: Secondary<S, K, V>, key: NoInfer<S>];

/** A table of key/value records, sorted by key. */
export interface Database<K = Key, V = unknown> extends Reader<K, V, Entry<K, V>> {
  /** Stores or replaces a record. In a database with duplicates, adds a duplicate. */
  put(key: K, value: V, options?: PutOptions): Promise<void>;
  /**
   * Reads, changes and writes one record atomically, and returns the value that is stored afterwards. `change` must be
   * synchronous, and may run more than once. It receives undefined for a missing key. If it returns undefined, nothing
   * is written.
   */
  update(key: K, change: (old: V | undefined) => V | undefined, options?: WriteOptions): Promise<V | undefined>;
  /** Stores a value under the next record number, and returns that number. Only for recno and queue databases. */
  append(value: V, options?: WriteOptions): Promise<number>;
  /** Deletes and returns the first record of a queue. Returns undefined if the queue is empty. */
  consume(options?: WriteOptions): Promise<Entry<number, V> | undefined>;
  /** Deletes a key with all its duplicates, and returns whether the key existed. */
  delete(key: K, options?: WriteOptions): Promise<boolean>;
  /**
   * Atomically deletes the records in a range, and returns their number. Indexes are updated, and foreign keys apply
   * their delete rules.
   */
  deleteRange(range: DeleteRange<K>): Promise<number>;
  /** Deletes every record, and returns their number. To delete only some records, use `deleteRange`. */
  truncate(options?: WriteOptions): Promise<number>;
  /** Bulk-loads `[key, value]` pairs atomically. All slices sort and write in parallel. */
  load(records: Iterable<readonly [K, V]> | AsyncIterable<readonly [K, V]>, options?: LoadOptions): Promise<LoadResult>;
  /** Bulk-loads one or more files atomically. The path `-` means standard input. */
  loadFile(path: string | readonly string[], options?: LoadOptions & FileOptions): Promise<LoadResult>;
  /** Sets which part of a key decides its slice, as the database option `sliceBy` does. */
  setSliceCallback(callback: SliceCallback<K>): Promise<void>;
  /** Returns the number of the slice that holds a key. */
  sliceLookup(key: K): number;
  /** Returns the database's stored options, indexes and foreign keys. */
  describe(): Promise<DatabaseInfo>;

  /** Creates or opens an index on a field that holds a list. Each record is indexed under every element. */
  associate<const F extends keyof V & string>(
    name: string,
    keyOf: ByField<F>,
    options: AssociateOptions & { multiple: true },
  ): Promise<Secondary<ElementOf<FieldType<V, F>>, K, V>>;
  /** Creates or opens an index on a field. Every write keeps the index up to date, and its reads return the records. */
  associate<const F extends keyof V & string>(
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<FieldType<V, F>, K, V>>;
  /** Creates or opens an index whose key is an array of several fields. */
  associate<const F extends readonly (keyof V & string)[]>(
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<{ -readonly [I in keyof F]: FieldType<V, F[I]> }, K, V>>;
  /** Creates or opens an index on a nested field that holds a list. Each record is indexed under every element. */
  associate<Value, const F extends FieldPath<Value>>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options: AssociateOptions & { multiple: true },
  ): Promise<Secondary<ElementOf<PathType<Value, F>>, K, Value>>;
  /** Creates or opens an index on a nested field, such as `'contact.mail'`. */
  associate<Value, const F extends FieldPath<Value>>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<PathType<Value, F>, K, Value>>;
  /** Creates or opens an index whose key is an array of several fields, which may be nested. */
  associate<Value, const F extends readonly FieldPath<Value>[]>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<{ -readonly [I in keyof F]: PathType<Value, F[I]> }, K, Value>>;
  /**
   * Creates or opens an index whose keys come from a function that returns several keys for each record. The function
   * is not stored, so pass it again after each `open`.
   */
  associate<S>(
    name: string,
    keyOf: (value: V, key: K) => readonly (S | NotIndexed)[] | NotIndexed,
    options: AssociateOptions<S> & { multiple: true },
  ): Promise<Secondary<S, K, V>>;
  /**
   * Creates or opens an index whose keys come from a function. The function is not stored, so pass it again after each
   * `open`. Without `keyOf`, this opens an existing field index, or any index of a read-only store.
   */
  associate<S = Key>(
    name: string,
    keyOf?: ((value: V, key: K) => S | NotIndexed) | ModuleRef,
    options?: AssociateOptions<S>,
  ): Promise<Secondary<S, K, V>>;
  /** Creates or opens an index with any kind of key creator. */
  associate<S = Key, F extends FieldName<V> = FieldName<V>>(
    name: string,
    keyOf?: KeyCreator<K, V, S, F>,
    options?: AssociateOptions<S>,
  ): Promise<Secondary<S, K, V>>;

  /** Adds a foreign key: every key in the child's index, `secondary`, must be a key of this database. */
  associateForeign<S, CK, CV>(
    secondary: Secondary<S, CK, CV> & CanRefer<S, K>,
    options: ForeignOptions<S, CK, CV>,
  ): Promise<void>;
  /** Removes the foreign key that `associateForeign` added. */
  dropForeign<S, CK, CV>(secondary: Secondary<S, CK, CV>): Promise<void>;
  /** Removes an index. Fails while the index has a foreign key. */
  dropIndex(name: string): Promise<void>;
  /** Scans the records that meet every condition, in primary key order. */
  join<S extends readonly unknown[]>(
    conditions: { [I in keyof S]: JoinCondition<K, V, S[I]> },
    options?: JoinOptions<K>,
  ): Scan<Entry<K, V>>;
}

/** A secondary index. Its reads return the indexed records, in primary key order within each index key. */
export interface Secondary<S = Key, K = Key, V = unknown> extends Reader<S, V, IndexEntry<S, K, V>, K> {
  /** Deletes the records that have this index key, and returns whether there were any. */
  delete(key: S, options?: WriteOptions): Promise<boolean>;
}

/**
 * A position in a database or index. Each move returns the entry that it reaches. If there is no such entry, the move
 * returns undefined and the cursor stays where it was.
 */
export interface Cursor<K, V, E, D = V> extends AsyncDisposable {
  /** Moves to the first entry. */
  first(): Promise<E | undefined>;
  /** Moves to the last entry. */
  last(): Promise<E | undefined>;
  /** Moves to the next entry. A new cursor moves to the first entry. */
  next(): Promise<E | undefined>;
  /** Moves to the previous entry. A new cursor moves to the last entry. */
  prev(): Promise<E | undefined>;
  /** Returns the current entry, or undefined if that entry has been deleted. */
  current(): Promise<E | undefined>;
  /** Moves to the next duplicate of the current key. */
  nextDup(): Promise<E | undefined>;
  /** Moves to the previous duplicate of the current key. */
  prevDup(): Promise<E | undefined>;
  /** Moves to the first duplicate of the next key. */
  nextNoDup(): Promise<E | undefined>;
  /** Moves to the last duplicate of the previous key. */
  prevNoDup(): Promise<E | undefined>;
  /** Moves to exactly this key. */
  seek(key: K): Promise<E | undefined>;
  /** Moves to the first key that is greater than or equal to `key`. */
  seekRange(key: K | Bound<K>): Promise<E | undefined>;
  /** Moves to the entry with this key and this value. On an index, `duplicate` is the primary key. */
  seekBoth(key: K, duplicate: D): Promise<E | undefined>;
  /** Moves to the key's first sorted duplicate that is greater than or equal to `duplicate`. */
  seekBothRange(key: K, duplicate: D): Promise<E | undefined>;
  /** Returns the number of duplicates of the current key. */
  count(): Promise<number>;
  /** Replaces the current value. With `where`, inserts an unsorted duplicate before or after the current one. */
  put(value: V, options?: CursorPutOptions): Promise<void>;
  /** Deletes the current record or duplicate. On an index, deletes the indexed record. */
  delete(): Promise<void>;
  /** Closes the cursor, and releases its snapshot. */
  close(): Promise<void>;
}
