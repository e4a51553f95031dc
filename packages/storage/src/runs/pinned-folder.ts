import type { DiskFile } from '../disk/disk.ts';
import type { Run } from './run.ts';
import { RunFolder } from './run-folder.ts';

/**
 * The run files of a slice that another process writes. Each pinned file is kept open, so it stays readable after that
 * process has deleted it.
 */
export class PinnedFolder extends RunFolder {
  readonly #open = new Map<number, DiskFile>();

  pin(runs: readonly Run[]): void {
    for (const { number } of runs.flatMap(({ files }) => files))
      if (!this.#open.has(number)) this.#open.set(number, this.cache.disk.open(this.pathOf(number), 'read'));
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
