import { hasCode, invalid } from '@slicedb/encoding';
import type { Transaction } from '../api/handles.ts';
import { type Accepted, Conflict, type PriorityLease, type View } from '../backend/backend.ts';
import { IS_SCOPE } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { type MaybePromise, run, SerialQueue, type Task, wait } from '../task.ts';
import { explainConflict } from './conflicts.ts';
import type { GroupTurn } from './group-turn.ts';
import { LazyView } from './lazy-view.ts';
import { SelfConflictDetector } from './self-conflicts.ts';
import type { Scope } from './snapshot.ts';
import type { Store } from './store.ts';
import { type Footprint, INITIAL_SAVEPOINT, type Savepoint, TransactionBuffer } from './transaction-buffer.ts';

/** What `transaction()` has arranged for one attempt. */
interface Attempt {
  lease?: PriorityLease | undefined;
  selfConflicts?: SelfConflictDetector | undefined;
  turn?: GroupTurn | undefined;
  /** If true, an attempt that has changed a hot key counts as a conflict, and the next one joins that key's group. */
  yieldsToGroups?: boolean;
}

/** The state that a transaction shares with the transactions nested in it. */
interface RootState extends Attempt {
  view: LazyView;
  /** Runs the transaction's calls one at a time, even if the user does not await them. */
  serial: SerialQueue;
  txnBuffer?: TransactionBuffer;
  footprint?: Footprint | undefined;
  isReleased?: boolean;
}

/** No caller ever sees this error, so one instance saves capturing a stack for each. */
const HOT_KEY_CONFLICT = new Conflict();

/** A transaction. A nested transaction is a savepoint in the buffer of its outermost parent. */
export class TransactionHandle implements Transaction, Scope {
  static {
    wrapPublicMethods(TransactionHandle, ['read', 'finish', 'giveUp']);
  }

  readonly [SELF]: unknown = this;
  readonly [IS_SCOPE] = true;
  readonly store: Store;
  readonly #root: RootState;
  readonly #parent: TransactionHandle | undefined;
  #child: TransactionHandle | undefined;
  #start: Savepoint = INITIAL_SAVEPOINT;
  #ended: 'committed' | 'aborted' | undefined;

  constructor(store: Store, parent?: TransactionHandle, attempt?: Attempt) {
    this.store = store;
    this.#parent = parent;
    const open = (): MaybePromise<View> => attempt?.turn?.openView() ?? store.view('transaction');
    this.#root = parent ? parent.#root : { view: new LazyView(open), serial: new SerialQueue(), ...attempt };
  }

  get isOpen(): boolean {
    return this.#ended === undefined;
  }

  get txnBuffer(): TransactionBuffer | undefined {
    return this.#root.txnBuffer;
  }

  /** What the transaction had read and written, if it has ended in a conflict. */
  get footprint(): Footprint | undefined {
    return this.#root.footprint;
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
    const ofCaller = SelfConflictDetector.ofCaller(this.store);
    // A function that commits its own transaction has not written outside it.
    const selfConflicts = ofCaller === this.#root.selfConflicts ? undefined : ofCaller;
    if (this.txnBuffer) selfConflicts?.recordWrites(this.txnBuffer);
    const committed = this.store.track(this.#root.serial.enter(() => this.#commitRoot(retriesConflict)));
    await (selfConflicts?.awaiting(committed) ?? committed);
  }

  async #commitRoot(retriesConflict: boolean): Promise<void> {
    const { txnBuffer, turn } = this.#root;
    try {
      if (txnBuffer) this.store.recordNumbers.keep(txnBuffer, txnBuffer.queueNumbers);
      // A read-only transaction is serialized at its snapshot, so it needs no validation unless it has read in a group.
      const isReadOnly = !txnBuffer || txnBuffer.writes.bytes === 0;
      const accepted = isReadOnly ? undefined : this.#commitWrites(txnBuffer, retriesConflict);
      const durable = isReadOnly
        ? turn?.confirmReads(txnBuffer)
        : (accepted instanceof Promise ? await accepted : accepted)?.durable;
      this.#release();
      if (durable) await durable;
    } catch (error) {
      this.#ended = 'aborted';
      this.#noteConflict(error);
      const canExplain = txnBuffer && !retriesConflict && !this.#root.isReleased;
      const explained = canExplain ? await explainConflict(error, txnBuffer) : error;
      await this.#abortRoot();
      throw explained;
    }
  }

  #commitWrites(txnBuffer: TransactionBuffer, retriesConflict: boolean): MaybePromise<Accepted> {
    const { lease, turn, yieldsToGroups } = this.#root;
    if (turn) return turn.commit(txnBuffer);
    if (yieldsToGroups && retriesConflict && this.store.hotKeys.areChangedBy(txnBuffer)) throw HOT_KEY_CONFLICT;
    return this.store.commit(txnBuffer, lease);
  }

  /** The footprint can be taken only while the writes are still buffered. */
  #noteConflict(error: unknown): void {
    const root = this.#root;
    if (!root.isReleased && hasCode(error, 'DB_LOCK_DEADLOCK')) root.footprint = root.txnBuffer?.footprint();
  }

  /**
   * Ends an attempt of `transaction()` that has failed, and returns the error to act on. In a group the failure may
   * come from reads that are refused later, and then the error is a conflict.
   */
  async giveUp(error: unknown): Promise<unknown> {
    const { turn, txnBuffer } = this.#root;
    const verdict = turn?.confirmReads(txnBuffer)?.then(
      () => error,
      (refusal: unknown) => refusal,
    );
    if (this.isOpen) {
      this.#noteConflict(error);
      await this.abort();
    }
    return verdict ?? error;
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
    this.#root.isReleased = true;
    this.#root.view.release();
    this.#root.txnBuffer?.free();
    this.#root.lease?.release();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.isOpen) await this.abort();
  }
}
