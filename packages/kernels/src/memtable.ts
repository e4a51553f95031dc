import { type ByteString, DELETED, ENTRY_HEADER, Field, type KeyRange, type TreeEntry } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import { type Kernel, newSourceId } from './kernel.ts';
import { LONGEST_INLINE_VALUE, type Stack } from './stack.ts';

/** A sequence number higher than that of any commit. A read at it sees every write. */
export const LATEST = Number.MAX_SAFE_INTEGER;

/** The offsets in `Version` in assembly/memory/version.ts. */
const Version = { seq: 0, older: 8, entry: 32 } as const;
const SUMS_PER_SLICE = 16;

/** The older data beneath a memtable. `measure` searches it for the values that the memtable's writes replace. */
export interface Beneath {
  older: Memtable | undefined;
  /** The runs of each slice. */
  stacks: readonly Stack[];
  /** The address of the kernel's copy of the table that maps each bucket to its slice. */
  owners: Address;
}

/**
 * One tree's unflushed writes, with every version of each key. They are in a kernel's memory, off the JavaScript heap.
 */
export class Memtable {
  address: Address;
  readonly #kernel: Kernel;
  readonly #sourceId = newSourceId();
  /**
   * The values longer than `LONGEST_INLINE_VALUE`, numbered in the order of their writes. They stay in JavaScript
   * because a kernel's memory never shrinks.
   */
  #large: Map<number, Buffer> | undefined;
  /** The sequence number of each large value, indexed by the value's number. */
  readonly #largeSeqs: number[] = [];

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.address = kernel.exports.newMemtable(this.#sourceId);
  }

  /** Appends a write. `seq` must not be lower than that of any earlier write. */
  add({ key, bucket, value }: TreeEntry, seq: number): void {
    const kernel = this.#kernel;
    const length = value ? value.length : DELETED;
    const at = kernel.exports.addWrite(this.address, kernel.toScratch(key), key.length, length, bucket, seq);
    if (!value) return;
    if (length <= LONGEST_INLINE_VALUE) {
      kernel.copyIn(at, value);
      return;
    }
    this.#large ??= new Map();
    kernel.memtableValues.set(this.#sourceId, this.#large.set(this.#largeSeqs.length, value));
    kernel.bytes.writeUInt32LE(this.#largeSeqs.push(seq) - 1, at >>> 0);
  }

  /**
   * Appends a write from a batch entry that is already in the kernel's memory. `valueLength` must not exceed
   * `LONGEST_INLINE_VALUE`.
   */
  addFromBatch(entry: Address, keyLength: number, valueLength: number, bucket: number, seq: number): void {
    const kernel = this.#kernel;
    const value = entry + ENTRY_HEADER + keyLength;
    const at = kernel.exports.addWrite(this.address, entry + ENTRY_HEADER, keyLength, valueLength, bucket, seq) >>> 0;
    if (valueLength > 0) kernel.bytes.copyWithin(at, value, value + valueLength);
  }

  /**
   * Returns the address of the write to `key` that a snapshot at `seq` sees, or 0. `seqOf`, `valueLengthOf` and
   * `valueAt` accept the address until the memtable next changes.
   */
  find(key: ByteString, seq: number): Address {
    const kernel = this.#kernel;
    return kernel.exports.findWrite(this.address, kernel.toScratch(key), key.length, seq) >>> 0;
  }

  seqOf(write: Address): number {
    return this.#kernel.bytes.readDoubleLE(write + Version.seq);
  }

  /** Returns the length of a write's value, or `DELETED` for a tombstone. */
  valueLengthOf(write: Address): number {
    return this.#kernel.word(write + Version.entry + Field.valueLength) | 0;
  }

  /** Returns a write's value, or undefined for a tombstone. */
  valueAt(write: Address): Buffer | undefined {
    const kernel = this.#kernel;
    const length = this.valueLengthOf(write);
    if (length === DELETED) return undefined;
    const value = write + Version.entry + ENTRY_HEADER + kernel.word(write + Version.entry + Field.keyLength);
    return length > LONGEST_INLINE_VALUE
      ? this.#large?.get(kernel.bytes.readUInt32LE(value))
      : kernel.copyOut(value, length);
  }

  /** Returns the bucket of each write to `key` up to `seq`, newest first. */
  bucketsOf(key: ByteString, seq: number): number[] {
    const kernel = this.#kernel;
    const buckets: number[] = [];
    for (let write = this.find(key, seq); write !== 0; write = kernel.word(write + Version.older)) {
      buckets.push(kernel.bytes.readUInt16LE(write + Version.entry + Field.bucket));
    }
    return buckets;
  }

  keyChanged(key: ByteString, since: number): boolean {
    const write = this.find(key, LATEST);
    return write !== 0 && this.seqOf(write) > since;
  }

  /** Returns a key in the range that was written after `since`, if there is one. */
  changedKeyIn({ gte, lt }: KeyRange, since: number): ByteString | undefined {
    const kernel = this.#kernel;
    const write =
      kernel.exports.findChange(this.address, kernel.toScratch(gte, lt), gte.length, lt.length, since) >>> 0;
    if (write === 0) return undefined;
    const key = write + Version.entry + ENTRY_HEADER;
    return kernel.bytes.toString('latin1', key, key + kernel.word(write + Version.entry + Field.keyLength));
  }

  /** Rolls back the writes with sequence numbers above `seq`. */
  forgetAfter(seq: number): void {
    const seqs = this.#largeSeqs;
    this.#kernel.exports.forgetAfter(this.address, seq);
    while (seqs.length > 0 && seqs[seqs.length - 1] > seq) this.#large?.delete(--seqs.length);
  }

  /** Garbage collects the versions that no snapshot at these sequence numbers needs. This changes `address`. */
  keepOnly(seqs: Iterable<number>): void {
    const kernel = this.#kernel;
    const { exports } = kernel;
    const sorted = Float64Array.from(seqs).sort();
    const [list, large] = [kernel.allocateFor(new Uint8Array(sorted.buffer)), exports.newBytes()];
    this.address = exports.collectVersions(this.address, list, sorted.length, large);
    const kept = new Set(new Uint32Array(Uint8Array.from(kernel.contents(large)).buffer));
    for (const number of this.#large?.keys() ?? []) if (!kept.has(number)) this.#large?.delete(number);
    exports.freeBytes(large);
    exports.release(list);
  }

  /**
   * Returns, for each slice, how the writes up to `seq` change the tree's size. Returns undefined if that needs more
   * than `most` lookups. The lookups made so far are kept, so a later call continues from there.
   */
  measure(
    seq: number,
    most: number,
    { older, stacks, owners }: Beneath,
  ): { records: number; bytes: number }[] | undefined {
    const kernel = this.#kernel;
    const { exports } = kernel;
    const scratch = exports.allocate(stacks.length * SUMS_PER_SLICE) >>> 0;
    try {
      for (const [slice, { address }] of stacks.entries()) kernel.setWord(scratch + slice * 4, address);
      if (!exports.countWrites(this.address, seq, most, older?.address ?? 0, scratch, stacks.length, owners))
        return undefined;
      exports.sumWrites(this.address, seq, owners, scratch);
      return stacks.map((_, slice) => {
        const at = scratch + slice * SUMS_PER_SLICE;
        return { records: kernel.bytes.readDoubleLE(at), bytes: kernel.bytes.readDoubleLE(at + 8) };
      });
    } finally {
      exports.release(scratch);
    }
  }

  free(): void {
    this.#kernel.exports.freeMemtable(this.address);
    this.#kernel.memtableValues.delete(this.#sourceId);
  }
}
