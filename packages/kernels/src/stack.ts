import { BUCKETS, type ByteString, type KeyRange, writeByteString } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import type { FileSource, Kernel } from './kernel.ts';

/** The metadata needed to read a run file. The file's keys outside the range are ignored. */
export interface FileLocation extends KeyRange {
  number: number;
  size: number;
  /** The length of the index's root node, which is at the end of the file. */
  rootLength: number;
  rootChecksum: number;
}

/** A longer value is stored outside a run's blocks, and outside a memtable. It must match assembly/entry.ts. */
export const LONGEST_INLINE_VALUE = 16384;

// The layouts of `Stack` and `RunFile` in assembly/runs/stack.ts. `Found` has offsets of `Source` in assembly/entry.ts.
const STACK_HEADER = 12;
const FILE_SIZE = 40;
const Found = { value: 8, valueLength: 12, folder: 24, file: 28 } as const;

/** A tree's runs on one slice, newest first, described in a kernel's memory so that the kernel can read them. */
export class Stack {
  readonly address: Address;
  readonly #kernel: Kernel;
  #isFree = false;
  readonly #source: FileSource;

  /** An entry whose bucket is `bucketLimit` or higher belongs to another slice, and counts as a tombstone. */
  constructor(
    kernel: Kernel,
    source: FileSource,
    runs: readonly { files: readonly FileLocation[] }[],
    bucketLimit = BUCKETS,
  ) {
    const all = runs.flatMap(({ files }) => files);
    const boundsLength = all.reduce((sum, { gte, lt }) => sum + gte.length + lt.length, 0);
    this.#kernel = kernel;
    this.#source = source;
    this.address = kernel.exports.allocate(STACK_HEADER + all.length * FILE_SIZE + boundsLength) >>> 0;
    let at = this.address;
    let bounds = at + STACK_HEADER + all.length * FILE_SIZE;
    const write = (...words: number[]): void => {
      for (const word of words) {
        kernel.setWord(at, word);
        at += 4;
      }
    };
    write(source.id, bucketLimit, bounds);
    for (const { files } of runs) {
      const runEnd = at + files.length * FILE_SIZE;
      for (const { number, size, rootLength, rootChecksum, gte, lt } of files) {
        write(size - rootLength, rootLength, rootChecksum, 0, number, runEnd);
        write(bounds, gte.length, bounds + gte.length, lt.length);
        bounds = writeByteString(gte + lt, kernel.bytes, bounds);
      }
    }
    kernel.registerSource(source);
  }

  get(key: ByteString): Buffer | undefined {
    const kernel = this.#kernel;
    const found = kernel.exports.findInStack(this.address, kernel.toScratch(key), key.length);
    if (found === 0) return undefined;
    const value = kernel.word(found + Found.value);
    const length = kernel.word(found + Found.valueLength);
    if (length <= LONGEST_INLINE_VALUE) return kernel.copyOut(value, length);
    const [folder, file] = [kernel.word(found + Found.folder), kernel.word(found + Found.file)];
    const [offset, checksum] = [kernel.bytes.readUInt32LE(value), kernel.bytes.readUInt32LE(value + 4)];
    return kernel.largeValue({ folder, file, offset, checksum }, length);
  }

  /** Returns the length of a key's value without reading the value, or undefined if the key is not live. */
  valueLengthOf(key: ByteString): number | undefined {
    const kernel = this.#kernel;
    const found = kernel.exports.findInStack(this.address, kernel.toScratch(key), key.length);
    return found === 0 ? undefined : kernel.word(found + Found.valueLength);
  }

  free(): void {
    if (this.#isFree) return;
    this.#isFree = true;
    this.#kernel.exports.release(this.address);
    this.#kernel.unregisterSource(this.#source);
  }
}
