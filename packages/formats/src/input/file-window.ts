import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { invalid } from '@slicedb/core';
import { fileError } from './file-errors.ts';

export const LF = 0x0a;
export const CR = 0x0d;
export const LONGEST_ROW_MIB = 256;

/** A file of UTF-8 text, of which the bytes before `end` count. */
export interface TextFile {
  path: string;
  name: string;
  end: number;
}

/** The last window's memory. Using it again spares the page faults of a new buffer for every piece. */
let spare: WeakRef<Buffer> | undefined;

function allocate(size: number): Buffer {
  const kept = spare?.deref();
  spare = undefined;
  return kept && kept.length >= size ? kept : Buffer.allocUnsafeSlow(size);
}

function readInto(file: TextFile, target: Buffer, position: number): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file.path, 'r');
    for (let done = 0; done < target.length; ) {
      const read = readSync(descriptor, target, done, target.length - done, position + done);
      if (read === 0) throw invalid(`${file.name} became shorter while it was read. Load it once it is complete.`);
      done += read;
    }
  } catch (error) {
    throw fileError(`read ${file.name}`, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Up to `length` bytes from `position`. */
export function readBytes(file: TextFile, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, file.end - position)));
  readInto(file, bytes, position);
  return bytes;
}

/** A stretch of a file in memory. A line feed follows its last byte, so that scanning loops need no bounds check. */
export class FileWindow {
  bytes: Buffer;
  length = 0;
  /** Whether it reaches the end of the file. */
  isLast = false;
  /** The position in the file of `bytes[0]`. */
  readonly offset: number;
  readonly #file: TextFile;
  #validTo = -1;

  constructor(file: TextFile, offset: number, length: number) {
    this.#file = file;
    this.offset = offset;
    const available = Math.max(0, Math.min(length, file.end - offset));
    this.bytes = allocate(available + 1);
    this.#fill(available);
  }

  /** Reads on, for a row that starts at `rowStart` and has not ended yet. False if that row is past the limit. */
  grow(rowStart: number): boolean {
    const room = rowStart + LONGEST_ROW_MIB * 2 ** 20 - this.length;
    if (room <= 0) return false;
    const length = Math.min(this.length + Math.min(this.length, room), this.#file.end - this.offset);
    const bytes = Buffer.allocUnsafeSlow(length + 1);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.#fill(length);
    return true;
  }

  /** Where the line that holds `at` ends. */
  lineEnd(at: number): number {
    const { bytes } = this;
    let end = at;
    while (bytes[end] !== LF && bytes[end] !== CR) end++;
    return end;
  }

  /** Where the next line starts, given where one ends. */
  afterBreak(end: number): number {
    return Math.min(this.length, this.bytes[end] === CR && this.bytes[end + 1] === LF ? end + 2 : end + 1);
  }

  /** Rows must be asked about in order. The first call checks all whole lines at once, which usually answers the rest. */
  isText(start: number, end: number): boolean {
    if (this.#validTo < 0) {
      let last = this.isLast ? this.length : this.length - 1;
      while (last > start && this.bytes[last] > 0x7f) last--;
      this.#validTo = isUtf8(this.bytes.subarray(start, last)) ? last : 0;
    }
    return end <= this.#validTo || isUtf8(this.bytes.subarray(start, end));
  }

  /** Gives the memory to the next window. */
  release(): void {
    spare = new WeakRef(this.bytes);
  }

  #fill(length: number): void {
    readInto(this.#file, this.bytes.subarray(this.length, length), this.offset + this.length);
    this.length = length;
    this.bytes[length] = LF;
    this.isLast = this.offset + length >= this.#file.end;
  }
}
