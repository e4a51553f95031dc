import { hasCode, invalid } from '@slicedb/encoding';
import type { Transaction } from '../api/handles.ts';
import type { PriorityLease } from '../backend/backend.ts';
import { thrownByUser } from '../caller-errors.ts';
import { IS_SCOPE } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { type MaybePromise, run, SerialQueue, type Task, wait, yieldToEventLoop } from '../task.ts';
import { explainConflict } from './conflicts.ts';
import { LazyView } from './lazy-view.ts';
import { RetryState } from './retry.ts';
import { SelfConflictDetector } from './self-conflicts.ts';
import type { Scope } from './snapshot.ts';
import type { Store } from './store.ts';
import { INITIAL_SAVEPOINT, type Savepoint, TransactionBuffer } from './transaction-buffer.ts';

/** The state that a transaction shares with the transactions nested in it. */
interface RootState {
  view: LazyView;
  /** Runs the transaction's calls one at a time, even if the user does not await them. */
  serial: SerialQueue;
  txnBuffer?: TransactionBuffer;
  lease?: PriorityLease;
  selfConflicts?: SelfConflictDetector;
}

/** A transaction. A nested transaction is a savepoint in the buffer of its outermost parent. */
export class TransactionHandle implements Transaction, Scope {
  static {
    wrapPublicMethods(TransactionHandle, ['read', 'finish']);
  }

  readonly [SELF]: unknown = this;
  readonly [IS_SCOPE] = true;
  readonly store: Store;
  readonly #root: RootState;
  readonly #parent: TransactionHandle | undefined;
  #child: TransactionHandle | undefined;
  #start: Savepoint = INITIAL_SAVEPOINT;
  #ended: 'committed' | 'aborted' | undefined;

  constructor(store: Store, parent?: TransactionHandle, attempt?: Pick<RootState, 'lease' | 'selfConflicts'>) {
    this.store = store;
    this.#parent = parent;
    this.#root = parent
      ? parent.#root
      : { view: new LazyView(store, 'transaction'), serial: new SerialQueue(), ...attempt };
  }

  get isOpen(): boolean {
    return this.#ended === undefined;
  }

  get txnBuffer(): TransactionBuffer | undefined {
    return this.#root.txnBuffer;
  }

  get wasAborted(): boolean {
    return this.#ended === 'aborted' || this.#parent?.wasAborted === true;
  }

  #checkOpen(): void {
    if (this.#ended) throw invalid(`The transaction has been ${this.#ended}.`);
  }

  #checkInnermost(): void {
    this.#checkOpen();
    if (this.#child) throw invalid('The transaction has a nested one open. Use that one, or end it first.');
  }

  read<T>(work: (txnBuffer: TransactionBuffer) => Task<T>): MaybePromise<T> {
    this.#checkInnermost();
    return this.#root.serial.enter(() => run(this.#perform(work)));
  }

  *#perform<T>(work: (txnBuffer: TransactionBuffer) => Task<T>): Task<T> {
    const root = this.#root;
    if (!root.txnBuffer) root.selfConflicts?.forgetFinishedWrites();
    root.txnBuffer ??= new TransactionBuffer(yield* wait(root.view.get()), this.store.catalog, true);
    const { txnBuffer } = root;
    const savepoint = txnBuffer.beginCall();
    try {
      const result = yield* work(txnBuffer);
      this.store.recordNumbers.handOut(txnBuffer);
      if (!this.#parent) txnBuffer.writes.forgetHistory();
      return result;
    } catch (error) {
      txnBuffer.rollBack(savepoint);
      throw error;
    }
  }

