import { isUtf8 } from 'node:buffer';
import { closeSync, readSync } from 'node:fs';
import { invalid } from '@slicedb/encoding';
import { openFile } from '@slicedb/storage';
import { fileError } from './file-errors.ts';

export const LF = 0x0a;
export const CR = 0x0d;
export const LONGEST_ROW_MIB = 256;
/** Spare bytes after a window's data. They hold the sentinel line feed, and let `seek` read it as a 32-bit word. */
const TAIL = 4;
/** A window larger than this grows only after a check that the line ends within the row size limit. */
const LARGE_WINDOW = 4 * 2 ** 20;

/** An input file, usually of UTF-8 text. `name` is for messages. Bytes from `end` onwards are ignored. */
export interface TextFile {
  path: string;
  name: string;
  end: number;
}

/** The buffer of the last released window. Reusing it avoids the page faults of a new buffer for every piece. */
let spare: WeakRef<Buffer> | undefined;

function allocate(size: number): Buffer {
  const kept = spare?.deref();
  spare = undefined;
  return kept && kept.length >= size ? kept : Buffer.allocUnsafeSlow(size);
}

function readInto(file: TextFile, target: Buffer, position: number): void {
  let descriptor: number | undefined;
  try {
    descriptor = openFile(file.path, 'r');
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

/** Reads up to `length` bytes from `position`, and stops at `file.end`. */
export function readBytes(file: TextFile, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, file.end - position)));
  readInto(file, bytes, position);
  return bytes;
}

/** A range of a file held in memory. A sentinel line feed follows the data, so scanning loops need no bounds check. */
export class FileWindow {
  bytes: Buffer;
  length = 0;
  /** Whether the window reaches the end of the file. */
  isLast = false;
  /** The file position of `bytes[0]`. */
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

  /**
   * Reads more of the file, to complete the row that starts at `rowStart`. Returns false if the row exceeds the size
   * limit.
   */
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
   * Returns the first position, at or after `from`, of a control character up to CR or of a wanted byte. `fourTimes` is
   * the wanted byte repeated in all four bytes of a word.
   *
   * Every byte of a full scan passes through here, so the loop tests four bytes at once (SWAR), which is twice as fast
   * as a lookup table. A subtraction sets a byte's top bit if the byte is smaller than the value subtracted, and the
   * lowest such bit marks the first match.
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

  /** Returns the position of the first line break at or after `at`. */
  lineEnd(at: number): number {
    const { bytes } = this;
    let end = this.seek(at, 0);
    while (bytes[end] !== LF && bytes[end] !== CR) end = this.seek(end + 1, 0);
    return end;
  }

  /** Returns the start of the next line, given the position of a line break. */
  afterBreak(end: number): number {
    return Math.min(this.length, this.bytes[end] === CR && this.bytes[end + 1] === LF ? end + 2 : end + 1);
  }

  /**
   * Returns the position up to which the window is known to be valid UTF-8, or 0 if it has invalid bytes. The first
   * call validates from `start` up to the window's last ASCII byte, so that it does not cut a character in two. Later
   * calls return the cached result.
   */
  textEnd(start: number): number {
    if (this.#validTo < 0) {
      let last = this.isLast ? this.length : this.length - 1;
      while (last > start && this.bytes[last] > 0x7f) last--;
      this.#validTo = isUtf8(this.bytes.subarray(start, last)) ? last : 0;
    }
    return this.#validTo;
  }

  /** Whether the range is valid UTF-8. Call it for rows in file order, since `textEnd` caches its first check. */
  isText(start: number, end: number): boolean {
    return end <= this.textEnd(start) || isUtf8(this.bytes.subarray(start, end));
  }

  /** Lets the next window reuse this window's buffer. */
  release(): void {
    spare = new WeakRef(this.bytes);
  }

  /**
   * Whether a line break or the end of the file comes within `room` bytes after the window. The bytes that are read are
   * not kept, so an endless line costs little memory.
   */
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
