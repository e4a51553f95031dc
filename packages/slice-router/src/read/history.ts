import type { ReadSet } from '@slicedb/core';
import type { Generation } from './generation.ts';
import type { SliceView } from './slice-view.ts';

const GENERATION_OVERHEAD = 4096;

/** Checkpointed generations, oldest first, for as long as an open transaction from before them may be validated. */
export class History {
  /** A view from before this commit can no longer be validated. */
  horizon = 0;
  readonly #mostBytes: number;
  readonly #keepsAll: boolean;
  readonly #generations: Generation[] = [];
  #waiting = new Set<SliceView>();

  /** With `keepsAll`, it also serves views that it does not know of. */
  constructor(mostBytes: number, keepsAll: boolean) {
    this.#mostBytes = mostBytes;
    this.#keepsAll = keepsAll;
  }

  /** Keeps a generation if some of these views need it, and says whether they do. */
  keep(generation: Generation, views: SliceView[]): boolean {
    const behind = views.filter(
      ({ isValidated, seq }) => isValidated && seq < generation.lastSeq && seq >= this.horizon,
    );
    if (behind.length === 0 && !this.#keepsAll) return false;
    if (!this.#keepsAll) this.#waiting = new Set(behind);
    generation.hold();
    this.#generations.push(generation);
    let bytes = this.#generations.reduce((sum, { bytes }) => sum + bytes + GENERATION_OVERHEAD, 0);
    while (bytes > this.#mostBytes) {
      const [oldest] = this.#generations.splice(0, 1);
      bytes -= oldest.bytes + GENERATION_OVERHEAD;
      this.horizon = Math.max(this.horizon, oldest.lastSeq);
      oldest.release();
    }
    return true;
  }

  ended(view: SliceView): void {
    if (this.#waiting.delete(view) && this.#waiting.size === 0) this.clear();
  }

  clear(): void {
    for (const generation of this.#generations.splice(0)) generation.release();
  }

  invalidates(reads: ReadSet, since: number): boolean {
    return since < this.horizon || this.#generations.some((generation) => generation.invalidates(reads, since));
  }
}
