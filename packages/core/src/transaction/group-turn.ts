import { hasCode } from '@slicedb/encoding';
import { type Accepted, Blocked, type View } from '../backend/backend.ts';
import type { MaybePromise } from '../task.ts';
import type { Store } from './store.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';
import { LeftGroup, TransactionGroup } from './transaction-group.ts';

/** One attempt of a transaction as a member of a group. The group's next member starts when this turn has ended. */
export class GroupTurn {
  /** True if the group has no other member. */
  readonly isAlone: boolean;
  /** True if the transaction should make its further attempts outside groups. */
  hasLeft = false;
  readonly #store: Store;
  readonly #group: TransactionGroup;
  #onEnd: (() => void) | undefined;
  /** True from the first read in the group until the attempt's outcome has been tied to the group's. */
  #dependsOnGroup = false;

  constructor(store: Store, group: TransactionGroup, isAlone: boolean, onEnd: () => void) {
    this.#store = store;
    this.#group = group;
    this.isAlone = isAlone;
    this.#onEnd = onEnd;
  }

  #end(): void {
    this.#onEnd?.();
    this.#onEnd = undefined;
  }

  /** Lets the group go on without this member. If the attempt has already read, it can no longer commit. */
  leave(): void {
    this.hasLeft = true;
    this.#end();
  }

  /** An attempt that makes its first read after its turn is an ordinary transaction. */
  openView(): MaybePromise<View> {
    if (!this.#onEnd) return this.#store.view('transaction');
    this.#dependsOnGroup = true;
    return this.#group.openView();
  }

  commit(txnBuffer: TransactionBuffer): MaybePromise<Accepted> {
    return this.#dependsOnGroup ? { durable: this.#join(txnBuffer, true) } : this.#store.commit(txnBuffer);
  }

  /**
   * Ends the turn of an attempt that commits nothing. The promise resolves once all that it has read is durable, and
   * rejects with a conflict if that is refused. There is none if the attempt does not depend on the group.
   */
  confirmReads(txnBuffer: TransactionBuffer | undefined): Promise<void> | undefined {
    if (this.#dependsOnGroup && txnBuffer) return this.#join(txnBuffer, false);
    this.#end();
    return undefined;
  }

  #join(txnBuffer: TransactionBuffer, commits: boolean): Promise<void> {
    this.#dependsOnGroup = false;
    try {
      if (!this.#onEnd || !TransactionGroup.canShare(txnBuffer)) throw new LeftGroup();
      this.#group.add(txnBuffer, commits);
      return this.#group.durable.catch((error: unknown) => this.#refuse(error));
    } catch (error) {
      return Promise.resolve().then(() => this.#refuse(error));
    } finally {
      this.#end();
    }
  }

  /**
   * The cause of a failure may be another member, or a commit that the group has read. So unless the outcome is unknown,
   * the transaction runs again. After anything but an ordinary conflict it does so by itself.
   */
  #refuse(error: unknown): never {
    if (hasCode(error, 'DB_RUNRECOVERY')) throw error;
    const isConflict = hasCode(error, 'DB_LOCK_DEADLOCK');
    if (!isConflict || error instanceof Blocked || error instanceof LeftGroup) this.hasLeft = true;
    throw isConflict ? error : new LeftGroup();
  }
}
