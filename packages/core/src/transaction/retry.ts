import type { Backend, Contention, PriorityLease } from '../backend/backend.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

const CONFLICTS_BEFORE_LEASE = 2;
const SHORTEST_LEASE_MS = 250;
const LONGEST_LEASE_MS = 3_600_000;
/** A lease lasts this many times as long as the quickest attempt took. */
const LEASE_MARGIN = 4;
/** Each further conflict widens the lease by one step. */
const WIDTHS: Contention['width'][] = ['keys', 'trees', 'store'];

/**
 * Keeps a transaction from starving. After two conflicts it gets a priority lease, which blocks writes to the keys that
 * it read. After three the lease blocks their trees, and after four all writes.
 *
 * A lease expires, because the transaction may itself be waiting for a blocked write. Its duration doubles with each
 * conflict, so a transaction of any length finishes in the end.
 */
export class RetryState {
  count = 0;
  #contention: Pick<Contention, 'reads' | 'written'> = { reads: [], written: [] };
  /**
   * The duration of the quickest attempt. A slower attempt may have been waiting for a write that its own lease
   * blocked, so its duration would overstate the work.
   */
  #milliseconds = Number.POSITIVE_INFINITY;

  add(txnBuffer: TransactionBuffer | undefined, milliseconds: number): void {
    this.count++;
    this.#milliseconds = Math.min(this.#milliseconds, milliseconds);
    if (!txnBuffer) return;
    const { reads, written } = this.#contention;
    this.#contention = {
      reads: [...reads.slice(-1), txnBuffer.reads],
      written: [...new Set([...written, ...txnBuffer.writes.trees])],
    };
  }

  acquireLease(backend: Backend): Promise<PriorityLease> | undefined {
    const extra = this.count - CONFLICTS_BEFORE_LEASE;
    if (extra < 0) return undefined;
    const milliseconds =
      Math.max(SHORTEST_LEASE_MS, Number.isFinite(this.#milliseconds) ? this.#milliseconds * LEASE_MARGIN : 0) *
      2 ** extra;
    return backend.acquireLease(Math.min(milliseconds, LONGEST_LEASE_MS), {
      ...this.#contention,
      width: WIDTHS[extra] ?? 'store',
    });
  }
}
