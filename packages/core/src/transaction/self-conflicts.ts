// A transaction's work that writes what it has read, but forgets { txn }, beats itself in every run. Telling that from
// contention takes an AsyncLocalStorage, which slows every promise, so it is on only while a loser runs again.
import { AsyncLocalStorage } from 'node:async_hooks';
import { type ByteString, type DbError, invalid } from '@slicedb/encoding';
import type { ReadSet } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise, Task } from '../task.ts';
import type { Store } from './store.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

/** Past this many keys in a tree, or writes in a draft, the whole tree counts as written. */
const MOST_KEYS = 1024;
/** Work may mean to write beside its transaction, in one run or a few. */
const MOST_SELF_CONFLICTS = 4;

const current = new AsyncLocalStorage<SelfConflictDetector>();
let watched = 0;

/** What one piece of work commits outside its transaction, and how often that has made it lose. */
export class SelfConflictDetector {
  /** In a row. */
  count = 0;
  readonly #store: Store;
  readonly #written = new Map<TreeId, Set<ByteString> | 'all'>();
  #unfinished = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Of the work that is calling, if it is being watched. */
  static ofCaller(store: Store): SelfConflictDetector | undefined {
    const selfConflicts = watched > 0 ? current.getStore() : undefined;
    return selfConflicts && selfConflicts.#store === store ? selfConflicts : undefined;
  }

  async watch<T>(work: () => T | Promise<T>): Promise<T> {
    this.#written.clear();
    watched++;
    try {
      return await current.run(this, work);
    } finally {
      if (--watched === 0) current.disable();
    }
  }

  /** For the result of each write that is noted. */
  async awaiting<T>(write: MaybePromise<T>): Promise<T> {
    this.#unfinished++;
    try {
      return await write;
    } finally {
      this.#unfinished--;
    }
  }

  /** The transaction is taking its view, which shows the writes that have ended. Those cannot beat it. */
  forgetEnded(): void {
    if (this.#unfinished === 0) this.#written.clear();
  }

  recordTrees(trees: TreeId[]): void {
    for (const tree of trees) this.#written.set(tree, 'all');
  }

  /** Notes a draft's writes after the first `since`, which are other callers'. */
  recordWrites({ writes }: TransactionBuffer, since = 0): void {
    if (writes.seq - since > MOST_KEYS) {
      this.recordTrees(writes.trees);
      return;
    }
    for (const { tree, key } of writes.list()) {
      const keys = this.#written.get(tree) ?? new Set();
      if (keys !== 'all' && writes.isWrittenAfter(tree, key, since)) {
        this.#written.set(tree, keys.add(key).size > MOST_KEYS ? 'all' : keys);
      }
    }
  }

  *recording<T>(txnBuffer: TransactionBuffer, work: (txnBuffer: TransactionBuffer) => Task<T>): Task<T> {
    const since = txnBuffer.writes.seq;
    const result = yield* work(txnBuffer);
    this.recordWrites(txnBuffer, since);
    return result;
  }

  #wrote(tree: TreeId, test: (keys: Set<ByteString>) => boolean): boolean {
    const keys = this.#written.get(tree);
    return keys !== undefined && (keys === 'all' || test(keys));
  }

  /** Judges a run that has lost, and gives an error once there is no point in another. */
  checkConflict(reads: ReadSet | undefined): DbError | undefined {
    const isSelfConflict =
      reads?.points.some(({ tree, key }) => this.#wrote(tree, (keys) => keys.has(key))) ||
      reads?.ranges.some(({ tree, range: { gte, lt } }) =>
        this.#wrote(tree, (keys) => [...keys].some((key) => key >= gte && key < lt)),
      );
    this.count = isSelfConflict ? this.count + 1 : 0;
    if (this.count < MOST_SELF_CONFLICTS) return undefined;
    return invalid(
      'The transaction cannot commit, since its own work changes what it has read by a write without { txn }. Pass ' +
        '{ txn } to every write inside transaction(). That write has been committed in each run so far.',
    );
  }
}
