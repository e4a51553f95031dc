import { type ByteString, justAfter } from '@slicedb/encoding';
import { Builder, type Kernel, type Merge, type Outcome } from '@slicedb/kernels';
import { LONGEST_OUTER_BOUND, type Run, type RunFile, runOf, STEP_BYTES, type StorageTuning } from './run.ts';

/** Receives the bytes of a run's files, one file after another. */
export interface FileTarget {
  append(bytes: Uint8Array): void;
  endFile(): { number: number; size: number };
}

/** Writes a run from one merge, or from several merges with consecutive key ranges. */
export class RunWriter {
  readonly tuning: StorageTuning;
  readonly #builder: Builder;
  readonly #target: FileTarget;
  #files: RunFile[] = [];
  #merge: Merge | undefined;
  #lastKey: ByteString = '';
  /** The length of the prefix that `#lastKey` shares with the last key that was written. */
  #shared = 0;

  constructor(kernel: Kernel, target: FileTarget, tuning: StorageTuning, isSpill = false) {
    this.#builder = new Builder(kernel, tuning, isSpill, (bytes) => target.append(bytes));
    this.#target = target;
    this.tuning = tuning;
  }

  step(merge: Merge): Outcome {
    if (merge !== this.#merge) {
      merge.writeTo(this.#builder, this.tuning.fileBytes, this.#lastKey, this.#shared);
    }
    this.#merge = merge;
    const outcome = merge.step(this.tuning.stepEntries, STEP_BYTES);
    if (outcome !== 'paused') {
      this.#lastKey = merge.lastKey;
      this.#shared = merge.sharedWithPassed;
    }
    if (outcome === 'file is full') this.#endFile();
    return outcome;
  }

  writeAll(merge: Merge): void {
    while (this.step(merge) !== 'ended');
  }

  #endFile(): void {
    const built = this.#builder.finishFile();
    if (!built) return;
    const { firstKey, ...rest } = built;
    const range = { gte: firstKey.slice(0, LONGEST_OUTER_BOUND), lt: justAfter(this.#lastKey) };
    this.#files.push({ ...this.#target.endFile(), ...range, ...rest });
  }

  /**
   * Ends the current file, and returns the files written since the last call. Their `lt` bounds are not truncated, as
   * they are by `finish`. The last `step` must not have returned 'paused'.
   */
  takeFiles(): RunFile[] {
    this.#endFile();
    const files = this.#files;
    this.#files = [];
    this.#lastKey = '';
    return files;
  }

  /** Returns the finished run, or no run if nothing was written. The writer can then start another. */
  finish(group: number): Run[] {
    const files = this.takeFiles();
    return files.length > 0 ? [runOf(files, group)] : [];
  }

  free(): void {
    this.#builder.free();
  }
}
