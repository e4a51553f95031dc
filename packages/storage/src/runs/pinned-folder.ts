import { PinBudget, type PinnedFile } from './pin-budget.ts';
import type { Run } from './run.ts';
import { RunFolder } from './run-folder.ts';

/**
 * The run files of a slice that another process writes. A pinned file stays readable after that process has deleted
 * it, as far as the `PinBudget` allows.
 */
export class PinnedFolder extends RunFolder {
  readonly #open = new Map<number, PinnedFile>();

  pin(runs: readonly Run[]): void {
    const budget = PinBudget.of(this.cache.disk);
    for (const { number } of runs.flatMap(({ files }) => files))
      if (!this.#open.has(number)) this.#open.set(number, budget.pin(this.pathOf(number)));
    this.checkSizes(runs);
  }

  override read(file: number, target: Uint8Array, offset: number): number {
    const open = this.#open.get(file);
    if (!open) throw new Error(`${this.pathOf(file)} is read, but not pinned`);
    return open.read(target, offset);
  }

  protected override sizeOf(file: number): number | undefined {
    return this.#open.get(file)?.size();
  }

  override close(file: number): void {
    this.#open.get(file)?.close();
    this.#open.delete(file);
  }
}
