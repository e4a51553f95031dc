import { setMaxListeners } from 'node:events';
import { DbError, hasCode, invalid, type Shape, show } from '@slicedb/encoding';
import type { ReadOptions, WriteOptions, WriteOrder } from '../api/options.ts';
import {
  type Accepted,
  type Backend,
  type PriorityLease,
  untilUninterrupted,
  type View,
  type ViewKind,
} from '../backend/backend.ts';
import type { Loader } from '../backend/loader.ts';
import type { Platform } from '../backend/platform.ts';
import { withCurrentStack } from '../caller-errors.ts';
import { Catalog } from '../catalog/catalog.ts';
import { unwrap } from '../options/proxies.ts';
import { Access } from '../read/access.ts';
import {
  andThen,
  ignore,
  type MaybePromise,
  PendingWork,
  run,
  SerialQueue,
  type Task,
  wait,
  YieldBudget,
} from '../task.ts';
import { warnOfFailure } from '../warning.ts';
import { AutocommitCall, type WriteTarget } from './autocommit-write.ts';
import { HotKeys } from './hot-keys.ts';
import { commitLarge } from './large-commit.ts';
import { LoadSources } from './load-sources.ts';
import { RecordNumbers } from './record-numbers.ts';
import { SelfConflictDetector } from './self-conflicts.ts';
import { type Scope, SnapshotHandle } from './snapshot.ts';
import { TransactionHandle } from './transaction.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';
import { WriteGate } from './write-gate.ts';
import { WriteQueue } from './write-queue.ts';

/**
 * The target of writes to the record-number counters. No database has this name, so those writes bypass the
 * per-database queues, on backends that have them. Their order does not matter, because a counter is only ever replaced
 * by a greater value.
 */
const COUNTERS: WriteTarget = { database: '', isPassive: true };
const WRITE_WORK = 2;

/** The loads and schema changes of one database, with the number of schema changes that have not finished. */
interface DatabaseQueue {
  serial: SerialQueue;
  changes: number;
}

function markStoredWhenDurable(shapes: Shape[], { durable }: Accepted): void {
  const end = (isStored: boolean) => (): void => {
    for (const shape of shapes) {
      if (isStored) shape.state = 'stored';
      shape.release();
    }
  };
  for (const shape of shapes) shape.retain();
  durable.then(end(true), end(false));
}

/**
 * One open instance of a store. It holds the state that all handles share, and every read and write passes through it.
 */
export class Store {
  readonly backend: Backend;
  readonly platform: Platform;
  readonly writeOrder: WriteOrder;
  readonly catalog = new Catalog();
  readonly writeGate = new WriteGate();
  readonly hotKeys: HotKeys = new HotKeys(this);
  readonly recordNumbers = new RecordNumbers();
  readonly yieldBudget = new YieldBudget();
  readonly loadSources = new LoadSources();
  /** The commit that was submitted last. */
  latestCommit: MaybePromise<Accepted> | undefined;
  readonly #queue: WriteQueue;
  readonly #pending = new PendingWork();
  readonly #databaseQueues = new Map<string, DatabaseQueue>();
  readonly #closing = new AbortController();
  #closed: Promise<void> | undefined;

