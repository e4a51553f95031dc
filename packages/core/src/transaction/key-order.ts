// The write order 'key'. A write that cannot commit at once is set aside with its claims (see ties.ts), and a later
// write waits only if its own claims conflict with those. While no write is set aside, no claims are worked out.
import type { View } from '../backend/backend.ts';
import { Access } from '../read/access.ts';
import { run, type Task, wait } from '../task.ts';
import { autocommit, autocommitInBatches, MAX_BATCHED, type Supervisor } from './autocommit.ts';
import type { AutocommitWrite } from './autocommit-write.ts';
import { type Claims, ClaimTable } from './claim-table.ts';
import type { Store } from './store.ts';
import { addTies, claimsOfTarget, mayHaveTies } from './ties.ts';
import { type Touch, TransactionBuffer } from './transaction-buffer.ts';

/** A write that has been submitted, and has been neither accepted nor refused yet. */
interface Pending {
  readonly write: AutocommitWrite;
  readonly order: number;
  /** The records that its latest plan has met. */
  touched: Touch[];
  /** Set once the write has been set aside. */
  claims: Claims | undefined;
  /** The writes that are waiting for this one to end. */
  followers: Pending[] | undefined;
  /** Set while a write to a hot key waits for a time between two groups of transactions on that key. */
  gap: Promise<void> | undefined;
}

const hasSameTarget = ({ write: { target: a } }: Pending, { write: { target: b } }: Pending): boolean =>
  a.database === b.database && a.index === b.index && a.key === b.key && !a.range && !b.range;

export class KeyOrder {
  readonly #store: Store;
  readonly #pending = new Map<AutocommitWrite, Pending>();
  readonly #claims = new ClaimTable<Pending>();
  /** The writes whose turn may have come. One loop starts them, so that a long chain does not nest its calls. */
  readonly #due: Pending[] = [];
  readonly #supervisor = this.#supervisorOf(undefined);
  #submitted = 0;
  #isStarting = false;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Gives a write its place in the order. `commitAlone` or `commitBatch` must follow. */
  enter(write: AutocommitWrite): void {
    const order = this.#submitted++;
    this.#pending.set(write, { write, order, touched: [], claims: undefined, followers: undefined, gap: undefined });
  }

