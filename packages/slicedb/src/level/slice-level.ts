import { types } from 'node:util';
import { warnOfFailure } from '@slicedb/core';
import { invalid, isError } from '@slicedb/encoding';
import {
  type AbstractDatabaseOptions,
  type AbstractDeferOptions,
  type AbstractDelOptions,
  type AbstractIterator,
  AbstractLevel,
  type AbstractOpenOptions,
  type AbstractPutOptions,
  type AbstractReadOptions,
  type AbstractSnapshot,
} from 'abstract-level';
import { CopyingBatch } from './chained-batch.ts';
import { inCallersContext } from './deferred.ts';
import { LevelIterator, type LevelIteratorOptions } from './level-iterator.ts';
import { boundsOf, type LevelRange } from './level-range.ts';
import { LevelSnapshot } from './level-snapshot.ts';
import { asBuffer, type LevelStore, type OpenRequest, openLevelStore, type StoreOptions } from './level-store.ts';
import { SliceSublevel } from './sublevel.ts';
import { type Change, WriteQueue } from './write-queue.ts';

/** The constructor's options: those of abstract-level, and the options of slicedb's `open` that apply. */
export interface SliceLevelOptions<K = string, V = string> extends AbstractDatabaseOptions<K, V>, StoreOptions {}
/** The options of `SliceLevel.open()`: those of abstract-level, and the options of slicedb's `open` that apply. */
export interface SliceLevelOpenOptions extends AbstractOpenOptions, StoreOptions {}

type Operation = { type: 'put'; key: Buffer; value: Buffer } | { type: 'del'; key: Buffer };

const MANIFEST = {
  // The 'view' encoding is left out: abstract-level would decode text with TextDecoder, which drops a leading U+FEFF.
  encodings: { buffer: true },
  createIfMissing: true,
  errorIfExists: true,
  implicitSnapshots: true,
  explicitSnapshots: true,
  getSync: true,
  has: true,
  signals: { iterators: true },
};

/** Copies an operation's buffers, because the write happens later and the caller may reuse them. */
const toChange = (operation: Operation): Change => ({
  key: Buffer.from(operation.key),
  value: operation.type === 'put' ? Buffer.from(operation.value) : undefined,
});

/** An abstract-level database in the slicedb store at `location`. */
export class SliceLevel<K = string, V = string> extends AbstractLevel<string | Buffer | Uint8Array, K, V> {
  /** The store's folder. */
  readonly location: string;
  readonly #storeOptions: StoreOptions;
  #opened: (LevelStore & { writes: WriteQueue }) | undefined;

  /** Starts to open the store. Calls that are made before it is open wait for it. */
  constructor(location: string, options?: SliceLevelOptions<K, V>) {
    // Validate first, because the base class's constructor schedules the call to `open()`.
    if (typeof location !== 'string' || location === '')
      throw invalid("SliceLevel's location must be a folder's path.");
    const { slices, durability, readOnly, shared, upgrade, ...levelOptions } = options ?? {};
    super(MANIFEST, levelOptions);
    this.location = location;
    this.#storeOptions = { slices, durability, readOnly, shared, upgrade };
  }

  /** Opens the store, and resolves once it is open. */
  override open(options?: SliceLevelOpenOptions): Promise<void> {
    const opening = super.open(options ?? {});
    // abstract-level's constructor opens the store with this option, and ignores a failure. The calls that were waiting
    // then say only that the database is not open.
    if (options?.passive !== false) return opening;
    return opening.catch((error: unknown) => {
      warnOfFailure(`Opening the store ${this.location}`, (isError(error) && error.cause) || error);
      throw error;
    });
  }

  /** Stores a value. Buffers are copied at once, even while the store is still opening. */
  override put<Key = K, Value = V>(key: Key, value: Value, options?: AbstractPutOptions<Key, Value>): Promise<void> {
    return super.put(this.#copyIfOpening(key), this.#copyIfOpening(value), options ?? {});
  }

  /** Deletes a key. */
  override del<Key = K>(key: Key, options?: AbstractDelOptions<Key>): Promise<void> {
    return super.del(this.#copyIfOpening(key), options ?? {});
  }

  /** Calls `fn` once the store has opened, in the current async context. */
  override defer(fn: () => void, options?: AbstractDeferOptions): void {
    super.defer(inCallersContext(fn), options);
  }

  /** Like `defer`, for a function that returns a promise. */
  override deferAsync<T>(fn: () => Promise<T>, options?: AbstractDeferOptions): Promise<T> {
    return super.deferAsync(inCallersContext(fn), options);
  }

  /** Copies a buffer while the store is opening, because abstract-level then defers calls without copying arguments. */
  #copyIfOpening<T>(data: T): T {
    return this.status === 'opening' && types.isUint8Array(data) ? (Uint8Array.prototype.slice.call(data) as T) : data;
  }

  get #store(): LevelStore & { writes: WriteQueue } {
    if (!this.#opened) throw invalid(`The database at ${this.location} is not open.`);
    return this.#opened;
  }

  protected async _open(request: OpenRequest): Promise<void> {
    const store = await openLevelStore(this.location, { ...this.#storeOptions, ...request });
    this.#opened = { ...store, writes: new WriteQueue(store) };
  }

  protected async _close(): Promise<void> {
    await this.#store.writes.drain();
    await this.#store.env.close();
    this.#opened = undefined;
  }

  protected _getSync(key: Buffer, options: AbstractReadOptions): Buffer | undefined {
    const { env, db } = this.#store;
    const value = db.getSync(key, { snapshot: LevelSnapshot.unwrap(env, options) });
    return value && asBuffer(value);
  }

  // The next four methods read synchronously, so no commit can happen between the call and the read.

  protected async _get(key: Buffer, options: AbstractReadOptions): Promise<Buffer | undefined> {
    return this._getSync(key, options);
  }

  protected async _getMany(keys: Buffer[], options: AbstractReadOptions): Promise<(Buffer | undefined)[]> {
    return keys.map((key) => this._getSync(key, options));
  }

  protected async _has(key: Buffer, options: AbstractReadOptions): Promise<boolean> {
    return this._getSync(key, options) !== undefined;
  }

  protected async _hasMany(keys: Buffer[], options: AbstractReadOptions): Promise<boolean[]> {
    return keys.map((key) => this._getSync(key, options) !== undefined);
  }

  protected _put(key: Buffer, value: Buffer): Promise<void> {
    return this._batch([{ type: 'put', key, value }]);
  }

  protected _del(key: Buffer): Promise<void> {
    return this._batch([{ type: 'del', key }]);
  }

  protected _batch(operations: Operation[]): Promise<void> {
    return this.#store.writes.write(operations.map(toChange));
  }

  protected _chainedBatch(): object {
    return new CopyingBatch(this);
  }

  protected _sublevel(name: string | string[], options: object): object {
    return new SliceSublevel(this, name, options);
  }

  protected _clear(range: LevelRange): Promise<void> {
    const { env, writes } = this.#store;
    const limit = range.limit < 0 ? undefined : range.limit;
    return writes.clear({ ...boundsOf(range), limit, snapshot: LevelSnapshot.unwrap(env, range) });
  }

  protected _iterator(options: LevelIteratorOptions): AbstractIterator<this, Buffer, Buffer> {
    return new LevelIterator(this, this.#store, options);
  }

  protected _snapshot(options: object): AbstractSnapshot {
    return new LevelSnapshot(this.#store.env, options);
  }
}