  constructor(backend: Backend, platform: Platform, writeOrder: WriteOrder) {
    this.backend = backend;
    this.platform = platform;
    this.writeOrder = writeOrder;
    this.#queue = new WriteQueue(this, writeOrder);
    // Every load that is waiting for its source adds a listener, so there is no sensible limit.
    setMaxListeners(0, this.#closing.signal);
  }

  /** A signal that aborts when `close()` is called. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  checkOutsideCallback(): void {
    if (this.catalog.code.inCallback) {
      throw invalid(
        'A key creator, slice callback, nullifier, binding or function of update() must not call the store.',
      );
    }
  }

  /** Throws if the store has failed or is closed, or if the call comes from inside a user's callback. */
  check(): void {
    try {
      this.backend.check();
    } catch (failure) {
      // The backend throws the same error every time, and a synchronous call must show its own caller too.
      throw failure instanceof DbError ? withCurrentStack(failure, this.check) : failure;
    }
    if (this.#closed) throw invalid('The store is closed.');
    this.checkOutsideCallback();
  }

  checkWritable(label = 'the store'): void {
    this.check();
    if (this.backend.readOnly) {
      throw new DbError('EACCES', `Cannot change ${label}: it was opened with readOnly. Open the store without it.`);
    }
  }

  view(kind: ViewKind): MaybePromise<View> {
    const view = this.backend.view(kind);
    return this.backend.shared && !this.#knowsShapesOf(view) ? run(this.#withShapes(view)) : view;
  }

  #knowsShapesOf(view: MaybePromise<View>): boolean {
    return !(view instanceof Promise) && this.catalog.knowsShapesOf(view);
  }

  /**
   * Loads the record shapes (see `SHAPES_TREE`) that another process may have added, so that the view's records can be
   * decoded.
   */
  *#withShapes(taken: MaybePromise<View>): Task<View> {
    const view = yield* wait(taken);
    try {
      yield* this.catalog.learnShapes(view);
      return view;
    } catch (error) {
      view.release();
      throw error;
    }
  }

  transactionOf(options: WriteOptions | undefined): TransactionHandle | undefined {
    const txn = unwrap(options?.txn);
    if (txn === undefined || (txn instanceof TransactionHandle && txn.store === this)) return txn;
    throw invalid(`The txn option is not a transaction of this store: ${show(txn)}.`);
  }

  scopeOf(options: ReadOptions | undefined): Scope | undefined {
    const snapshot = unwrap(options?.snapshot);
    if (snapshot === undefined) return this.transactionOf(options);
    if (options?.txn !== undefined) throw invalid('A read takes a txn or a snapshot, not both.');
    if (snapshot instanceof SnapshotHandle && snapshot.store === this) return snapshot;
    throw invalid(`The snapshot option is not a snapshot of this store: ${show(snapshot)}.`);
  }

  read<T>(options: ReadOptions | undefined, work: (access: Access) => Task<T>): MaybePromise<T> {
    const scope = this.scopeOf(options);
    return scope ? scope.read(work) : run(this.readLatest(work));
  }

  *readLatest<T>(work: (access: Access) => Task<T>): Task<T> {
    const view = yield* wait(this.view('brief'));
    try {
      return yield* work(new Access(view, this.catalog));
    } catch (error) {
      // If this instance owned a shared store and has failed, the next owner may have deleted the files being read.
      // That looks like damage, so report the instance's failure instead.
      if (hasCode(error, 'DB_VERIFY_BAD')) this.backend.check();
      throw error;
    } finally {
      view.release();
    }
  }

