import type { Backend, Contention, PriorityLease } from '../backend/backend.ts';
import type { Footprint } from './transaction-buffer.ts';

const CONFLICTS_BEFORE_LEASE = 2;
const SHORTEST_LEASE_MS = 250;
const LONGEST_LEASE_MS = 3_600_000;
/** A lease lasts this many times as long as the quickest attempt took. */
const LEASE_MARGIN = 4;
/** Each conflict that a lease has not prevented widens the next lease by one step. */
const WIDTHS: Contention['width'][] = ['keys', 'trees', 'store'];

/**
 * Keeps a transaction from starving. After two conflicts it gets a priority lease, which blocks writes to the keys that
 * it read. If it conflicts in spite of that, the next lease blocks their trees, and the one after that all writes.
 *
 * A lease expires, because the transaction may itself be waiting for a blocked write. Its duration doubles with each
 * conflict, so a transaction of any length finishes in the end.
 */
export class RetryState {
  count: number;
  /** What the last two attempts have read and written. */
  #footprints: Footprint[] = [];
  /**
   * The duration of the quickest attempt. A slower attempt may have been waiting for a write that its own lease
   * blocked, so its duration would overstate the work.
   */
  #milliseconds = Number.POSITIVE_INFINITY;
  #leases = 0;
  #widenings = 0;
  /** The time at which the lease of the current attempt expires, if it has one. */
  #leaseEnd: number | undefined;

  constructor(conflicts = 0) {
    this.count = conflicts;
  }

  /** For work that is repeated. Its next attempt gets a lease like the last one, but of the shortest duration. */
  succeeded(): void {
    this.#leases = 0;
    this.#widenings = Math.min(this.#widenings, WIDTHS.indexOf('trees'));
    this.#leaseEnd = undefined;
  }

  add(footprint: Footprint | undefined, milliseconds: number): void {
    this.count++;
    this.#milliseconds = Math.min(this.#milliseconds, milliseconds);
    // A lease that has expired was too short, and not too narrow. A wider one would only hold up unrelated writes.
    if (this.#leaseEnd !== undefined && performance.now() < this.#leaseEnd) this.#widenings++;
    this.#leaseEnd = undefined;
    if (footprint) this.#footprints = [...this.#footprints.slice(-1), footprint];
  }

  acquireLease(backend: Backend): Promise<PriorityLease> | undefined {
    return this.count < CONFLICTS_BEFORE_LEASE ? undefined : this.#acquire(backend);
  }

  async #acquire(backend: Backend): Promise<PriorityLease> {
    const expected = Number.isFinite(this.#milliseconds) ? this.#milliseconds * LEASE_MARGIN : 0;
    const milliseconds = Math.min(Math.max(SHORTEST_LEASE_MS, expected) * 2 ** this.#leases++, LONGEST_LEASE_MS);
    const lease = await backend.acquireLease(milliseconds, {
      reads: this.#footprints.map(({ reads }) => reads),
      written: this.#footprints.flatMap(({ written }) => written),
      width: WIDTHS[this.#widenings] ?? 'store',
    });
    this.#leaseEnd = performance.now() + milliseconds;
    return lease;
  }
}
