import type { ReadSet } from '@slicedb/core';
import type { MemtableSet } from './memtable-set.ts';
import type { SliceView } from './slice-view.ts';

const MEMTABLE_SET_OVERHEAD = 4096;

/**
 * Keeps flushed memtables, oldest first, so that a transaction can still be validated against the commits since its
 * view after those commits have been flushed.
 */
export class ConflictHistory {
  /** A change whose view is older than this sequence number can no longer be validated, so it always conflicts. */
  horizon = 0;
  readonly #maxBytes: number;
  readonly #keepsAll: boolean;
  readonly #memtableSets: MemtableSet[] = [];
  #waiting = new Set<SliceView>();

  /** `keepsAll` keeps memtables even if no local view needs them, to validate the changes of other instances. */
  constructor(maxBytes: number, keepsAll: boolean) {
    this.#maxBytes = maxBytes;
    this.#keepsAll = keepsAll;
  }

  /**
   * Keeps newly flushed memtables if an open view may be validated against them, or if `keepsAll` is set. Returns
   * whether it kept them.
   */
  keep(memtables: MemtableSet, views: SliceView[]): boolean {
    const behind = views.filter(
      ({ isValidated, seq }) => isValidated && seq < memtables.lastSeq && seq >= this.horizon,
    );
    if (behind.length === 0 && !this.#keepsAll) return false;
    if (!this.#keepsAll) this.#waiting = new Set(behind);
    memtables.retain();
    this.#memtableSets.push(memtables);
    let bytes = this.#memtableSets.reduce((sum, { bytes }) => sum + bytes + MEMTABLE_SET_OVERHEAD, 0);
    while (bytes > this.#maxBytes) {
      const [oldest] = this.#memtableSets.splice(0, 1);
      bytes -= oldest.bytes + MEMTABLE_SET_OVERHEAD;
      this.horizon = Math.max(this.horizon, oldest.lastSeq);
      oldest.release();
    }
    return true;
  }

  ended(view: SliceView): void {
    if (this.#waiting.delete(view) && this.#waiting.size === 0) this.clear();
  }

  clear(): void {
    for (const memtables of this.#memtableSets.splice(0)) memtables.release();
  }

  invalidates(reads: ReadSet, since: number): boolean {
    return since < this.horizon || this.#memtableSets.some((memtables) => memtables.findChange(reads, since));
  }

  get memtableSets(): readonly MemtableSet[] {
    return this.#memtableSets;
  }
}
