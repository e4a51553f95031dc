import type { Backend, Contention, PriorityLease } from '../backend/backend.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

const CONFLICTS_BEFORE_LEASE = 2;
const SHORTEST_LEASE_MS = 250;
const LONGEST_LEASE_MS = 3_600_000;
/** A turn has room for a run that is this many times as slow as the last. */
const LEASE_MARGIN = 4;
/** With each further loss, a turn holds back more. */
const WIDTHS: Contention['width'][] = ['keys', 'trees', 'store'];

/**
 * The runs of one piece of work that keeps losing conflicts. After two, it gets a turn in which commits that would beat
 * it wait. The turn is timed, because the work may itself be waiting for one of those, and it doubles with each loss, so
 * that work of any length finishes in the end.
 */
export class RetryState {
  count = 0;
  #contention: Pick<Contention, 'reads' | 'written'> = { reads: [], written: [] };
  /** Of the quickest run, since a slower one may have been waiting for its own turn to end. */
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
