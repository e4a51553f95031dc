import type { FileOptions } from './file-options.ts';
import type {
  AccessMethod,
  AssociateOptions,
  Binding,
  CursorPutOptions,
  DatabaseOptions,
  FieldName,
  ForeignOptions,
  GetOptions,
  Key,
  KeyBinding,
  KeyCreator,
  LoadOptions,
  LoadResult,
  ModuleRef,
  Progress,
  PutOptions,
  Range,
  ReadOptions,
  SliceCallback,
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

export interface Environment extends AsyncDisposable {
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
    options: Omit<DatabaseOptions<K, V>, 'type' | 'key' | 'value'> & { type?: Type; key?: KB; value?: VB },
  ): Promise<Database<K, V>>;
  /** Opens a database, creating it if need be. */
  database<K = Key, V = unknown>(name: string, options?: DatabaseOptions<K, V>): Promise<Database<K, V>>;
  databaseNames(): Promise<string[]>;
  removeDatabase(name: string): Promise<void>;
  /** Runs `work` in a serializable transaction, and again after a conflict. */
  transaction<T>(work: (txn: Transaction) => T | Promise<T>, options?: { retries?: number }): Promise<T>;
  /** Starts a transaction whose conflicts are the caller's to handle. */
  begin(): Transaction;
  snapshot(): Snapshot;
  stat(): Promise<EnvironmentStat>;
  verify(): Promise<VerifyReport>;
  /** Writes one consistent moment as a new embedded store, while writes go on. */
  backup(directory: string): Promise<void>;
  /** Changes the slice count, while reads and writes go on. */
  reslice(count: number, options?: { onProgress?: Progress }): Promise<void>;
  /** Gives back the space of deleted and replaced records, while reads and writes go on. */
  compact(): Promise<void>;
  close(): Promise<void>;
}

/** Disposing of a transaction that is still open aborts it. */
export interface Transaction extends AsyncDisposable {
  commit(): Promise<void>;
  abort(): Promise<void>;
  /** Starts a nested transaction. Until it ends, this one takes no calls. */
  begin(): Transaction;
}

export interface Snapshot extends AsyncDisposable, Disposable {
  close(): Promise<void>;
}

export interface Scan<T> extends AsyncIterable<T> {
  toArray(): Promise<T[]>;
}

export interface Entry<K, V> {
  key: K;
  value: V;
}

export interface IndexEntry<S, K, V> {
  key: S;
  primaryKey: K;
  value: V;
}

/** `D` tells one key's duplicates apart: the value in a database, the primary key in an index. */
export interface Reader<K, V, E, D = V> {
  readonly name: string;
  /** Gives the first duplicate. */
  get(key: K, options?: GetOptions): Promise<V | undefined>;
  /** Embedded stores only. */
  getSync(key: K, options?: GetOptions): V | undefined;
  /** Copies the stored bytes into `buffer` and gives their length. */
  getInto(key: K, buffer: Uint8Array, options?: GetOptions): Promise<number | undefined>;
  getAll(key: K, options?: ReadOptions): Promise<V[]>;
  getMany(keys: readonly K[], options?: ReadOptions): Promise<(V | undefined)[]>;
  has(key: K, options?: ReadOptions): Promise<boolean>;
  count(range?: Range<K>): Promise<number>;
  /** In key order over all slices, from one snapshot. */
  entries(range?: Range<K>): Scan<E>;
  keys(range?: Range<K>): Scan<K>;
  values(range?: Range<K>): Scan<V>;
  cursor(options?: ReadOptions): Cursor<K, V, E, D>;
}

type NotIndexed = null | undefined;
// No conditional types here, or a typed database would not pass for a plain `Database`.
type FieldType<V, F> = NonNullable<V[F & keyof V]>;
type ElementOf<T> = NonNullable<(T & readonly unknown[])[number]>;
/** Refuses an index none of whose keys could be a key of the parent. */
type CanRefer<S, K> = [S & K] extends [never] ? { keysMustBe: K } : unknown;

