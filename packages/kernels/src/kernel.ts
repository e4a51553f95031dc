import { type ByteString, hash32, writeByteString } from '@slicedb/encoding';
import type { Address, Exports } from './exports.ts';
import { instantiate } from './module.ts';

/** A set of numbered run files that a kernel can read. */
export interface FileSource {
  /** A unique id from `newSourceId`. It is part of the block cache's keys, and the kernels call it `folder`. */
  readonly id: number;
  /** Reads from `offset` until `target` is full or the file ends, and returns the number of bytes read. */
  read(file: number, target: Uint8Array, offset: number): number;
  /** Returns the error to throw for a corrupt file. */
  damaged(file: number, finding: string): Error;
}

let lastSourceId = 0;
export const newSourceId = (): number => ++lastSourceId;

/**
 * The location of a value that is too long to be stored in a block. The meaning of `offset` depends on `folder`:
 * - for the id of a `FileSource`, it is an offset in `file`;
 * - for the id of a memtable, it is the value's number in `memtableValues`;
 * - for 0, it is an address in the kernel's memory.
 */
export interface LargeValue {
  folder: number;
  file: number;
  offset: number;
  checksum: number;
}

/** Up to this length, copying in a loop is faster than calling `Buffer.copy`. */
const LONGEST_LOOP = 96;
/** Up to this length, `set` is faster than `Buffer.fill`, which calls Node's native code. */
const LONGEST_SET = 1024;
const FIRST_CACHE_SIZE = 4 * 2 ** 20;
/** The offsets of the fields of `Bytes` in assembly/bytes.ts. */
const Bytes = { start: 0, length: 4 } as const;

function unexpected(): never {
  throw new Error('A kernel has asked for something that its caller does not give');
}

/**
 * One WebAssembly instance of the kernels, with its own memory and block cache. It reserves 10 GiB of address space,
 * and its memory never shrinks. Any call into the kernel may grow the memory, which detaches all views of it, so
 * callers must not keep a view across a call.
 */
export class Kernel {
  readonly exports: Exports;
  /** The callbacks that the kernels invoke (see assembly/host.ts). A caller sets one before a call that needs it. */
  output: (bytes: Uint8Array) => void = unexpected;
  writeChunk: (bytes: Uint8Array) => number = unexpected;
  listOfStream: (stream: number) => Address = unexpected;
  readOddCell: (column: number, text: string) => boolean = unexpected;
  /** The large values of memtables, by memtable id and then by value number. */
  readonly memtableValues = new Map<number, Map<number, Buffer>>();
  readonly #sources = new Map<number, { source: FileSource; users: number }>();
  #bytes: Buffer = Buffer.alloc(0);
  #words: Uint32Array = new Uint32Array(0);
  #scratch: Address = 0;
  #scratchSize = -1;

  constructor() {
    this.exports = instantiate({
      readFile: (folder: number, file: number, offset: number, length: number, most: number, target: Address) =>
        this.#read(folder, file, offset >>> 0, length, this.view(target, most)),
      badBlock: (folder: number, file: number, offset: number) => {
        throw this.#source(folder).damaged(file, `the block at byte ${offset >>> 0} has a wrong checksum`);
      },
      writeFile: (source: Address, length: number) => this.output(this.view(source, length)),
      writeChunk: (source: Address, length: number) => this.writeChunk(this.view(source, length)),
      copyValue: (folder: number, file: number, offset: number, length: number, checksum: number) => {
        const value = this.largeValue({ folder, file, offset: offset >>> 0, checksum: checksum >>> 0 }, length);
        this.output(value);
        return folder === 0 ? hash32(value) : checksum;
      },
      listOfStream: (stream: number) => this.listOfStream(stream >>> 0),
      readOddCell: (column: number, start: Address, end: Address) =>
        this.readOddCell(column, this.bytes.toString('utf8', start >>> 0, end >>> 0)),
      outOfOrder() {
        throw new Error('A merge has met keys that are out of order');
      },
    });
    this.exports.setCacheSize(FIRST_CACHE_SIZE);
  }

