// The write order 'key'. A write that cannot commit at once is set aside with its claims (see ties.ts), and a later
// write waits only if its own claims conflict with those. While no write is set aside, no claims are worked out.
import type { View } from '../backend/backend.ts';
import { Access } from '../read/access.ts';
import { run, type Task, wait } from '../task.ts';
import { autocommit, autocommitInBatches, MAX_BATCHED, type Supervisor } from './autocommit.ts';
import type { AutocommitWrite } from './autocommit-write.ts';
import { BufferedView } from './buffered-view.ts';
import { type Claims, ClaimTable } from './claim-table.ts';
import type { Store } from './store.ts';
import { addTies, claimsOfTarget, claimsToRead, mayHaveTies, NEW_NUMBERS } from './ties.ts';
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
    taken.push(pending);
    if (pending.claims) return false;
    this.#register(pending, claimsOfTarget(write.target));
    const view = new BufferedView(txnBuffer);
    try {
      this.#register(pending, yield* this.#claimsOf(pending, view));
      return false;
    } finally {
      view.release();
    }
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
    const { backend, hotKeys } = this.#store;
    // Ties follow from the state that the write meets, which includes the earlier writes of its batch.
    const mayWait = !this.#claims.isEmpty || !hotKeys.isEmpty || !backend.capabilities.hasSyncViews;
    const buffered = mayWait && txnBuffer.writes.seq > 0 ? new BufferedView(txnBuffer) : undefined;
    try {
      return yield* this.#planOn(buffered ?? txnBuffer.view, pending, txnBuffer, batch);
    } finally {
      buffered?.release();
    }
  }

  *#planOn(before: View, pending: Pending, txnBuffer: TransactionBuffer, batch?: Set<Pending>): Task<boolean> {
    const { target } = pending.write;
    const { backend, hotKeys } = this.#store;
    const table = this.#claims;
    if (!table.isEmpty && table.blockerOf(pending, pending.claims ?? claimsOfTarget(target), batch)) {
      if (pending.claims) return false;
      this.#register(pending, claimsOfTarget(target));
      if (target.isSmall) yield* this.#onTrial(before, (scratch) => this.#planNoting(pending, scratch));
      yield* this.#registerExpected(pending, before);
      return false;
    }
    const savepoint = txnBuffer.savepoint();
    yield* this.#planNoting(pending, txnBuffer);
    if (!pending.claims) pending.gap = hotKeys.nextGapFor(pending.touched);
    // If planning never waits, the table is as it was when the target was checked.
    const isChecked = backend.capabilities.hasSyncViews && !pending.claims && !mayHaveTies(target, pending.touched);
    if ((table.isEmpty || isChecked) && !pending.gap) return true;
    const claims = yield* this.#claimsOf(pending, before);
    const isBlocked = table.blockerOf(pending, claims, batch) !== undefined;
    if (isBlocked || pending.gap || pending.claims) this.#register(pending, claims);
    if (!isBlocked && !pending.gap) return true;
    txnBuffer.rollBack(savepoint);
    if (isBlocked) yield* this.#registerExpected(pending, before);
    return false;
  }

  #planNoting(pending: Pending, txnBuffer: TransactionBuffer): Task<void> {
    if (!pending.write.needsJob) pending.touched = [];
    txnBuffer.touched = pending.touched;
    return pending.write.plan(txnBuffer);
  }

  /** A small write that must wait is planned on trial, because only that shows the unique keys and parents of its value. */
  *#onTrial(view: View, plan: (scratch: TransactionBuffer) => Task<void>): Task<void> {
    const scratch = new TransactionBuffer(view, this.#store.catalog);
    try {
      yield* plan(scratch);
    } catch {
      // The write itself will meet the same error, and report it.
    } finally {
      scratch.free();
    }
  }

  *#registerExpected(pending: Pending, view: View): Task<void> {
    if (pending.write.target.isSmall) yield* this.#onTrial(view, (scratch) => this.#planOnExpected(pending, scratch));
    this.#register(pending, yield* this.#claimsOf(pending, view));
  }

  /**
   * What a write stores may depend on the record that it finds. So it is also planned on the record that the earlier
   * writes are expected to leave. If none of them names the record, they can only delete it.
   */
  *#planOnExpected(pending: Pending, scratch: TransactionBuffer): Task<void> {
    const { write, touched } = pending;
    const { database, key } = write.target;
    if (database === undefined || key === undefined || key === NEW_NUMBERS) return;
    const table = yield* scratch.table(database);
    if (!table.indexes.some(({ record }) => record.unique || record.foreign)) return;
    const earlier = this.#claims.blockerOf(pending, claimsToRead(write.target, key));
    const left = earlier?.touched.findLast(
      (met) => met.table.tree === table.tree && met.key === key && !met.isOnlyRead,
    );
    const place = { key, bucket: table.bucketOf(key) };
    scratch.touched = touched;
    // This is what the next write expects, unless this one changes it.
    scratch.touch(table, place, left?.bytes);
    scratch.set(table.tree, key, place.bucket, left?.bytes);
    yield* write.plan(scratch);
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
