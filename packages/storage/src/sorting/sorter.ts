import { entrySize, viewOf } from '@slicedb/encoding';
import { type Address, Keep, type Kernel, Merge, Stack } from '@slicedb/kernels';
import type { DiskFile } from '../disk/disk.ts';
import { READ_AHEAD, type Run, type StorageTuning } from '../runs/run.ts';
import { RunWriter } from '../runs/run-writer.ts';
import { SpillFile } from './spill-file.ts';

/** A kernel's addresses have 32 bits, and a stream that is being read may keep as much again. */
const LARGEST_BUDGET = 2 ** 29;
/** Each spill is this share of all before it, at least, so that their number grows only with the logarithm. */
const SPILL_GROWTH = 1 / 32;
const MOST_SKEW = 2;
const LARGEST_PIECE = 4 * 2 ** 20;
/** How many times `sortBytes` is sorted at once, in a partition or for a spill. */
const SORTED_AT_ONCE = 4;
/** As in assembly/sorting/partitions.ts. */
const PARTITIONS = 32;
const SMALLEST_CHUNK = 128;
const LARGEST_CHUNK = 2 ** 16;

interface Stream {
  /** The kernel's list of its entries in memory. */
  list: Address;
  /** Most entries go here, once the sort has outgrown its memory. The rest are sorted, and spilled as runs. */
  partitions?: Address;
  spills: Run[];
}

/** Cuts a batch between its entries. */
function* piecesOf(batch: Uint8Array): Generator<Uint8Array> {
  const view = viewOf(batch);
  let start = 0;
  while (batch.length - start > LARGEST_PIECE) {
    let end = start;
    while (end - start < LARGEST_PIECE) end += entrySize(view, end);
    yield batch.subarray(start, end);
    start = end;
  }
  if (start < batch.length) yield batch.subarray(start);
}

/**
 * Gathers the entries of several streams, and gives each stream back sorted. It turns to a temporary file long before its
 * budget is used: memory that is used again stays in the processor's cache, and fresh memory costs more than the file.
 */
export class Sorter {
  readonly kernel: Kernel;
  /** Is called between the steps of a spill, and must not use the kernel. */
  onPause: (() => void) | undefined;
  readonly #budget: number;
  readonly #tuning: StorageTuning;
  readonly #openTemporary: () => DiskFile;
  readonly #streams = new Map<number, Stream>();
  #pieces: Address[] = [];
  #used = 0;
  /** What it has been given since the last spill, and before, as `add` weighs it. */
  #weight = 0;
  #spilled = 0;
  #spillFile: SpillFile | undefined;
  /** The stream that is being read, and the pieces that only it still needs. */
  #taken: { merge: Merge; spills: Stack | undefined; partitions: Address | undefined; pieces: Address[] } | undefined;

  constructor(kernel: Kernel, budget: number, tuning: StorageTuning, openTemporary: () => DiskFile) {
    this.kernel = kernel;
    this.#budget = Math.min(budget, LARGEST_BUDGET);
    this.#tuning = tuning;
    this.#openTemporary = openTemporary;
  }

  get streams(): number[] {
    return [...this.#streams.keys()].sort((a, b) => a - b);
  }

  #stream(id: number): Stream {
    let stream = this.#streams.get(id);
    if (!stream) {
      stream = { list: this.kernel.exports.newBytes(), spills: [] };
      this.#streams.set(id, stream);
    }
    return stream;
  }

