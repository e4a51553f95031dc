import { entrySize, viewOf } from '@slicedb/encoding';
import { type Address, Keep, type Kernel, Merge, Stack } from '@slicedb/kernels';
import type { DiskFile } from '../disk/disk.ts';
import { READ_AHEAD, type Run, type StorageTuning } from '../runs/run.ts';
import { RunWriter } from '../runs/run-writer.ts';
import { SpillFile } from './spill-file.ts';

/**
 * The upper limit on the memory budget. A kernel has only 32-bit addresses, and reading a sorted stream back may take
 * as much memory as the budget a second time.
 */
const LARGEST_BUDGET = 2 ** 29;
/**
 * A spill is a sorted run in the temporary file. If the budget allows, a spill may grow to this fraction of all earlier
 * spills together, so that a large sort does not end up with too many.
 */
const SPILL_GROWTH = 1 / 32;
const MAX_SKEW = 2;
const LARGEST_PIECE = 4 * 2 ** 20;
/**
 * After the first spill, each further spill or partition holds up to this many times `sortBytes`, and is sorted in
 * memory. SPILL_GROWTH lets spills grow beyond that.
 */
const SORTED_AT_ONCE = 4;
/** Must equal the constant in kernels/assembly/sorting/partitions.ts. */
const PARTITIONS = 32;
const SMALLEST_CHUNK = 128;
const LARGEST_CHUNK = 2 ** 16;

interface Stream {
  /** The kernel's list of the stream's entries that are still in memory. */
  list: Address;
  /**
   * Key ranges in the temporary file, to which entries are appended unsorted once the sorter has first spilled. Entries
   * that do not fit into their range are sorted and spilled as runs.
   */
  partitions?: Address;
  spills: Run[];
}

/** Splits a batch into pieces of about LARGEST_PIECE, at entry boundaries. */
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
 * An external sorter for several streams of entries. An entry's tree id names its stream, and each stream is sorted
 * separately. The sorter spills to a temporary file long before its memory budget is used up, because a small, reused
 * buffer stays in the CPU cache, and faulting in new pages costs more than writing the file.
 */
export class Sorter {
  readonly kernel: Kernel;
  /** Called between the steps of a spill, so that the thread can serve commits. It must not use the kernel. */
  onPause: (() => void) | undefined;
  readonly #budget: number;
  readonly #tuning: StorageTuning;
  readonly #openTemporary: () => DiskFile;
  readonly #streams = new Map<number, Stream>();
  #pieces: Address[] = [];
  #used = 0;
  /** The total weight, as defined by `add`, of the entries in memory. `#spilled` is the total weight of past spills. */
  #weight = 0;
  #spilled = 0;
  #spillFile: SpillFile | undefined;
  /** The stream that is being read, and the spilled input pieces that must stay in memory until that read ends. */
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
   * Copies a batch's entries into the sorter, and returns their number. Each entry has a line number, which orders the
   * entries that have the same key. `lineOffset + i * lineStep` is added to the line number of entry `i`.
   *
   * `weight` is how much the batch counts towards the next spill. Sorters that are given equal weights spill at the
   * same time, so their threads do not wait for each other.
   */
  add(batch: Uint8Array, lineOffset: number, lineStep = 0, weight = batch.length): number {
    const { kernel } = this;
    let count = 0;
    for (const piece of piecesOf(batch)) {
      const pieceWeight = (weight * piece.length) / batch.length;
      if (this.#isFull(piece.length, pieceWeight)) this.#spill();
      const listed = [...this.#streams.values()].map(({ list }) => kernel.lengthOf(list));
      const address = kernel.allocateFor(piece);
      this.#pieces.push(address);
      kernel.listOfStream = (id) => this.#stream(id).list;
      count += kernel.exports.listEntries(address, piece.length, lineOffset + count * lineStep, lineStep);
      if (this.#spread(listed)) this.#release(this.#pieces.splice(-1));
      else {
        this.#weight += pieceWeight;
        this.#used += piece.length;
      }
    }
    return count;
  }

  #isFull(length: number, weight: number): boolean {
    const least = this.#tuning.sortBytes * (this.#spillFile ? SORTED_AT_ONCE : 1);
    const room = Math.min(this.#budget, Math.max(least, this.#spilled * SPILL_GROWTH));
    const isOver = this.#weight + weight > room || this.#used + length > Math.min(this.#budget, room * MAX_SKEW);
    return this.#used > 0 && isOver;
  }

  /**
   * Moves the newly added entries into the partitions, and returns true if all of them fitted. `listed` has the length
   * of each stream's list before those entries were added.
   */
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
    const maxBytes = Math.min(sortBytes * SORTED_AT_ONCE, this.#budget / 2);
    for (const stream of this.#streams.values()) {
      if (kernel.lengthOf(stream.list) === 0) continue;
      stream.partitions ??= kernel.exports.newPartitions(stream.list, file.id, chunkBytes, maxBytes);
    }
    this.#spread([]);
  }

  #spill(): void {
    const { kernel } = this;
    this.#spillFile ??= new SpillFile(this.#openTemporary());
    this.#partition(this.#spillFile);
    // A spill is written as one file, because entries with the same key must not be split between files.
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

  /** Removes a stream and returns it sorted. The merge is valid until the next `take`. Other streams can still grow. */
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

  /** Frees all memory and the temporary file. */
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