  begin(): Transaction {
    this.store.check();
    this.#checkInnermost();
    const child = new TransactionHandle(this.store, this);
    this.#child = child;
    this.#root.serial.enter(() => {
      child.#start = this.#root.txnBuffer?.savepoint() ?? child.#start;
    });
    return child;
  }

  #end(outcome: 'committed' | 'aborted'): void {
    for (let txn: TransactionHandle | undefined = this; txn; txn = txn.#child) txn.#ended = outcome;
    if (this.#parent) this.#parent.#child = undefined;
  }

  async commit(): Promise<void> {
    await this.finish(false);
  }

  /** Commits. If a conflict will be retried, no time is spent on finding out its key. */
  async finish(retriesConflict: boolean): Promise<void> {
    this.store.check();
    this.#checkOpen();
    this.#end('committed');
    if (this.#parent) return;
    const selfConflicts = SelfConflictDetector.ofCaller(this.store);
    if (this.txnBuffer) selfConflicts?.recordWrites(this.txnBuffer);
    const committed = this.store.track(this.#root.serial.enter(() => this.#commitRoot(retriesConflict)));
    await (selfConflicts?.awaiting(committed) ?? committed);
  }

  async #commitRoot(retriesConflict: boolean): Promise<void> {
    const { txnBuffer, lease } = this.#root;
    try {
      if (txnBuffer) this.store.recordNumbers.keep(txnBuffer, txnBuffer.queueNumbers);
      // A read-only transaction is serialized at its snapshot, so it needs no validation.
      if (!txnBuffer || txnBuffer.writes.bytes === 0) return this.#release();
      const { durable } = await this.store.commit(txnBuffer, lease);
      this.#release();
      await durable;
    } catch (error) {
      this.#ended = 'aborted';
      const explained = txnBuffer && !retriesConflict ? await explainConflict(error, txnBuffer) : error;
      await this.#abortRoot();
      throw explained;
    }
  }

  async abort(): Promise<void> {
    if (this.#ended === 'aborted') return;
    this.store.checkOutsideCallback();
    this.#checkOpen();
    this.#end('aborted');
    const { serial } = this.#root;
    if (this.#parent) await serial.enter(() => this.#root.txnBuffer?.rollBack(this.#start));
    else await this.store.track(serial.enter(() => this.#abortRoot()));
  }

  async #abortRoot(): Promise<void> {
    const used = this.#root.txnBuffer?.queueNumbers;
    this.#release();
    if (used) await this.store.keepRecordNumbers(used);
  }

  #release(): void {
    this.#root.view.release();
    this.#root.txnBuffer?.free();
    this.#root.lease?.release();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.isOpen) await this.abort();
  }
}

export async function runTransaction<T>(
  store: Store,
  work: (txn: Transaction) => T | Promise<T>,
  retries: number,
): Promise<T> {
  let selfConflicts: SelfConflictDetector | undefined;
  for (const retry = new RetryState(); ; ) {
    // After a self-conflict (see self-conflicts.ts) no lease is taken, since it would block the function's own write.
    const lease = retry.count > 0 && !selfConflicts?.count ? await retry.acquireLease(store.backend) : undefined;
    const started = performance.now();
    const txn = new TransactionHandle(store, undefined, { lease, selfConflicts });
    let isCommitting = false;
    try {
      const result = await (selfConflicts ? selfConflicts.watch(() => work(txn)) : work(txn));
      isCommitting = true;
      if (txn.isOpen) await txn.finish(retry.count < retries);
      return result;
    } catch (error) {
      if (!isCommitting) thrownByUser(error);
      if (txn.isOpen) await txn.abort();
      if (!hasCode(error, 'DB_LOCK_DEADLOCK') || retry.count >= retries) throw error;
      retry.add(txn.txnBuffer, performance.now() - started);
      const selfConflictError = selfConflicts?.checkConflict(txn.txnBuffer?.reads);
      if (selfConflictError) throw selfConflictError;
      selfConflicts ??= new SelfConflictDetector(store);
    }
    // `work` may throw DB_LOCK_DEADLOCK itself, without waiting for any I/O. Yield, so that endless retries cannot
    // block the event loop.
    if (retry.count > 1) await yieldToEventLoop();
  }
}
