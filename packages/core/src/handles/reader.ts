import type { ByteString } from '@slicedb/encoding';
import { DbError, invalid, show, showKey } from '@slicedb/encoding';
import type { Cursor, Reader, Scan } from '../api/handles.ts';
import type { GetAllOptions, GetOptions, Range, ReadOptions } from '../api/options.ts';
import type { Pages } from '../backend/pages.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import type { CallName } from '../options/calls.ts';
import { checkOptions } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { type Access, SEEK_WORK } from '../read/access.ts';
import { warnIfDateIsText } from '../read/after.ts';
import { type Batches, Mapped, WithValues } from '../read/batches.ts';
import { allValues, firstEntry, firstValue } from '../read/lookup.ts';
import { optionalLimitOf, pagesOf, type Selection, select, selectsAll } from '../read/range.ts';
import { all, andThen, type MaybePromise, type Task, wait } from '../task.ts';
import type { Locator } from '../transaction/locator.ts';
import type { Store } from '../transaction/store.ts';
import { checkPart, readPart } from '../write/partial.ts';
import { CursorHandle } from './cursor.ts';
import { ScanHandle } from './scan.ts';

type OpenScan<Space> = (pages: Pages, space: Space, access: Access) => Batches<unknown>;

function* startScan<Space extends Keyspace>(
  access: Access,
  space: Space,
  selection: Selection,
  open: OpenScan<Space>,
): Task<Batches<unknown>> {
  if (selection.after) yield* warnIfDateIsText(access, space, selection.after);
  return open(pagesOf(access, space, selection), space, access);
}

/**
 * The read methods of a database or an index. The user's type arguments cannot be checked at run time, so results are
 * cast.
 */
export class ReaderHandle<Space extends Keyspace, K, V, E, D> implements Reader<K, V, E, D> {
  static {
    wrapPublicMethods(ReaderHandle, ['readValue']);
  }

  readonly [SELF]: unknown = this;
  readonly name: string;
  readonly #locator: Locator<Space>;
  readonly #store: Store;

  constructor(name: string, locator: Locator<Space>) {
    this.name = name;
    this.#locator = locator;
    this.#store = locator.store;
  }