  /**
   * Copies the entries, and gives their number. Their lines rise by `lineOffset`, and by `lineStep` from each to the next.
   * Sorters that are given the same weights spill at the same time, and so do not keep each other's threads waiting.
   */
  add(batch: Uint8Array, lineOffset: number, lineStep = 0, weight = batch.length): number {
    const { kernel } = this;
    let count = 0;
    for (const piece of piecesOf(batch)) {
      const share = (weight * piece.length) / batch.length;
      if (this.#isFull(piece.length, share)) this.#spill();
      const listed = [...this.#streams.values()].map(({ list }) => kernel.lengthOf(list));
      const address = kernel.allocateFor(piece);
      this.#pieces.push(address);
      kernel.listOfStream = (id) => this.#stream(id).list;
      count += kernel.exports.listEntries(address, piece.length, lineOffset + count * lineStep, lineStep);
      if (this.#spread(listed)) this.#release(this.#pieces.splice(-1));
      else {
        this.#weight += share;
        this.#used += piece.length;
      }
    }
    return count;
  }

  #isFull(length: number, weight: number): boolean {
    const least = this.#tuning.sortBytes * (this.#spillFile ? SORTED_AT_ONCE : 1);
    const room = Math.min(this.#budget, Math.max(least, this.#spilled * SPILL_GROWTH));
    const isOver = this.#weight + weight > room || this.#used + length > Math.min(this.#budget, room * MOST_SKEW);
    return this.#used > 0 && isOver;
  }

  /** Hands the partitions what the lists have beyond these lengths, and says whether they took it all. */
  #spread(listed: number[]): boolean {
    const { kernel } = this;
    const file = this.#spillFile;
    if (!file) return false;
    kernel.writeChunk = (bytes) => file.addChunk(bytes);
    const left = [...this.#streams.values()].map(({ list, partitions }, i) => {
      if (partitions !== undefined) kernel.exports.spreadEntries(partitions, list, listed[i] ?? 0);
      return kernel.lengthOf(list) - (listed[i] ?? 0);
    });
    return left.every((length) => length === 0);
  }

  #partition(file: SpillFile): void {
    const { kernel } = this;
    const { sortBytes } = this.#tuning;
    const buffers = Math.min(sortBytes, this.#budget / 4 / this.#streams.size);
    const chunkBytes = Math.min(
      Math.max(2 ** Math.floor(Math.log2(buffers / PARTITIONS)), SMALLEST_CHUNK),
      LARGEST_CHUNK,
    );
    const mostBytes = Math.min(sortBytes * SORTED_AT_ONCE, this.#budget / 2);
    for (const stream of this.#streams.values()) {
      if (kernel.lengthOf(stream.list) === 0) continue;
      stream.partitions ??= kernel.exports.newPartitions(stream.list, file.id, chunkBytes, mostBytes);
    }
    this.#spread([]);
  }

  #spill(): void {
    const { kernel } = this;
    this.#spillFile ??= new SpillFile(this.#openTemporary());
    this.#partition(this.#spillFile);
    // Entries with one key must not be parted by the end of a file.
    const writer = new RunWriter(kernel, this.#spillFile, { ...this.#tuning, fileBytes: 2 ** 32 - 1 }, true);
    try {
      for (const stream of this.#streams.values()) this.#spillStream(stream, writer);
    } finally {
      writer.free();
    }
    if (this.#taken) this.#taken.pieces.push(...this.#pieces);
    else this.#release(this.#pieces);
    this.#pieces = [];
    this.#spilled += this.#weight;
    this.#weight = 0;
    this.#used = 0;
  }

  #spillStream({ list, spills }: Stream, writer: RunWriter): void {
    if (this.kernel.lengthOf(list) === 0) return;
    const merge = new Merge(this.kernel);
    try {
      merge.addList(list);
      merge.keep(Keep.all);
      do this.onPause?.();
      while (writer.step(merge) !== 'ended');
      spills.push(...writer.finish(0));
      this.kernel.clear(list);
    } finally {
      merge.free();
    }
  }

  /** Takes a stream out, sorted. It is good until the next is taken, and others may still be added to meanwhile. */
  take(id: number): Merge {
    const { kernel } = this;
    const { list, partitions, spills } = this.#stream(id);
    this.#endTaken();
    this.#streams.delete(id);
    const merge = new Merge(kernel);
    const stack = this.#spillFile && new Stack(kernel, this.#spillFile, spills);
    const readAhead = Math.min(READ_AHEAD / 4, Math.ceil(this.#budget / (spills.length + 1)));
    if (stack) merge.addStack(stack, readAhead, true);
    if (partitions !== undefined) merge.addPartitions(partitions);
    merge.addList(list);
    kernel.exports.freeBytes(list);
    this.#taken = { merge, spills: stack, partitions, pieces: [] };
    return merge;
  }

  #release(pieces: Address[]): void {
    for (const piece of pieces) this.kernel.exports.release(piece);
  }

  #endTaken(): void {
    if (!this.#taken) return;
    this.#taken.merge.free();
    this.#taken.spills?.free();
    if (this.#taken.partitions !== undefined) this.kernel.exports.freePartitions(this.#taken.partitions);
    this.#release(this.#taken.pieces);
    this.#taken = undefined;
  }

  /** Lets go of all that it has. */
  clear(): void {
    this.#endTaken();
    this.#used = 0;
    this.#weight = 0;
    this.#spilled = 0;
    this.#release(this.#pieces.splice(0));
    for (const { list, partitions } of this.#streams.values()) {
      this.kernel.exports.freeBytes(list);
      if (partitions !== undefined) this.kernel.exports.freePartitions(partitions);
    }
    this.#streams.clear();
    this.#spillFile?.close();
    this.#spillFile = undefined;
  }
}
