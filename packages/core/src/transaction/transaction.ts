import { hasCode, invalid } from '@slicedb/encoding';
import type { Transaction } from '../api/handles.ts';
import type { Turn } from '../backend.ts';
import { IS_SCOPE } from '../options/check.ts';
import type { Store } from '../store.ts';
import { breathe, Lane, type MaybePromise, run, type Task, wait } from '../task.ts';
import { BEGINNING, Draft, type Savepoint } from './draft.ts';
import { HeldView } from './held-view.ts';
import { OwnGoals } from './own-goals.ts';
import { Losses } from './retry.ts';
import type { Scope } from './snapshot.ts';

/** What a transaction shares with those nested in it. */
interface Family {
  view: HeldView;
  /** Keeps calls that were not awaited from running into each other. */
  lane: Lane;
  draft?: Draft;
  turn?: Turn;
  goals?: OwnGoals;
}

/** A nested transaction is a savepoint in its parent's draft. */
export class TransactionHandle implements Transaction, Scope {
  readonly [IS_SCOPE] = true;
  readonly store: Store;
  readonly #family: Family;
  readonly #parent: TransactionHandle | undefined;
  #child: TransactionHandle | undefined;
  #start: Savepoint = BEGINNING;
  #ended: 'committed' | 'aborted' | undefined;

  constructor(store: Store, parent?: TransactionHandle, rerun?: Pick<Family, 'turn' | 'goals'>) {
    this.store = store;
    this.#parent = parent;
    this.#family = parent ? parent.#family : { view: new HeldView(store, 'transaction'), lane: new Lane(), ...rerun };
  }

  get isOpen(): boolean {
    return this.#ended === undefined;
  }

  get draft(): Draft | undefined {
    return this.#family.draft;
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

  read<T>(work: (draft: Draft) => Task<T>): MaybePromise<T> {
    this.#checkInnermost();
    return this.#family.lane.enter(() => run(this.#perform(work)));
  }

  *#perform<T>(work: (draft: Draft) => Task<T>): Task<T> {
    const family = this.#family;
    if (!family.draft) family.goals?.forgetEnded();
    family.draft ??= new Draft(yield* wait(family.view.get()), this.store.catalog, true);
    const { draft } = family;
    const savepoint = draft.beginCall();
    try {
      const result = yield* work(draft);
      this.store.recordNumbers.handOut(draft);
      if (!this.#parent) draft.writes.forgetHistory();
      return result;
    } catch (error) {
      draft.rollBack(savepoint);
      throw error;
    }
  }

  begin(): Transaction {
    this.store.check();
    this.#checkInnermost();
    const child = new TransactionHandle(this.store, this);
    this.#child = child;
    this.#family.lane.enter(() => {
      child.#start = this.#family.draft?.savepoint() ?? child.#start;
    });
    return child;
  }

  #end(outcome: 'committed' | 'aborted'): void {
    for (let txn: TransactionHandle | undefined = this; txn; txn = txn.#child) txn.#ended = outcome;
    if (this.#parent) this.#parent.#child = undefined;
  }

  async commit(): Promise<void> {
    this.store.check();
    this.#checkOpen();
    this.#end('committed');
    if (this.#parent) return;
    const goals = OwnGoals.ofCaller(this.store);
    if (this.draft) goals?.note(this.draft);
    const committed = this.store.track(this.#family.lane.enter(() => this.#commitRoot()));
    await (goals?.awaiting(committed) ?? committed);
  }

  async #commitRoot(): Promise<void> {
    const { draft, turn } = this.#family;
    try {
      if (draft) this.store.recordNumbers.keep(draft, draft.queueNumbers);
      // A transaction that only read has its place in the order where its snapshot was taken.
      if (!draft || draft.writes.bytes === 0) return this.#release();
      const { durable } = await this.store.commit(draft, turn);
      this.#release();
      await durable;
    } catch (error) {
      this.#ended = 'aborted';
      await this.#abortRoot();
      throw error;
    }
  }

  async abort(): Promise<void> {
    if (this.#ended === 'aborted') return;
    this.store.checkOutsideCallback();
    this.#checkOpen();
    this.#end('aborted');
    const { lane } = this.#family;
    if (this.#parent) await lane.enter(() => this.#family.draft?.rollBack(this.#start));
    else await this.store.track(lane.enter(() => this.#abortRoot()));
  }

  async #abortRoot(): Promise<void> {
    const used = this.#family.draft?.queueNumbers;
    this.#release();
    if (used) await this.store.keepRecordNumbers(used);
  }

  #release(): void {
    this.#family.view.release();
    this.#family.draft?.free();
    this.#family.turn?.release();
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
  let goals: OwnGoals | undefined;
  for (const losses = new Losses(); ; ) {
    // A turn would only make the work wait for its own write.
    const turn = losses.count > 0 && !goals?.count ? await losses.takeTurn(store.backend) : undefined;
    const started = performance.now();
    const txn = new TransactionHandle(store, undefined, { turn, goals });
    try {
      const result = await (goals ? goals.watch(() => work(txn)) : work(txn));
      if (txn.isOpen) await txn.commit();
      return result;
    } catch (error) {
      if (txn.isOpen) await txn.abort();
      if (!hasCode(error, 'DB_LOCK_DEADLOCK') || losses.count >= retries) throw error;
      losses.add(txn.draft, performance.now() - started);
      const hopeless = goals?.judge(txn.draft?.reads);
      if (hopeless) throw hopeless;
      goals ??= new OwnGoals(store);
    }
    // The conflict may be the work's own error, which takes no time to repeat.
    if (losses.count > 1) await breathe();
  }
}