  #encode(key: K): ByteString {
    this.#store.check();
    return this.#locator.known.keys.encode(key);
  }

  #read<T>(options: ReadOptions | undefined, work: (access: Access, space: Space) => Task<T>): MaybePromise<T> {
    return this.#store.read(options, (access) => this.#locator.with(access, work));
  }

  /** Reads a key's first value as bytes. `DatabaseHandle` overrides this with a fast path. */
  protected readValue(key: ByteString, options: GetOptions | undefined): MaybePromise<Buffer | undefined> {
    const part = checkPart(this.#locator.known, options?.partial);
    const bytes = this.#read(options, (access, space) => wait(firstValue(access, space, key)));
    return andThen(bytes, (found) => found && readPart(found, part));
  }

  readonly #decode = (bytes: Buffer | undefined): V | undefined =>
    bytes && (this.#locator.known.values.decode(bytes) as V);

  async get(key: K, options?: GetOptions): Promise<V | undefined> {
    checkOptions('get', options);
    return this.#store.yieldBudget.after(andThen(this.readValue(this.#encode(key), options), this.#decode));
  }

  getSync(key: K, options?: GetOptions): V | undefined {
    checkOptions('getSync', options);
    const encoded = this.#encode(key);
    if (!this.#store.backend.capabilities.supportsGetSync) throw invalid('getSync needs an embedded store. Use get.');
    const bytes = this.readValue(encoded, options);
    if (!(bytes instanceof Promise)) return this.#decode(bytes);
    bytes.catch(() => {});
    throw invalid('getSync cannot wait for the call that its transaction is still running. Await that call first.');
  }

  async getInto(key: K, buffer: Uint8Array, options?: GetOptions): Promise<number | undefined> {
    checkOptions('getInto', options);
    const encoded = this.#encode(key);
    if (!ArrayBuffer.isView(buffer)) throw invalid(`getInto needs a Uint8Array, and ${show(buffer)} is not one.`);
    const bytes = await this.readValue(encoded, options);
    if (!bytes) return undefined;
    const size = bytes.length;
    if (size > buffer.byteLength) {
      const found = `In ${this.#locator.known.label}, the value of ${showKey(encoded)} has ${size} bytes`;
      throw new DbError('DB_BUFFER_SMALL', `${found}, and the buffer ${buffer.byteLength}. Give a larger one.`, {
        ...this.#locator.known.keys.subjectOf(encoded),
        size,
      });
    }
    new Uint8Array(buffer.buffer, buffer.byteOffset, size).set(bytes);
    return size;
  }

  async getAll(key: K, options?: GetAllOptions): Promise<V[]> {
    checkOptions('getAll', options);
    const encoded = this.#encode(key);
    const order = options && {
      limit: optionalLimitOf(this.#locator.known, options),
      reverse: Boolean(options.reverse),
    };
    const values = this.#read(options, (access, space) => allValues(access, space, encoded, order));
    return this.#store.yieldBudget.after(values, Array.isArray(values) ? values.length + SEEK_WORK : 0) as MaybePromise<
      V[]
    >;
  }

  async getMany(keys: readonly K[], options?: ReadOptions): Promise<(V | undefined)[]> {
    checkOptions('getMany', options);
    this.#store.check();
    if (!Array.isArray(keys)) throw invalid(`getMany needs an array of keys, and ${show(keys)} is not one.`);
    const encoded = Array.from(keys, (key) => this.#encode(key));
    const decode = this.#decode;
    return this.#read(options, function* (access, space) {
      const values: MaybePromise<V | undefined>[] = [];
      for (const key of encoded) {
        const value = andThen(firstValue(access, space, key), decode);
        values.push(value);
        const pause = value instanceof Promise ? undefined : access.yieldIfDue(1);
        if (pause) yield pause;
      }
      return yield* wait(all(values));
    });
  }

  async has(key: K, options?: ReadOptions): Promise<boolean> {
    checkOptions('has', options);
    const encoded = this.#encode(key);
    const entry = this.#read(options, (access, space) => firstEntry(access, space, encoded));
    return (await this.#store.yieldBudget.after(entry)) !== undefined;
  }

  async count(range?: Range<K>): Promise<number> {
    checkOptions('count', range);
    this.#store.check();
    const selection = select(this.#locator.known, range);
    return this.#read(range, function* (access, space) {
      if (selectsAll(selection)) return Math.min(selection.limit, yield* access.size(space.tree));
      return yield* pagesOf(access, space, selection).count();
    });
  }

  /** Creates a scan of a range. `open` turns the pages of entries into the items that the user gets. */
  #scan<T>(call: CallName, range: Range<K> | undefined, open: OpenScan<Space>): Scan<T> {
    const locator = this.#locator;
    return new ScanHandle<unknown>(this.#store, range, () => {
      checkOptions(call, range);
      const selection = select(locator.known, range);
      return (access) => locator.with(access, (_, space) => startScan(access, space, selection, open));
    }) as Scan<T>;
  }

  entries(range?: Range<K>): Scan<E> {
    return this.#scan('entries', range, (pages, space, access) => {
      const { ownValue } = space;
      if (ownValue) return new Mapped(pages, (entry) => space.present(entry, ownValue(entry)));
      return new WithValues(pages.withRecordsFrom(space.recordTree), access, space, (entry, value) =>
        space.present(entry, value),
      );
    });
  }

  keys(range?: Range<K>): Scan<K> {
    return this.#scan('keys', range, (pages, space) => new Mapped(pages, ({ key }) => space.keys.decode(key)));
  }

  values(range?: Range<K>): Scan<V> {
    return this.#scan('values', range, (pages, space, access) =>
      space.ownValue
        ? new Mapped(pages, space.ownValue)
        : new WithValues(pages.withRecordsFrom(space.recordTree), access, space, (_, value) => value),
    );
  }

  cursor(options?: ReadOptions): Cursor<K, V, E, D> {
    this.#store.check();
    checkOptions('cursor', options);
    return new CursorHandle(this.#locator, options);
  }
}