  /** Commits one write, on a backend with synchronous views. If the write has to wait for anything, it is set aside. */
  commitAlone(write: AutocommitWrite): void {
    void run(autocommit(this.#store, [write], this.#supervisor));
    const pending = this.#pending.get(write);
    if (!pending) return;
    write.keepContext();
    if (!pending.claims) void run(this.#setAside([pending]));
  }

  /**
   * Commits a batch, and ends once each write has been accepted, refused or set aside. The writes in a batch have no
   * claims in the table, so one that is taken out of the batch starts only after it.
   */
  *commitBatch(writes: AutocommitWrite[]): Task<void> {
    const taken: Pending[] = [];
    const take = (pending: Pending[]): Task<void> => {
      for (const one of pending) taken.push(one);
      return this.#setAside(pending.filter(({ claims }) => !claims));
    };
    yield* autocommitInBatches(this.#store, writes, {
      plan: (write, txnBuffer) => this.#planInBatch(this.#pendingOf(write), txnBuffer, taken),
      setAside: (batch) => take(batch.map((write) => this.#pendingOf(write))),
      ended: this.#supervisor.ended,
    });
    this.#schedule(taken);
  }

  #pendingOf(write: AutocommitWrite): Pending {
    const pending = this.#pending.get(write);
    if (!pending) throw new Error('The write has no place in the order');
    return pending;
  }

  /** A write that may take long is taken out, because it would hold up the others. */
  *#planInBatch(pending: Pending, txnBuffer: TransactionBuffer, taken: Pending[]): Task<boolean> {
    const { write } = pending;
    if (write.target.isSmall && (yield* this.#plan(pending, txnBuffer)) && !write.needsJob) return true;
    if (!pending.claims) this.#register(pending, claimsOfTarget(write.target));
    taken.push(pending);
    return false;
  }

  /** `batch` has writes that were set aside and are now committed together, so they do not wait for each other. */
  #supervisorOf(batch: Set<Pending> | undefined): Supervisor {
    return {
      plan: (write, txnBuffer) => this.#planOrPostpone(this.#pendingOf(write), txnBuffer, batch),
      ended: (writes) => {
        for (const write of writes) this.#end(this.#pendingOf(write));
        this.#startDue();
      },
    };
  }

  *#planOrPostpone(pending: Pending, txnBuffer: TransactionBuffer, batch: Set<Pending> | undefined): Task<boolean> {
    if (yield* this.#plan(pending, txnBuffer, batch)) return true;
    batch?.delete(pending);
    this.#schedule([pending]);
    return false;
  }

  /** Plans a write. If it must wait for its turn, this registers its claims instead, and returns false. */
  *#plan(pending: Pending, txnBuffer: TransactionBuffer, batch?: Set<Pending>): Task<boolean> {
    const { write } = pending;
    const table = this.#claims;
    const { hasSyncViews } = this.#store.backend.capabilities;
    if (!table.isEmpty && table.blockerOf(pending, pending.claims ?? claimsOfTarget(write.target), batch)) {
      if (!pending.claims) yield* this.#registerFromTrial(pending, txnBuffer.view);
      return false;
    }
    const savepoint = txnBuffer.savepoint();
    yield* this.#planNoting(pending, txnBuffer);
    if (!pending.claims) pending.gap = this.#store.hotKeys.nextGapFor(pending.touched);
    // If planning never waits, the table is as it was when the target was checked.
    const isChecked = hasSyncViews && !pending.claims && !mayHaveTies(write.target, pending.touched);
    if ((table.isEmpty || isChecked) && !pending.gap) return true;
    const claims = yield* this.#claimsOf(pending, txnBuffer.view);
    const isBlocked = pending.gap !== undefined || table.blockerOf(pending, claims, batch) !== undefined;
    if (isBlocked || pending.claims) this.#register(pending, claims);
    if (isBlocked) txnBuffer.rollBack(savepoint);
    return !isBlocked;
  }

  #planNoting(pending: Pending, txnBuffer: TransactionBuffer): Task<void> {
    if (!pending.write.needsJob) pending.touched = [];
    txnBuffer.touched = pending.touched;
    return pending.write.plan(txnBuffer);
  }

  /** A small write is planned once on trial, because only its plan shows the unique keys and parents of its value. */
  *#registerFromTrial(pending: Pending, view: View): Task<void> {
    const { target } = pending.write;
    const scratch = new TransactionBuffer(view, this.#store.catalog);
    this.#register(pending, claimsOfTarget(target));
    try {
      if (target.isSmall) yield* this.#planNoting(pending, scratch);
      this.#register(pending, yield* this.#claimsOf(pending, view));
    } finally {
      scratch.free();
    }
  }

  *#claimsOf({ write, touched }: Pending, view: View): Task<Claims> {
    const claims = claimsOfTarget(write.target);
    yield* write.inContext(addTies(new Access(view, this.#store.catalog), claims, write.target, touched));
    return claims;
  }

  #register(pending: Pending, claims: Claims): void {
    pending.claims = claims;
    if (!pending.write.target.isPassive) this.#claims.set(pending, claims);
  }

  /** Registers the claims of writes that have been planned, but whose commit has not been accepted. */
  *#setAside(writes: Pending[]): Task<void> {
    for (const pending of writes) this.#register(pending, claimsOfTarget(pending.write.target));
    let view: View | undefined;
    try {
      view = yield* wait(this.#store.view('head'));
      for (const pending of writes) this.#register(pending, yield* this.#claimsOf(pending, view));
    } catch {
      // The store cannot be read, so the writes will fail too.
    } finally {
      view?.release();
    }
  }

  #end(pending: Pending): void {
    this.#pending.delete(pending.write);
    if (!pending.claims) return;
    this.#claims.delete(pending);
    this.#enqueue(pending.followers ?? []);
  }

  #schedule(writes: Pending[]): void {
    this.#enqueue(writes);
    this.#startDue();
  }

  /** Makes each write follow the latest earlier one that it is tied to. If there is none, the write is due. */
  #enqueue(writes: Pending[]): void {
    for (const pending of writes) {
      const { claims, gap } = pending;
      const blocker = claims && this.#claims.blockerOf(pending, claims);
      pending.gap = undefined;
      if (!blocker && gap) void gap.then(() => this.#schedule([pending]));
      else if (!blocker) this.#due.push(pending);
      else if (blocker.followers) blocker.followers.push(pending);
      else blocker.followers = [pending];
    }
  }

  #startDue(): void {
    if (this.#isStarting || this.#due.length === 0) return;
    this.#isStarting = true;
    try {
      for (const pending of this.#due) this.#start(pending);
    } finally {
      this.#due.length = 0;
      this.#isStarting = false;
    }
  }

  /** Where a commit is a round trip, the writes that queue for one key are committed together. */
  #start(first: Pending): void {
    const batch = new Set([first]);
    for (const pending of this.#store.backend.capabilities.batchesAutocommits ? batch : []) {
      const next = pending.followers?.findIndex((follower) => hasSameTarget(first, follower)) ?? -1;
      if (next >= 0 && batch.size < MAX_BATCHED.writes)
        for (const one of pending.followers?.splice(next, 1) ?? []) batch.add(one);
    }
    const writes = Array.from(batch, ({ write }) => write);
    void run(autocommitInBatches(this.#store, writes, this.#supervisorOf(batch)));
  }
}
