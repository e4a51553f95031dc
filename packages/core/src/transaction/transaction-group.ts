// Transactions that contend for a key would take one sync each, because each must read what the one before has written.
// A group runs them one after another instead, each on top of the writes of those before it, and commits them as one
// change. So they share a sync, and they are serializable in the order in which they ran.
import { type Accepted, Conflict, type PriorityLease, type View } from '../backend/backend.ts';
import { CATALOG_TREE, COUNTERS_TREE, SHAPES_TREE } from '../format/trees.ts';
import { andThen, ignore, type MaybePromise } from '../task.ts';
import { BufferedView, greater } from './buffered-view.ts';
import type { Store } from './store.ts';
import { type Footprint, TransactionBuffer } from './transaction-buffer.ts';

/** A transaction with more reads or writes than this is too large to share a commit. */
export const MAX_SHARED_WORK = 512;
const MAX_GROUP_BYTES = 4 * 2 ** 20;

/** Thrown for an attempt that must be repeated outside any group. It need not have conflicted with anything. */
export class LeftGroup extends Conflict {}

export class TransactionGroup {
  /** Resolves once the group's writes, and all that it has read, are durable. */
  readonly durable: Promise<void>;
  /** The number of members whose reads and writes have been added. */
  size = 0;
  readonly #store: Store;
  /** The reads and writes of all members. Its view is taken at the first read of any member. */
  #combined: MaybePromise<TransactionBuffer> | undefined;
  /** The group itself and each open view count as a user. */
  #users = 1;
  #settle: (outcome: Promise<void>) => void = ignore;

  constructor(store: Store) {
    this.#store = store;
    this.durable = new Promise((resolve) => {
      this.#settle = resolve;
    });
    this.durable.catch(ignore);
  }

  get #txnBuffer(): TransactionBuffer | undefined {
    return this.#combined instanceof Promise ? undefined : this.#combined;
  }

  get #hasWrites(): boolean {
    return (this.#txnBuffer?.writes.seq ?? 0) > 0;
  }

  get isFull(): boolean {
    const writes = this.#txnBuffer?.writes;
    return writes !== undefined && (writes.bytes > MAX_GROUP_BYTES || writes.seq > 4 * MAX_SHARED_WORK);
  }

  #start(view: View): TransactionBuffer {
    this.#combined = new TransactionBuffer(view, this.#store.catalog, true);
    return this.#combined;
  }

  /** Returns a view for the next member. */
  openView(): MaybePromise<View> {
    this.#combined ??= andThen(this.#store.view('head'), (view) => this.#start(view));
    this.#users++;
    return andThen(this.#combined, (combined) => new BufferedView(combined, () => this.release()));
  }

  static canShare({ reads, writes }: TransactionBuffer): boolean {
    const work = Math.max(reads.points.length + reads.ranges.length, writes.seq);
    return work <= MAX_SHARED_WORK && writes.bytes <= MAX_GROUP_BYTES && !writes.touches(CATALOG_TREE);
  }

  /** Adds a member's reads, and its writes if it commits. If this throws, none of its writes have been added. */
  add(member: TransactionBuffer, commits: boolean): void {
    const combined = this.#txnBuffer;
    if (!combined) throw new Error('The member has not read from this group');
    for (const { tree, key, bucket } of member.reads.points) combined.reads.addPoint(tree, key, bucket);
    for (const { tree, range, bucket } of member.reads.ranges) combined.reads.addRange(tree, range, bucket);
    for (const name of member.databases) if (!combined.databases.includes(name)) combined.databases.push(name);
    const savepoint = combined.savepoint();
    try {
      if (commits) addWrites(combined, member);
    } catch (error) {
      combined.rollBack(savepoint);
      throw error;
    }
    this.size++;
  }

  footprint(): Footprint | undefined {
    return this.#txnBuffer?.footprint();
  }

  /** Resolves once the commit is accepted, and rejects if it is refused. Either way, `durable` follows. */
  async commit(lease: PriorityLease | undefined, patience: number): Promise<void> {
    const accepting = this.#accept(lease, patience);
    this.#settle(accepting.then(({ durable }) => durable));
    await accepting;
  }

  async #accept(lease: PriorityLease | undefined, patience: number): Promise<Accepted> {
    const combined = this.#txnBuffer;
    if (!combined || this.size === 0) return { durable: Promise.resolve() };
    // Such a backend does not validate a change without writes, and the view may be too old for the later members.
    if (!this.#hasWrites && this.size > 1 && this.#store.backend.shared) throw new LeftGroup();
    return this.#store.commit(combined, lease, patience);
  }

  release(): void {
    if (--this.#users > 0) return;
    this.#txnBuffer?.view.release();
    this.#txnBuffer?.free();
  }
}

function addWrites(combined: TransactionBuffer, member: TransactionBuffer): void {
  for (const shape of member.newShapes ?? []) combined.includeShape(shape);
  for (const { tree, key, bucket, value } of member.writes.list()) {
    if (tree === SHAPES_TREE) continue;
    combined.set(
      tree,
      key,
      bucket,
      tree === COUNTERS_TREE ? greater(combined.writes.get(tree, key)?.value, value) : value,
    );
  }
}