  /** Runs `work` in the given transaction, or else as an autocommit write. */
  write<T>(
    options: WriteOptions | undefined,
    target: WriteTarget,
    work: (txnBuffer: TransactionBuffer) => Task<T>,
  ): MaybePromise<T> {
    const txn = this.transactionOf(options);
    if (txn) return this.yieldBudget.after(txn.read(work), WRITE_WORK);
    const selfConflicts = SelfConflictDetector.ofCaller(this);
    if (!selfConflicts) return this.#submit(target, work);
    return selfConflicts.awaiting(this.#submit(target, (txnBuffer) => selfConflicts.recording(txnBuffer, work)));
  }

  #submit<T>(target: WriteTarget, work: (txnBuffer: TransactionBuffer) => Task<T>): Promise<T> {
    return new Promise((resolve, reject) => this.#queue.submit(new AutocommitCall(target, work, resolve, reject)));
  }

  /** Resolves once the earlier autocommit writes have finished: all of them, or those that can affect `database`. */
  async settled(database?: string): Promise<void> {
    if (!this.backend.readOnly) await this.#submit({ database, isPassive: true }, () => wait(undefined)).catch(ignore);
  }

  #commitToBackend(
    txnBuffer: TransactionBuffer,
    lease: PriorityLease | undefined,
    patience: number | undefined,
  ): MaybePromise<Accepted> {
    const gate = this.writeGate.waitFor(txnBuffer, patience);
    if (gate) return gate.then(() => this.#commitToBackend(txnBuffer, lease, patience));
    if (txnBuffer.writes.seq >= (this.backend.largeCommit ?? Number.POSITIVE_INFINITY))
      return untilUninterrupted(() => commitLarge(this.backend, txnBuffer, lease, patience));
    return this.backend.commit(txnBuffer.toChange(undefined, lease, patience));
  }

  /** See `Change` for `patience`. */
  commit(txnBuffer: TransactionBuffer, lease?: PriorityLease, patience?: number): MaybePromise<Accepted> {
    return this.#committing(txnBuffer, this.#commitToBackend(txnBuffer, lease, patience));
  }

  commitLoad(txnBuffer: TransactionBuffer, loader: Loader): MaybePromise<Accepted> {
    return this.#committing(txnBuffer, loader.commit(txnBuffer.toChange()));
  }

  #committing(txnBuffer: TransactionBuffer, commit: MaybePromise<Accepted>): MaybePromise<Accepted> {
    const { newShapes } = txnBuffer;
    this.latestCommit = commit;
    return andThen(commit, (accepted) => {
      this.recordNumbers.handOut(txnBuffer);
      if (newShapes) markStoredWhenDurable(newShapes, accepted);
      return accepted;
    });
  }

  /**
   * Stores the record numbers that appends to queues have used, even if the appends did not commit, so that the numbers
   * are never reused. If this write fails, only this instance is sure not to reuse them.
   */
  async keepRecordNumbers(numbers: Map<number, number>): Promise<void> {
    await this.#submit(COUNTERS, (txnBuffer) => wait(this.recordNumbers.keep(txnBuffer, numbers))).catch(
      (error: unknown) => warnOfFailure('Storing the record numbers that a queue has used', error),
    );
  }

  /** Makes `close()` wait for the work. */
  track<T>(work: MaybePromise<T>): MaybePromise<T> {
    return work instanceof Promise ? this.#pending.add(work) : work;
  }

  /** Runs a load after the database's earlier loads and schema changes. */
  async loadAlone<T>(database: string, work: () => Promise<T>): Promise<T> {
    const { serial } = this.#queueOf(database);
    const source = this.loadSources.ofCaller;
    if (!source) return this.track(serial.enter(work));
    return this.loadSources.runQueued({ source, database }, (turn) => this.track(serial.enter(turn)), work);
  }

  /**
   * Runs a schema change after the database's earlier loads and schema changes. `redeclare` does the call's work if
   * that changes nothing, and otherwise returns undefined. It is tried without waiting for loads, whose sources may be
   * waiting for this call.
   */
  async alone<T>(database: string, work: () => Promise<T>, redeclare?: () => Promise<T | undefined>): Promise<T> {
    const queue = this.#queueOf(database);
    const mayOvertake = !queue.serial.isIdle && (queue.changes === 0 || this.loadSources.ofCaller);
    const early = mayOvertake ? redeclare?.() : undefined;
    queue.changes++;
    try {
      if (!early) return await this.loadAlone(database, work);
      // The call keeps its place in the queue meanwhile, in case it turns out to be a change.
      const queued = this.loadAlone(database, async () => (await early) ?? work());
      queued.catch(ignore);
      return (await early) ?? (await queued);
    } finally {
      queue.changes--;
    }
  }

  #queueOf(database: string): DatabaseQueue {
    const queue = this.#databaseQueues.get(database) ?? { serial: new SerialQueue(), changes: 0 };
    this.#databaseQueues.set(database, queue);
    return queue;
  }

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    this.#closing.abort(invalid('The store was closed.'));
    await this.#pending.ended();
    const { handedOut } = this.recordNumbers;
    if (handedOut.size > 0) await this.keepRecordNumbers(handedOut);
    await this.settled();
    await this.backend.close();
  }
}
