import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { invalid } from '@slicedb/encoding';
import { fileError } from './file-errors.ts';

export const LF = 0x0a;
export const CR = 0x0d;
export const LONGEST_ROW_MIB = 256;
/** Room for the line feed after a window's last byte, and for reading it as the first byte of a word. */
const TAIL = 4;
/** A window grows past this only for a line that is known to end. */
const LARGE_WINDOW = 4 * 2 ** 20;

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
  #words: DataView;
  #validTo = -1;

  constructor(file: TextFile, offset: number, length: number) {
    this.#file = file;
    this.offset = offset;
    const available = Math.max(0, Math.min(length, file.end - offset));
    this.bytes = allocate(available + TAIL);
    this.#words = new DataView(this.bytes.buffer);
    this.#fill(available);
  }

  /** Reads on, for a row that starts at `rowStart` and has not ended yet. False if that row is past the limit. */
  grow(rowStart: number): boolean {
    const room = rowStart + LONGEST_ROW_MIB * 2 ** 20 - this.length;
    if (room <= 0 || (this.length > LARGE_WINDOW && !this.#breaksWithin(room))) return false;
    const length = Math.min(this.length + Math.min(this.length, room), this.#file.end - this.offset);
    const bytes = Buffer.allocUnsafeSlow(length + TAIL);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.#words = new DataView(bytes.buffer);
    this.#fill(length);
    return true;
  }

  /**
   * The first position from `from` that holds a control character up to CR, or the byte that `fourTimes` repeats.
   * Every byte of a survey passes through here, so it tests four at once: subtracting borrows from a byte's top bit only
   * if the byte is smaller, and the lowest such bit marks the first match. That is twice as fast as a table.
   */
  seek(from: number, fourTimes: number): number {
    const words = this.#words;
    for (let at = from; ; at += 4) {
      const word = words.getInt32(at, true);
      const difference = word ^ fourTimes;
      const matches = (((difference - 0x01010101) & ~difference) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
      if (matches !== 0) return at + ((31 - Math.clz32(matches & (~matches + 1))) >> 3);
    }
  }

  /** Where the line that holds `at` ends. */
  lineEnd(at: number): number {
    const { bytes } = this;
    let end = this.seek(at, 0);
    while (bytes[end] !== LF && bytes[end] !== CR) end = this.seek(end + 1, 0);
    return end;
  }

  /** Where the next line starts, given where one ends. */
  afterBreak(end: number): number {
    return Math.min(this.length, this.bytes[end] === CR && this.bytes[end + 1] === LF ? end + 2 : end + 1);
  }

  /** How far the window is valid UTF-8 from `start` on, as one check of all whole characters shows. Or else 0. */
  textEnd(start: number): number {
    if (this.#validTo < 0) {
      let last = this.isLast ? this.length : this.length - 1;
      while (last > start && this.bytes[last] > 0x7f) last--;
      this.#validTo = isUtf8(this.bytes.subarray(start, last)) ? last : 0;
    }
    return this.#validTo;
  }

  /** Rows must be asked about in order. */
  isText(start: number, end: number): boolean {
    return end <= this.textEnd(start) || isUtf8(this.bytes.subarray(start, end));
  }

  /** Gives the memory to the next window. */
  release(): void {
    spare = new WeakRef(this.bytes);
  }

  /** Whether a line or the file ends within so many bytes after the window. It keeps none of them. */
  #breaksWithin(room: number): boolean {
    const from = this.offset + this.length - 1;
    if (this.#file.end - from <= room + 1) return true;
    const step = Buffer.allocUnsafeSlow(LARGE_WINDOW);
    for (let done = 0; done < room; done += step.length) {
      const bytes = step.subarray(0, room - done);
      readInto(this.#file, bytes, from + done);
      if (bytes.includes(LF) || bytes.includes(CR)) return true;
    }
    return false;
  }

  #fill(length: number): void {
    readInto(this.#file, this.bytes.subarray(this.length, length), this.offset + this.length);
    this.length = length;
    this.bytes[length] = LF;
    this.isLast = this.offset + length >= this.#file.end;
  }
}
