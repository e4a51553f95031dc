// Sorted runs of entries, in memory or on disk, and their merge.
import { ENTRY_HEADER, entrySize, NO_BYTES, viewOf } from '@slicedb/encoding';
import type { DiskFile } from '../disk/disk.ts';
import { compareEntries, RadixSort } from './radix-sort.ts';

/** After `next`, an entry lies in `bytes` at `at`. */
export interface Run {
  readonly bytes: Buffer;
  readonly view: DataView;
  readonly at: number;
  next(): boolean;
}

/** How many entries ahead a run touches. */
const LOOK_AHEAD = 128;

export class MemoryRun implements Run {
  readonly bytes: Buffer;
  readonly view: DataView;
  at = 0;
  /** Only there so that the compiler keeps the reads that fill it. */
  touched = 0;
  readonly #offsets: Int32Array;
  readonly #sort: RadixSort;
  #index = 0;

  constructor(bytes: Buffer, offsets: Int32Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.#offsets = offsets;
    this.#sort = new RadixSort(this.view, offsets);
  }

  next(): boolean {
    const index = this.#index++;
    if (index >= this.#offsets.length) return false;
    if (index % LOOK_AHEAD === 0) {
      this.#touch(index);
      this.#sort.sortFirst(index + LOOK_AHEAD);
    }
    this.at = this.#offsets[index];
    return true;
  }

  /** Sorted entries lie all over memory. Reading many in a tight loop lets their cache misses overlap. */
  #touch(start: number): void {
    const { bytes } = this;
    const offsets = this.#offsets;
    const last = bytes.length - 1;
    let touched = 0;
    for (let i = start, end = Math.min(start + LOOK_AHEAD, offsets.length); i < end; i++) {
      touched |= bytes[offsets[i]] | bytes[Math.min(offsets[i] + 63, last)];
    }
    this.touched = touched;
  }
}

const READ_BUFFER = 2 ** 18;

export class FileRun implements Run {
  bytes: Buffer = NO_BYTES;
  view: DataView = viewOf(this.bytes);
  at = 0;
  readonly #file: DiskFile;
  readonly #end: number;
  readonly #bufferSize: number;
  /** Where in the file `bytes` begins, how much of it is filled, and where in it the next entry is. */
  #position: number;
  #filled = 0;
  #next = 0;

  constructor(file: DiskFile, start: number, end: number) {
    this.#file = file;
    this.#position = start;
    this.#end = end;
    this.#bufferSize = Math.min(end - start, READ_BUFFER);
  }

  next(): boolean {
    if (this.#position + this.#next >= this.#end) return false;
    if (this.#next + ENTRY_HEADER > this.#filled) this.#refill(ENTRY_HEADER);
    const size = entrySize(this.view, this.#next);
    if (this.#next + size > this.#filled) this.#refill(size);
    this.at = this.#next;
    this.#next += size;
    return true;
  }

  #refill(needed: number): void {
    const size = Math.max(needed, this.#bufferSize);
    if (size !== this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(size);
      this.view = viewOf(this.bytes);
    }
    this.#position += this.#next;
    this.#next = 0;
    this.#filled = this.#file.read(this.bytes, this.#position);
    if (this.#filled < needed) throw new Error('A temporary file is shorter than what was written to it');
  }
}

const precedes = (a: Run, b: Run): boolean => compareEntries(a.view, a.at, b.view, b.at) < 0;

export class MergedRun implements Run {
  bytes: Buffer;
  view: DataView;
  at = 0;
  /** A binary heap, with the run that has the least entry on top. */
  readonly #heap: Run[];
  #started = false;

  constructor(runs: Run[]) {
    this.bytes = runs[0].bytes;
    this.view = runs[0].view;
    this.#heap = runs.filter((run) => run.next()).sort((a, b) => compareEntries(a.view, a.at, b.view, b.at));
  }

  next(): boolean {
    const heap = this.#heap;
    if (this.#started && heap.length > 0) {
      const moved = heap[0].next() ? heap[0] : heap.pop();
      if (moved && heap.length > 0) this.#sink(moved);
    }
    this.#started = true;
    if (heap.length === 0) return false;
    this.bytes = heap[0].bytes;
    this.view = heap[0].view;
    this.at = heap[0].at;
    return true;
  }

  #sink(run: Run): void {
    const heap = this.#heap;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (precedes(run, heap[child])) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = run;
  }
}
