import { invalid } from '@slicedb/encoding';
import type { Snapshot } from '../api/handles.ts';
import { IS_SCOPE } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { Access } from '../read/access.ts';
import { type MaybePromise, run, type Task, wait } from '../task.ts';
import { LazyView } from './lazy-view.ts';
import type { Store } from './store.ts';

/** A snapshot or a transaction, in which reads can run. */
export interface Scope {
  readonly store: Store;
  read<T>(work: (access: Access) => Task<T>): MaybePromise<T>;
}

export class SnapshotHandle implements Snapshot, Scope {
  static {
    wrapPublicMethods(SnapshotHandle, ['read', 'end']);
  }

  readonly [SELF]: unknown = this;
  readonly [IS_SCOPE] = true;
  readonly store: Store;
  readonly #view: LazyView;
  #closed = false;
  #reading = 0;

  constructor(store: Store) {
    this.store = store;
    this.#view = new LazyView(() => store.view('lasting'));
    if (store.backend.capabilities.takesSnapshotsAtOnce) this.#view.get();
  }

  read<T>(work: (access: Access) => Task<T>): MaybePromise<T> {
    if (this.#closed) throw invalid('The snapshot is closed.');
    return run(this.#read(work));
  }

  *#read<T>(work: (access: Access) => Task<T>): Task<T> {
    this.#reading++;
    try {
      return yield* work(new Access(yield* wait(this.#view.get()), this.store.catalog, true));
    } finally {
      if (--this.#reading === 0 && this.#closed) this.#view.release();
    }
  }

  /**
   * Closes the snapshot synchronously. Internal code calls this and not `[Symbol.dispose]`. Under some test runners
   * `Symbol.dispose` and `Symbol.asyncDispose` are both undefined, so the async method overwrites the synchronous one.
   */
  end(): void {
    this.#closed = true;
    if (this.#reading === 0) this.#view.release();
  }

  async close(): Promise<void> {
    this.end();
  }

  [Symbol.dispose](): void {
    this.end();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