  /** A view of the whole memory. A detached view has length 0, and is replaced. */
  get bytes(): Buffer {
    if (this.#bytes.length === 0) this.#bytes = Buffer.from(this.exports.memory.buffer);
    return this.#bytes;
  }

  get #allWords(): Uint32Array {
    if (this.#words.length === 0) this.#words = new Uint32Array(this.exports.memory.buffer);
    return this.#words;
  }

  word(address: Address): number {
    return this.#allWords[address >>> 2];
  }

  setWord(address: Address, value: number): void {
    this.#allWords[address >>> 2] = value;
  }

  view(address: Address, length: number): Buffer {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + length);
  }

  copyOut(address: Address, length: number): Buffer {
    const { bytes } = this;
    const start = address >>> 0;
    const copy = Buffer.allocUnsafe(length);
    if (length > LONGEST_LOOP) bytes.copy(copy, 0, start, start + length);
    else for (let i = 0; i < length; i++) copy[i] = bytes[start + i];
    return copy;
  }

  /**
   * Copies bytes to `address`, and returns that address. Long input uses `fill`, which unlike `set` is a plain memcpy
   * even when the source is shared memory.
   */
  copyIn(address: Address, source: Uint8Array): Address {
    const { bytes } = this;
    const start = address >>> 0;
    if (source.length > LONGEST_SET) bytes.fill(source, start, start + source.length);
    else bytes.set(source, start);
    return address;
  }

  /** Copies bytes into a new allocation, and returns its address. The caller must release it. */
  allocateFor(bytes: Uint8Array): Address {
    return this.copyIn(this.exports.allocate(bytes.length), bytes);
  }

  /**
   * Copies `text` and then `more` to a scratch buffer, and returns its address. The next call overwrites the buffer.
   */
  toScratch(text: ByteString, more: ByteString = ''): Address {
    const size = text.length + more.length;
    if (size > this.#scratchSize) {
      this.exports.release(this.#scratch);
      this.#scratchSize = size + 256;
      this.#scratch = this.exports.allocate(this.#scratchSize) >>> 0;
    }
    const { bytes } = this;
    writeByteString(more, bytes, writeByteString(text, bytes, this.#scratch));
    return this.#scratch;
  }

  /** Returns a view of the contents of a `Bytes` in the kernel's memory. */
  contents(bytes: Address): Buffer {
    return this.view(this.word(bytes + Bytes.start), this.lengthOf(bytes));
  }

  lengthOf(bytes: Address): number {
    return this.word(bytes + Bytes.length);
  }

  clear(bytes: Address): void {
    this.setWord(bytes + Bytes.length, 0);
  }

  append(bytes: Address, more: Uint8Array): void {
    this.copyIn(this.exports.extendBytes(bytes, more.length), more);
  }

  /** Lets the kernels read from a source. Registrations are counted, and each needs its own `unregisterSource`. */
  registerSource(source: FileSource): void {
    const known = this.#sources.get(source.id);
    if (known) known.users++;
    else this.#sources.set(source.id, { source, users: 1 });
  }

  unregisterSource(source: FileSource): void {
    const known = this.#sources.get(source.id);
    if (known && --known.users === 0) this.#sources.delete(source.id);
  }

  #source(folder: number): FileSource {
    return this.#sources.get(folder)?.source ?? unexpected();
  }

  #read(folder: number, file: number, offset: number, least: number, target: Uint8Array): number {
    const source = this.#source(folder);
    const length = source.read(file, target, offset);
    if (length < least) throw source.damaged(file, 'it is cut short');
    return length;
  }

  /**
   * Returns a large value. A value in a file is read and verified without passing through the kernel's memory. A value
   * in the kernel's memory is returned as a view, not a copy.
   */
  largeValue({ folder, file, offset, checksum }: LargeValue, length: number): Buffer {
    if (folder === 0) return this.view(offset, length);
    const inMemtable = this.memtableValues.get(folder)?.get(offset);
    if (inMemtable) return inMemtable;
    const value = Buffer.allocUnsafe(length);
    this.#read(folder, file, offset, length, value);
    if (hash32(value) === checksum) return value;
    throw this.#source(folder).damaged(file, `the value at byte ${offset} has a wrong checksum`);
  }
}
