import type { FieldName, FieldPath, PathType } from './fields.ts';
import type { FileOptions } from './file-options.ts';
import type {
  AccessMethod,
  AssociateOptions,
  Binding,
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

// The brackets keep an option that was left out, and so could be any of its choices, from matching one of them.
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
  /** Default `'btree'`. */
  type?: Type | undefined;
  /** How keys become bytes. Default `'tuple'`. */
  key?: KB | undefined;
  /** How values become bytes. Default `'msgpack'`, or `'tuple'` for sorted duplicates. */
  value?: VB | undefined;
}

/** An open store: databases that can share transactions. */
export interface Environment extends AsyncDisposable {
  /** The number of slices. */
  readonly sliceCount: number;
  /** Opens a database, creating it if need be. The key and value types follow from the bindings. */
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
  /** Opens a database, creating it if need be. */
  database<K = Key, V = unknown>(name: string, options?: DatabaseOptions<K, V>): Promise<Database<K, V>>;
  /** The names of the databases, in order. */
  databaseNames(): Promise<string[]>;
  /** Removes a database with its indexes. It is refused while another has a foreign key to it. */
  removeDatabase(name: string): Promise<void>;
  /** Runs `work` in a serializable transaction, and again after a conflict. Give every call in it `{ txn }`. */
  transaction<T>(work: (txn: Transaction) => T | Promise<T>, options?: TransactionOptions): Promise<T>;
  /** Starts a transaction whose conflicts are the caller's to handle. */
  begin(): Transaction;
  /** Keeps this moment for reads that take `{ snapshot }`, until it is closed. */
  snapshot(): Snapshot;
  /** Counts the records and bytes of each database and slice. */
  stat(): Promise<EnvironmentStat>;
  /** Checks the files, the indexes and the foreign keys. */
  verify(): Promise<VerifyReport>;
  /** Writes one consistent moment as a new embedded store, while writes go on. */
  backup(directory: string): Promise<void>;
  /** Changes the slice count, while reads and writes go on. */
  reslice(count: number, options?: ProgressOptions): Promise<void>;
  /** Gives back the space of deleted and replaced records, while reads and writes go on. */
  compact(): Promise<void>;
  /** Finishes the writes that have been called, drops open transactions, and lets go of the store. */
  close(): Promise<void>;
}

/** Disposing of a transaction that is still open aborts it. */
export interface Transaction extends AsyncDisposable {
  /** Makes its writes durable. It fails with `DB_LOCK_DEADLOCK` if another commit has changed what it read. */
  commit(): Promise<void>;
  /** Takes back its writes. */
  abort(): Promise<void>;
  /** Starts a nested transaction. Until it ends, this one takes no calls. */
  begin(): Transaction;
}

/** One moment of the whole store. */
export interface Snapshot extends AsyncDisposable, Disposable {
  /** Lets go of what only this snapshot still shows. */
  close(): Promise<void>;
}

/** Reads one moment, a batch at a time. Use it in `for await`. */
export interface Scan<T> extends AsyncIterable<T> {
  /** Reads it all. */
  toArray(): Promise<T[]>;
}

/** A record. */
export interface Entry<K, V> {
  /** Its key. */
  key: K;
  /** Its value. */
  value: V;
}

/** A record as an index lists it. */
export interface IndexEntry<S, K, V> {
  /** The index key. */
  key: S;
  /** The record's own key. */
  primaryKey: K;
  /** The record's value. */
  value: V;
}

/** The reads of a database or index. `D` tells one key's duplicates apart: the value, or in an index the primary key. */
export interface Reader<K, V, E, D = V> {
  /** The name of the database or index. */
  readonly name: string;
  /** Gives a key's value, the first one if it has several, or undefined. */
  get(key: K, options?: GetOptions): Promise<V | undefined>;
  /** Like `get`, without a promise. For embedded stores only. */
  getSync(key: K, options?: GetOptions): V | undefined;
  /** Copies the stored bytes into `buffer` and gives their length. */
  getInto(key: K, buffer: Uint8Array, options?: GetOptions): Promise<number | undefined>;
  /** Gives every value under a key. */
  getAll(key: K, options?: GetAllOptions): Promise<V[]>;
  /** Gives what `get` does for each key, all from one moment. */
  getMany(keys: readonly K[], options?: ReadOptions): Promise<(V | undefined)[]>;
  /** Says whether the key is there. */
  has(key: K, options?: ReadOptions): Promise<boolean>;
  /** Counts the records in a range, or all of them. */
  count(range?: Range<K>): Promise<number>;
  /** Scans the entries in key order, over all slices and from one moment. */
  entries(range?: Range<K>): Scan<E>;
  /** Like `entries`, with only the keys. */
  keys(range?: Range<K>): Scan<K>;
  /** Like `entries`, with only the values. */
  values(range?: Range<K>): Scan<V>;
  /** Gives a cursor, which moves an entry at a time. With `{ txn }` it can write. */
  cursor(options?: ReadOptions): Cursor<K, V, E, D>;
}

