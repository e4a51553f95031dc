import { copyWords, entrySize, Field, finishedWith, NO_BYTES, viewOf } from '@slicedb/encoding';
import type { DiskFile } from '../disk/disk.ts';
import { FileRun, MemoryRun, MergedRun, type Run } from './runs.ts';

/** Offsets are 32-bit integers. */
const LARGEST_ARENA = 2 ** 31 - 1;
const FIRST_ARENA = 2 ** 20;
const WRITE_BUFFER = 2 ** 20;

class Stream {
  offsets = new Int32Array(64);
  count = 0;
  /** Where its sorted runs lie in the temporary file. */
  readonly spilled: { start: number; end: number }[] = [];

  push(offset: number): void {
    if (this.count === this.offsets.length) {
      const grown = new Int32Array(this.count * 2);
      grown.set(this.offsets);
      this.offsets = grown;
    }
    this.offsets[this.count++] = offset;
  }
}

/** Gathers entries of several streams and gives each stream back sorted. Past its budget, it spills runs to disk. */
export class Sorter {
  readonly #budget: number;
  readonly #openTempFile: () => DiskFile;
  readonly #streams = new Map<number, Stream>();
  #arena: Buffer = NO_BYTES;
  #used = 0;
  /** Whether a run that was handed out still reads the arena. */
  #lent = false;
  #file: DiskFile | undefined;
  #fileLength = 0;

  constructor(budget: number, openTempFile: () => DiskFile) {
    this.#budget = Math.min(budget, LARGEST_ARENA);
    this.#openTempFile = openTempFile;
  }

  get streams(): number[] {
    return [...this.#streams.keys()].sort((a, b) => a - b);
  }

  /** Copies the entries, and adds `lineOffset` to their lines. */
  add(batch: Uint8Array, lineOffset: number): void {
    this.#makeRoom(batch.length);
    // Unlike `set`, `fill` is a plain memcpy from shared memory too.
    if (batch.length > 0) this.#arena.fill(batch, this.#used, this.#used + batch.length);
    finishedWith(batch);
    const view = viewOf(this.#arena);
    const end = this.#used + batch.length;
    for (let at = this.#used; at < end; ) {
      const id = view.getUint32(at + Field.tree, true);
      const stream = this.#stream(id);
      for (; at < end && view.getUint32(at + Field.tree, true) === id; at += entrySize(view, at)) {
        view.setUint32(at + Field.line, view.getUint32(at + Field.line, true) + lineOffset, true);
        stream.push(at);
      }
    }
    this.#used = end;
  }

  #stream(id: number): Stream {
    let stream = this.#streams.get(id);
    if (!stream) {
      stream = new Stream();
      this.#streams.set(id, stream);
    }
    return stream;
  }

  #makeRoom(size: number): void {
    if (this.#used > 0 && this.#used + size > this.#budget) this.#spill();
    const needed = this.#used + size;
    if (needed <= this.#arena.length) return;
    // Memory that is never touched costs nothing, so all but the smallest sorts take their whole budget at once.
    const room = needed > FIRST_ARENA ? this.#budget : Math.min(this.#budget, FIRST_ARENA);
    const grown = Buffer.allocUnsafeSlow(Math.max(needed, room));
    this.#arena.copy(grown, 0, 0, this.#used);
    this.#arena = grown;
    this.#lent = false;
  }

  #sortedInMemory(stream: Stream): Run {
    const offsets = stream.offsets.subarray(0, stream.count);
    stream.count = 0;
    return new MemoryRun(this.#arena, offsets);
  }

  #spill(): void {
    const buffer = Buffer.allocUnsafeSlow(Math.min(this.#used, WRITE_BUFFER));
    const view = viewOf(buffer);
    for (const stream of this.#streams.values()) {
      const start = this.#fileLength;
      let filled = 0;
      for (const run = this.#sortedInMemory(stream); run.next(); ) {
        const size = entrySize(run.view, run.at);
        if (filled + size > buffer.length) {
          this.#append(buffer.subarray(0, filled));
          filled = 0;
        }
        if (size > buffer.length) this.#append(run.bytes.subarray(run.at, run.at + size));
        else filled = copyWords(run.view, run.at, run.at + size, view, filled);
      }
      this.#append(buffer.subarray(0, filled));
      stream.spilled.push({ start, end: this.#fileLength });
    }
    this.#used = 0;
    if (this.#lent) this.#arena = NO_BYTES;
  }

  #append(bytes: Buffer): void {
    this.#file ??= this.#openTempFile();
    this.#file.write([bytes], this.#fileLength);
    this.#fileLength += bytes.length;
  }

  /** Takes a stream out, sorted. Other streams may still be added to while it is read. */
  take(id: number): Run {
    const stream = this.#stream(id);
    const file = this.#file;
    this.#streams.delete(id);
    this.#lent = true;
    const inMemory = this.#sortedInMemory(stream);
    if (!file) return inMemory;
    return new MergedRun([inMemory, ...stream.spilled.map(({ start, end }) => new FileRun(file, start, end))]);
  }

  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
