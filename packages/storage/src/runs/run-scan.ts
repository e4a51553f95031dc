import type { KeyRange, StoredEntry, TreeEntry } from '@slicedb/encoding';
import { type Kernel, Merge, type Stack } from '@slicedb/kernels';
import { STEP_BYTES } from './run.ts';

const BATCH_BYTES = 2 ** 20;
const LARGEST_BATCH = 1024;

/** The live entries of a range over several stacks, in order, through the block cache. */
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

  /** How many deleted and replaced entries it has passed over. */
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

/** The live entries from the start of a range, up to `limit` of them or one step's bytes. */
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