type NotIndexed = null | undefined;
// A conditional type of V would keep a typed database from passing for a plain `Database`. Where dotted paths need one,
// they take V from `this`.
type FieldType<V, F> = NonNullable<V[F & keyof V]>;
type ElementOf<T> = NonNullable<(T & readonly unknown[])[number]>;
/** Refuses an index none of whose keys could be a key of the parent. */
type CanRefer<S, K> = [S & K] extends [never] ? { keysMustBe: K } : unknown;

/** An index, and the key that a record must have in it. */
export type JoinCondition<K, V, S = unknown> = readonly [index: Secondary<S, K, V>, key: NoInfer<S>];

/** Records in the order of their keys. */
export interface Database<K = Key, V = unknown> extends Reader<K, V, Entry<K, V>> {
  /** Stores or replaces a record, or adds a duplicate. */
  put(key: K, value: V, options?: PutOptions): Promise<void>;
  /**
   * Reads, changes and writes one record atomically, and gives the value that is stored then. `change` is synchronous,
   * may run more than once, and gets undefined for a missing key. If it gives undefined, nothing is written.
   */
  update(key: K, change: (old: V | undefined) => V | undefined, options?: WriteOptions): Promise<V | undefined>;
  /** Stores under the next record number, in a recno or queue database. */
  append(value: V, options?: WriteOptions): Promise<number>;
  /** Takes the first record off a queue. */
  consume(options?: WriteOptions): Promise<Entry<number, V> | undefined>;
  /** Deletes a key with all its duplicates, and says whether it was there. */
  delete(key: K, options?: WriteOptions): Promise<boolean>;
  /** Deletes the records in a range, all or none, and gives their number. Indexes and foreign key rules follow. */
  deleteRange(range: DeleteRange<K>): Promise<number>;
  /** Deletes every record, and gives their number. For some of them, use `deleteRange`. */
  truncate(options?: WriteOptions): Promise<number>;
  /** Stores all of the records or none, sorting and writing on every slice at once. */
  load(records: Iterable<readonly [K, V]> | AsyncIterable<readonly [K, V]>, options?: LoadOptions): Promise<LoadResult>;
  /** Like `load`, from a file, or from several as one load. The path `-` is standard input. */
  loadFile(path: string | readonly string[], options?: LoadOptions & FileOptions): Promise<LoadResult>;
  /** Does the same as the option `sliceBy`. */
  setSliceCallback(callback: SliceCallback<K>): Promise<void>;
  /** Gives the slice on which a key lies. */
  sliceLookup(key: K): number;
  /** The stored options, indexes and rules. */
  describe(): Promise<DatabaseInfo>;

