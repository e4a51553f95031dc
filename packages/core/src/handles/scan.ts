import type { Scan } from '../api/handles.ts';
import type { ReadOptions } from '../api/options.ts';
import { throwToCaller } from '../caller-errors.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { type Access, SEEK_WORK } from '../read/access.ts';
import type { Batches } from '../read/batches.ts';
import type { Task } from '../task.ts';
import { type Scope, SnapshotHandle } from '../transaction/snapshot.ts';
import type { Store } from '../transaction/store.ts';

export type Start<T> = (access: Access) => Task<Batches<T>>;

/**
 * This is a class and not an async generator, because a generator costs several promises for each item. `next` and
 * `return` are bound, which lets them work behind a proxy at no cost for each item.
 */
class ScanIterator<T> implements AsyncIterableIterator<T> {
  readonly #store: Store;
  readonly #options: ReadOptions;
  readonly #start: Start<T>;
  #scope: Scope | undefined;
  /** The snapshot that the scan took if it was given none. Garbage collection releases it if the scan is abandoned. */
  #own: SnapshotHandle | undefined;
  #frozen: Access | undefined;
  #batches: Batches<T> | undefined;
  #items: T[] = [];
  #at = 0;
  #filling: Promise<void> | undefined;
  #finished = false;

  constructor(store: Store, options: ReadOptions, start: Start<T>) {
    this.#store = store;
    this.#options = options;
    this.#start = start;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly next = (): Promise<IteratorResult<T, undefined>> => {
    if (this.#at < this.#items.length) return Promise.resolve({ done: false, value: this.#items[this.#at++] });
    if (this.#finished) return Promise.resolve({ done: true, value: undefined });
    this.#filling ??= this.nextBatch().then((items) => {
      this.#filling = undefined;
      this.#items = items;
      this.#at = 0;
    });
    return this.#filling.then(() => this.next(), throwToCaller);
  };

  readonly return = async (): Promise<IteratorResult<T, undefined>> => {
    this.#items = [];
    this.#finish();
    return { done: true, value: undefined };
  };

  get finished(): boolean {
    return this.#finished;
  }

  async nextBatch(): Promise<T[]> {
    try {
      this.#store.check();
      this.#scope ??= this.#store.scopeOf(this.#options) ?? this.#takeSnapshot();
      const items = await this.#scope.read((access) => this.#read(access));
      if (!this.#batches?.more) this.#finish();
      return await this.#store.yieldBudget.after(items, items.length + SEEK_WORK);
    } catch (error) {
      this.#finish();
      throw error;
    }
  }

  #takeSnapshot(): SnapshotHandle {
    this.#own = new SnapshotHandle(this.#store);
    return this.#own;
  }

  *#read(access: Access): Task<T[]> {
    this.#frozen ??= access.frozen();
    this.#batches ??= yield* this.#start(this.#frozen);
    return yield* this.#batches.next();
  }

  #finish(): void {
    this.#finished = true;
    this.#frozen?.thaw();
    this.#own?.end();
  }
}

/**
 * A scan that can be iterated more than once. Each loop over it takes its own snapshot when the loop starts, unless a
 * snapshot or transaction was given.
 */
export class ScanHandle<T> implements Scan<T> {
  static {
    wrapPublicMethods(ScanHandle);
  }

  readonly [SELF]: unknown = this;
  readonly #iterate: () => ScanIterator<T>;

  /**
   * `prepare` runs now, so later changes to the scan's arguments have no effect. If `prepare` throws, the error is
   * reported when the scan is iterated.
   */
  constructor(store: Store, options: ReadOptions | undefined, prepare: () => Start<T>) {
    const scope = { txn: options?.txn, snapshot: options?.snapshot };
    let start: Start<T>;
    try {
      start = prepare();
    } catch (error) {
      start = () => {
        throw error;
      };
    }
    this.#iterate = () => new ScanIterator(store, scope, start);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.#iterate();
  }

  async toArray(): Promise<T[]> {
    const items: T[] = [];
    for (const iterator = this.#iterate(); !iterator.finished; ) items.push(...(await iterator.nextBatch()));
    return items;
  }
}
