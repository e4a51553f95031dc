import { ALL_KEYS, type ByteString, invalid, justAfter, show, sliceTable } from '@slicedb/encoding';
import type { FileOptions } from '../api/file-options.ts';
import type { Database, Entry, JoinCondition, Scan, Secondary } from '../api/handles.ts';
import type {
  AssociateOptions,
  DeleteRange,
  ForeignOptions,
  GetOptions,
  JoinOptions,
  LoadOptions,
  LoadResult,
  PutOptions,
  SliceCallback,
  WriteOptions,
} from '../api/options.ts';
import type { DatabaseInfo } from '../api/reports.ts';
import { readOne } from '../backend/pages.ts';
import { primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { describeDatabase } from '../format/catalog-records.ts';
import { deleteOne, deleteSelected } from '../load/deletes.ts';
import { checkLoadOptions, loadFile, loadRecords } from '../load/load.ts';
import type { CallName } from '../options/calls.ts';
import { checkOptions } from '../options/check.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { warnIfDateIsText } from '../read/after.ts';
import { WithValues } from '../read/batches.ts';
import { Join } from '../read/join.ts';
import { optionalLimitOf, placeAfter } from '../read/range.ts';
import { associate, dropIndex } from '../schema/associate.ts';
import { associateForeign, dropForeign } from '../schema/foreign.ts';
import { setSliceCallback } from '../schema/slicing.ts';
import { type MaybePromise, type Task, wait } from '../task.ts';
import { TableLocator } from '../transaction/locator.ts';
import type { Store } from '../transaction/store.ts';
import { NEW_NUMBERS } from '../transaction/ties.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { selectToDelete } from '../write/delete-range.ts';
import { deleteRecords } from '../write/deletion.ts';
import { preparePut, put, retainingShape } from '../write/put.ts';
import { truncate } from '../write/truncate.ts';
import { update } from '../write/update.ts';
import { ReaderHandle } from './reader.ts';
import { ScanHandle } from './scan.ts';
import { SecondaryHandle } from './secondary.ts';

export class DatabaseHandle<K, V> extends ReaderHandle<Table, K, V, Entry<K, V>, V> implements Database<K, V> {
  static {
    wrapPublicMethods(DatabaseHandle, ['readValue']);
  }

  readonly #store: Store;
  readonly #locator: TableLocator;

  constructor(store: Store, table: Table) {
    const locator = new TableLocator(store, table);
    super(table.record.name, locator);
    this.#store = store;
    this.#locator = locator;
  }

  /**
   * The fast path for a get without options. It avoids the generator of a task, which makes it several times faster.
   */
  protected override readValue(key: ByteString, options: GetOptions | undefined): MaybePromise<Buffer | undefined> {
    const { backend, catalog } = this.#store;
    const view = options === undefined && backend.capabilities.hasSyncViews ? backend.view('brief') : undefined;
    if (view && !(view instanceof Promise)) {
      try {
        const table = catalog.cached(this.name, view.catalogVersion);
        if (table?.record.id === this.#locator.id && !table.repeats)
          return view.get(table.tree, key, table.bucketOf(key));
      } finally {
        view.release();
      }
    }
    return super.readValue(key, options);
  }

  #writable(call: CallName, options: unknown): Table {
    checkOptions(call, options);
    const table = this.#locator.known;
    this.#store.checkWritable(table.label);
    return table;
  }

  #write<T>(
    options: WriteOptions | undefined,
    work: (txnBuffer: TransactionBuffer, table: Table) => Task<T>,
  ): MaybePromise<T> {
    return this.#store.write(options, { database: this.name }, (txnBuffer) => this.#locator.with(txnBuffer, work));
  }

  #writeOne<T>(
    options: WriteOptions | undefined,
    key: ByteString,
    work: (txnBuffer: TransactionBuffer, table: Table) => Task<T>,
  ): MaybePromise<T> {
    const target = { database: this.name, key, isSmall: true };
    return this.#store.write(options, target, (txnBuffer) => this.#locator.with(txnBuffer, work));
  }

  async put(key: K, value: V, options?: PutOptions): Promise<void> {
    const known = this.#writable('put', options);
    const encoded = known.keys.encode(key);
    const request = preparePut(known, value, options);
    return retainingShape(known, request.bytes, () =>
      this.#writeOne(options, encoded, (txnBuffer, table) => put(txnBuffer, table, encoded, request)),
    );
  }

  async update(key: K, change: (old: V | undefined) => V | undefined, options?: WriteOptions): Promise<V | undefined> {
    const known = this.#writable('update', options);
    const encoded = known.keys.encode(key);
    if (typeof change !== 'function') throw invalid(`update() needs a function, and ${show(change)} is not one.`);
    if (known.repeats) throw invalid(`The ${known.label} has duplicates, so it has no update. Use a cursor.`);
    const guarded = this.#store.catalog.code.guard((old: unknown) => change(old as V | undefined));
    return this.#writeOne(options, encoded, (txnBuffer, table) =>
      update(txnBuffer, table, encoded, guarded),
    ) as MaybePromise<V | undefined>;
  }

  async append(value: V, options?: WriteOptions): Promise<number> {
    const known = this.#writable('append', options);
    if (!known.numbered) throw invalid(`The ${known.label} is no recno or queue, so it has no append. Use put.`);
    const request = preparePut(known, value);
    const { recordNumbers } = this.#store;
    function* append(txnBuffer: TransactionBuffer, table: Table): Task<number> {
      const number = yield* recordNumbers.next(txnBuffer, table);
      const key = table.keys.encode(number);
      // Another process or transaction may take the same number. Reading the key makes that a conflict.
      txnBuffer.dependOn(table.tree, key, table.bucketOf(key));
      yield* put(txnBuffer, table, key, request);
      return number;
    }
    return retainingShape(known, request.bytes, () => this.#writeOne(options, NEW_NUMBERS, append));
  }

  async consume(options?: WriteOptions): Promise<Entry<number, V> | undefined> {
    const known = this.#writable('consume', options);
    if (known.record.type !== 'queue') throw invalid(`The ${known.label} is no queue, so it has no consume.`);
    return this.#write(options, function* (txnBuffer, table) {
      const head = yield* readOne(txnBuffer, table.tree, ALL_KEYS);
      if (!head) return undefined;
      yield* deleteRecords(txnBuffer, table, [head]);
      return table.present(head, table.ownValue(head)) as Entry<number, V>;
    });
  }

  async delete(key: K, options?: WriteOptions): Promise<boolean> {
    const encoded = this.#writable('delete', options).keys.encode(key);
    return deleteOne(this.#locator, encoded, options);
  }

  async deleteRange(range: DeleteRange<K>): Promise<number> {
    const selection = selectToDelete(this.#writable('deleteRange', range), range);
    return deleteSelected(this.#locator, selection, range);
  }

  async truncate(options?: WriteOptions): Promise<number> {
    this.#writable('truncate', options);
    return this.#write(options, (txnBuffer, table) => truncate(txnBuffer, table, this.#store.backend));
  }

  async load(
    records: Iterable<readonly [K, V]> | AsyncIterable<readonly [K, V]>,
    options?: LoadOptions,
  ): Promise<LoadResult> {
    this.#writable('load', options);
    return loadRecords(this.#locator, records, checkLoadOptions(options));
  }

  async loadFile(path: string | readonly string[], options?: LoadOptions & FileOptions): Promise<LoadResult> {
    this.#writable('loadFile', options);
    return loadFile(this.#locator, path, checkLoadOptions(options));
  }

  async setSliceCallback(callback: SliceCallback<K>): Promise<void> {
    this.#store.check();
    await setSliceCallback(this.#locator, callback);
  }

  sliceLookup(key: K): number {
    this.#store.check();
    const latest = this.#store.backend.capabilities.hasSyncViews ? this.#locator.latest() : undefined;
    const table = latest && !(latest instanceof Promise) ? latest : this.#locator.known;
    return sliceTable(this.#store.backend.sliceCount)[table.bucketOf(table.keys.encode(key))];
  }

  async describe(): Promise<DatabaseInfo> {
    this.#store.check();
    return describeDatabase((await this.#locator.latest()).record);
  }

  async associate<S>(name: string, keyOf?: unknown, options?: AssociateOptions): Promise<Secondary<S, K, V>> {
    this.#store.check();
    checkOptions('associate', options);
    return new SecondaryHandle(this.#store, await associate(this.#locator, name, keyOf, options ?? {}));
  }

  async associateForeign<S, CK, CV>(
    secondary: Secondary<S, CK, CV>,
    options: ForeignOptions<S, CK, CV>,
  ): Promise<void> {
    this.#store.check();
    checkOptions('associateForeign', options);
    await this.#store.track(
      associateForeign(this.#locator, SecondaryHandle.locatorOf(secondary, this.#store), options),
    );
  }

  async dropForeign<S, CK, CV>(secondary: Secondary<S, CK, CV>, options?: unknown): Promise<void> {
    this.#writable('dropForeign', options);
    const child = SecondaryHandle.locatorOf(secondary, this.#store);
    return this.#write(undefined, function* (txnBuffer, parent) {
      yield* dropForeign(txnBuffer, parent, yield* child.in(txnBuffer));
    });
  }

  async dropIndex(name: string, options?: unknown): Promise<void> {
    this.#writable('dropIndex', options);
    await this.#store.alone(this.name, async () =>
      this.#write(undefined, (txnBuffer, table) => wait(dropIndex(txnBuffer, table, name))),
    );
  }

  join(conditions: readonly JoinCondition<K, V>[], options?: JoinOptions<K>): Scan<Entry<K, V>> {
    return new ScanHandle(this.#store, options, () => {
      checkOptions('join', options);
      const { known } = this.#locator;
      const { label } = known;
      const [limit, after] = [optionalLimitOf(known, options ?? {}), placeAfter(known, options ?? {})];
      if (!Array.isArray(conditions) || conditions.length === 0 || !conditions.every(Array.isArray)) {
        throw invalid(`A join on ${label} needs a list of [index, key] pairs, with at least one.`);
      }
      const wanted = conditions.map(([secondary, key]) => {
        const locator = SecondaryHandle.locatorOf(secondary, this.#store);
        if (locator.known.table.record.id !== this.#locator.id)
          throw invalid(`A join on ${label} cannot use the ${locator.known.label}.`);
        return { locator, key: locator.known.keys.encode(key) };
      });
      return function* (access) {
        const found = [];
        for (const { locator, key } of wanted) found.push({ index: yield* locator.in(access), key });
        const { index } = found[0];
        if (after) yield* warnIfDateIsText(access, index.table, after);
        return new WithValues(
          new Join(access, found, after ? justAfter(after) : '', limit),
          access,
          index,
          (entry, value) => {
            return { key: index.table.keys.decode(primaryKeyOf(entry)), value } as Entry<K, V>;
          },
        );
      };
    });
  }
}
