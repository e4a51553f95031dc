import type { KeyRange, StoredEntry, TreeEntry } from '@slicedb/encoding';
import { type Kernel, Merge, type Stack } from '@slicedb/kernels';
import { STEP_BYTES } from './run.ts';

const BATCH_BYTES = 2 ** 20;
const LARGEST_BATCH = 1024;

/**
 * Iterates in key order over the live entries of a range, through the block cache. Each of the stacks that it merges is
 * one slice's runs of a tree.
 */
export class RunScan {
  readonly #merge: Merge;
  #wanted: number;
  #entries: TreeEntry[] = [];
  #at = 0;
  #ended = false;

  /** `expected` is how many entries the caller is likely to want. */
  constructor(kernel: Kernel, stacks: readonly Stack[], range: KeyRange, reverse: boolean, expected: number) {
    this.#merge = new Merge(kernel, range, reverse);
    this.#wanted = Math.min(expected, LARGEST_BATCH);
    this.#merge.collect();
    for (const stack of stacks) this.#merge.addStack(stack);
  }

  /** The number of tombstones and overwritten entries that the scan has skipped. */
  get deadPassed(): number {
    return this.#merge.read - this.#merge.passed;
  }

  readonly next = (): TreeEntry | undefined => {
    while (this.#at === this.#entries.length) {
      if (this.#ended) return undefined;
      this.#ended = this.#merge.step(undefined, BATCH_BYTES, this.#wanted) === 'ended';
      this.#entries = this.#merge.takeEntries();
      this.#at = 0;
      this.#wanted = Math.min(this.#wanted * 2, LARGEST_BATCH);
    }
    return this.#entries[this.#at++];
  };

  close(): void {
    this.#merge.free();
  }
}

/** Returns the first live entries of a range: at most `limit` of them, and at most about STEP_BYTES. */
export function readRuns(kernel: Kernel, stacks: readonly Stack[], range: KeyRange, limit: number): StoredEntry[] {
  const scan = new RunScan(kernel, stacks, range, false, limit);
  const entries: StoredEntry[] = [];
  try {
    for (let bytes = 0; entries.length < limit && bytes < STEP_BYTES; ) {
      const entry = scan.next();
      if (!entry?.value) break;
      entries.push({ key: entry.key, bucket: entry.bucket, value: entry.value });
      bytes += entry.key.length + entry.value.length;
    }
  } finally {
    scan.close();
  }
  return entries;
}