  /** Makes or opens an index that lists each record under every element of a list. */
  associate<const F extends keyof V & string>(
    name: string,
    keyOf: ByField<F>,
    options: AssociateOptions & { multiple: true },
  ): Promise<Secondary<ElementOf<FieldType<V, F>>, K, V>>;
  /** Makes or opens an index by a field. Every write keeps it in step, and its reads give the records. */
  associate<const F extends keyof V & string>(
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<FieldType<V, F>, K, V>>;
  /** Makes or opens an index whose key is an array of several fields. */
  associate<const F extends readonly (keyof V & string)[]>(
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<{ -readonly [I in keyof F]: FieldType<V, F[I]> }, K, V>>;
  /** Makes or opens an index that lists each record under every element of a nested list. */
  associate<Value, const F extends FieldPath<Value>>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options: AssociateOptions & { multiple: true },
  ): Promise<Secondary<ElementOf<PathType<Value, F>>, K, Value>>;
  /** Makes or opens an index by a nested field, such as `'contact.mail'`. */
  associate<Value, const F extends FieldPath<Value>>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<PathType<Value, F>, K, Value>>;
  /** Makes or opens an index by several fields, some of them nested. */
  associate<Value, const F extends readonly FieldPath<Value>[]>(
    this: Database<K, Value>,
    name: string,
    keyOf: ByField<F>,
    options?: AssociateOptions,
  ): Promise<Secondary<{ -readonly [I in keyof F]: PathType<Value, F[I]> }, K, Value>>;
  /** Makes or opens an index by a function that gives several keys. Give it again after each opening. */
  associate<S>(
    name: string,
    keyOf: (value: V, key: K) => readonly (S | NotIndexed)[] | NotIndexed,
    options: AssociateOptions<S> & { multiple: true },
  ): Promise<Secondary<S, K, V>>;
  /** Makes or opens an index by a function, which is given again after each opening. The name alone opens a stored one. */
  associate<S = Key>(
    name: string,
    keyOf?: ((value: V, key: K) => S | NotIndexed) | ModuleRef,
    options?: AssociateOptions<S>,
  ): Promise<Secondary<S, K, V>>;
  /** Makes or opens an index by any kind of key creator. */
  associate<S = Key, F extends FieldName<V> = FieldName<V>>(
    name: string,
    keyOf?: KeyCreator<K, V, S, F>,
    options?: AssociateOptions<S>,
  ): Promise<Secondary<S, K, V>>;

  /** Makes the keys of a child's index refer to this database's keys. */
  associateForeign<S, CK, CV>(
    secondary: Secondary<S, CK, CV> & CanRefer<S, K>,
    options: ForeignOptions<S, CK, CV>,
  ): Promise<void>;
  /** Removes the rule that `associateForeign` made. */
  dropForeign<S, CK, CV>(secondary: Secondary<S, CK, CV>): Promise<void>;
  /** Removes an index, which must have no foreign key. */
  dropIndex(name: string): Promise<void>;
  /** The records that meet every condition, in primary key order. */
  join<S extends readonly unknown[]>(
    conditions: { [I in keyof S]: JoinCondition<K, V, S[I]> },
    options?: JoinOptions<K>,
  ): Scan<Entry<K, V>>;
}

/** An index. Its reads give the records, in primary key order under each index key. */
export interface Secondary<S = Key, K = Key, V = unknown> extends Reader<S, V, IndexEntry<S, K, V>, K> {
  /** Deletes the records that have this index key, and says whether there were any. */
  delete(key: S, options?: WriteOptions): Promise<boolean>;
}

/** A move gives an entry, or gives undefined and leaves the cursor where it was. */
export interface Cursor<K, V, E, D = V> extends AsyncDisposable {
  /** Moves to the first entry. */
  first(): Promise<E | undefined>;
  /** Moves to the last entry. */
  last(): Promise<E | undefined>;
  /** Moves on. A new cursor moves to the first entry. */
  next(): Promise<E | undefined>;
  /** Moves back. A new cursor moves to the last entry. */
  prev(): Promise<E | undefined>;
  /** Gives the entry at which it stands, or undefined if that has been deleted. */
  current(): Promise<E | undefined>;
  /** Moves to the next duplicate of the current key. */
  nextDup(): Promise<E | undefined>;
  /** Moves to the duplicate before. */
  prevDup(): Promise<E | undefined>;
  /** Moves to the first duplicate of the next key. */
  nextNoDup(): Promise<E | undefined>;
  /** Moves to the last duplicate of the key before. */
  prevNoDup(): Promise<E | undefined>;
  /** Moves to a key. */
  seek(key: K): Promise<E | undefined>;
  /** Moves to the first key from this one on. */
  seekRange(key: K): Promise<E | undefined>;
  /** Moves to one duplicate of a key. */
  seekBoth(key: K, duplicate: D): Promise<E | undefined>;
  /** Moves to a key's first sorted duplicate from this one on. */
  seekBothRange(key: K, duplicate: D): Promise<E | undefined>;
  /** Counts the duplicates of the current key. */
  count(): Promise<number>;
  /** Replaces the current value, or adds a duplicate beside it. */
  put(value: V, options?: CursorPutOptions): Promise<void>;
  /** Deletes the current duplicate, or through an index the record. */
  delete(): Promise<void>;
  /** Lets go of its snapshot. */
  close(): Promise<void>;
}
