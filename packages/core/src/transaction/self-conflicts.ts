// Detects a transaction that conflicts with itself. If its function reads a key with { txn } and writes the key without
// { txn }, every attempt conflicts. Telling that from real contention needs AsyncLocalStorage. AsyncLocalStorage slows
// every promise, so it is enabled only while a transaction retries after a conflict.
import { AsyncLocalStorage } from 'node:async_hooks';
import { type ByteString, type DbError, invalid } from '@slicedb/encoding';
import type { ReadSet } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise, Task } from '../task.ts';
import type { Store } from './store.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

/** Beyond this many keys in one tree, or writes in one commit, whole trees are recorded in place of single keys. */
const MAX_KEYS = 1024;
/**
 * The transaction fails after this many self-conflicts in a row. Fewer are allowed, because a function may deliberately
 * write outside its transaction in some attempts.
 */
const MAX_SELF_CONFLICTS = 4;

const current = new AsyncLocalStorage<SelfConflictDetector>();
let watched = 0;

/** Records what a transaction's function writes outside the transaction, and counts the conflicts that this causes. */
export class SelfConflictDetector {
  /** The number of consecutive attempts that ended in a self-conflict. */
  count = 0;
  readonly #store: Store;
  readonly #written = new Map<TreeId, Set<ByteString> | 'all'>();
  #unfinished = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Returns the detector of the transaction whose function is making the current call, if it is being watched. */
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

  /** Awaits a write that was made outside the transaction, and counts it as unfinished until then. */
  async awaiting<T>(write: MaybePromise<T>): Promise<T> {
    this.#unfinished++;
    try {
      return await write;
    } finally {
      this.#unfinished--;
    }
  }

  /**
   * Called when the transaction opens its view. Writes that have finished are in that view, and cannot cause a
   * conflict, so they are forgotten unless some write is still running.
   */
  forgetFinishedWrites(): void {
    if (this.#unfinished === 0) this.#written.clear();
  }

  recordTrees(trees: TreeId[]): void {
    for (const tree of trees) this.#written.set(tree, 'all');
  }

  /** Records a buffer's writes. The first `since` writes are skipped, as they belong to other callers in the batch. */
  recordWrites({ writes }: TransactionBuffer, since = 0): void {
    if (writes.seq - since > MAX_KEYS) {
      this.recordTrees(writes.trees);
      return;
    }
    for (const { tree, key } of writes.list()) {
      const keys = this.#written.get(tree) ?? new Set();
      if (keys !== 'all' && writes.isWrittenAfter(tree, key, since)) {
        this.#written.set(tree, keys.add(key).size > MAX_KEYS ? 'all' : keys);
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

  /** Called after a conflict, with the attempt's reads. Returns an error if retrying again would be pointless. */
  checkConflict(reads: ReadSet | undefined): DbError | undefined {
    const isSelfConflict =
      reads?.points.some(({ tree, key }) => this.#wrote(tree, (keys) => keys.has(key))) ||
      reads?.ranges.some(({ tree, range: { gte, lt } }) =>
        this.#wrote(tree, (keys) => [...keys].some((key) => key >= gte && key < lt)),
      );
    this.count = isSelfConflict ? this.count + 1 : 0;
    if (this.count < MAX_SELF_CONFLICTS) return undefined;
    return invalid(
      'The transaction cannot commit, since its own work changes what it has read by a write without { txn }. Pass ' +
        '{ txn } to every write inside transaction(). That write has been committed in each run so far.',
    );
  }
}