export type JoinCondition<K, V, S = unknown> = readonly [index: Secondary<S, K, V>, key: NoInfer<S>];

export interface Database<K = Key, V = unknown> extends Reader<K, V, Entry<K, V>> {
  put(key: K, value: V, options?: PutOptions): Promise<void>;
  /** Stores under the next record number, in a recno or queue database. */
  append(value: V, options?: WriteOptions): Promise<number>;
  /** Takes the first record off a queue. */
  consume(options?: WriteOptions): Promise<Entry<number, V> | undefined>;
  /** Deletes a key with all its duplicates. */
  delete(key: K, options?: WriteOptions): Promise<boolean>;
  truncate(options?: WriteOptions): Promise<number>;
  /** Stores all of the records or none, sorting and writing on every slice at once. */
  load(records: Iterable<readonly [K, V]> | AsyncIterable<readonly [K, V]>, options?: LoadOptions): Promise<LoadResult>;
  loadFile(path: string, options?: LoadOptions & FileOptions): Promise<LoadResult>;
  setSliceCallback(callback: SliceCallback<K>): Promise<void>;
  sliceLookup(key: K): number;
  /** The stored options, indexes and rules. */
  describe(): Promise<DatabaseInfo>;

  associate<const F extends keyof V & string>(
    name: string,
    keyOf: { field: F },
    options: AssociateOptions & { multiple: true },
  ): Promise<Secondary<ElementOf<FieldType<V, F>>, K, V>>;
  associate<const F extends keyof V & string>(
    name: string,
    keyOf: { field: F },
    options?: AssociateOptions,
  ): Promise<Secondary<FieldType<V, F>, K, V>>;
  associate<const F extends readonly (keyof V & string)[]>(
    name: string,
    keyOf: { field: F },
    options?: AssociateOptions,
  ): Promise<Secondary<{ -readonly [I in keyof F]: FieldType<V, F[I]> }, K, V>>;
  associate<S>(
    name: string,
    keyOf: (value: V, key: K) => readonly (S | NotIndexed)[] | NotIndexed,
    options: AssociateOptions<S> & { multiple: true },
  ): Promise<Secondary<S, K, V>>;
  associate<S = Key>(
    name: string,
    keyOf?: ((value: V, key: K) => S | NotIndexed) | ModuleRef,
    options?: AssociateOptions<S>,
  ): Promise<Secondary<S, K, V>>;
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
  dropForeign<S, CK, CV>(secondary: Secondary<S, CK, CV>): Promise<void>;
  dropIndex(name: string): Promise<void>;
  /** The records that meet every condition, in primary key order. */
  join<S extends readonly unknown[]>(
    conditions: { [I in keyof S]: JoinCondition<K, V, S[I]> },
    options?: ReadOptions,
  ): Scan<Entry<K, V>>;
}

export interface Secondary<S = Key, K = Key, V = unknown> extends Reader<S, V, IndexEntry<S, K, V>, K> {
  /** Deletes the primary records. */
  delete(key: S, options?: WriteOptions): Promise<boolean>;
}

/** A move gives an entry, or gives undefined and leaves the cursor where it was. */
export interface Cursor<K, V, E, D = V> extends AsyncDisposable {
  first(): Promise<E | undefined>;
  last(): Promise<E | undefined>;
  next(): Promise<E | undefined>;
  prev(): Promise<E | undefined>;
  current(): Promise<E | undefined>;
  nextDup(): Promise<E | undefined>;
  prevDup(): Promise<E | undefined>;
  nextNoDup(): Promise<E | undefined>;
  prevNoDup(): Promise<E | undefined>;
  seek(key: K): Promise<E | undefined>;
  seekRange(key: K): Promise<E | undefined>;
  seekBoth(key: K, duplicate: D): Promise<E | undefined>;
  seekBothRange(key: K, duplicate: D): Promise<E | undefined>;
  /** The duplicates of the current key. */
  count(): Promise<number>;
  put(value: V, options?: CursorPutOptions): Promise<void>;
  delete(): Promise<void>;
  close(): Promise<void>;
}
