import { isUtf8 } from 'node:buffer';
import { viewOf } from '@slicedb/encoding';

/**
 * The first byte of each cell, which must match `Kind` in assembly/rows/cell.ts. `text` and `odd` are followed by a
 * 2-byte length and UTF-8 text, and `number` by a double. The length and the double are little-endian.
 */
const Kind = { null: 0, text: 1, number: 2, false: 3, true: 4, odd: 5 } as const;
const TEXT_HEADER = 3;
const NUMBER_LENGTH = 9;

const CAPACITY = 2 ** 17;
/** The longest text accepted, in UTF-16 code units. Each takes at most three bytes, so the length fits in 16 bits. */
const LONGEST_TEXT = 2 ** 14;
/** Up to this length, copying in a loop is faster than calling Node's native code. */
const LONGEST_LOOP = 48;
/** The characters below this one need escaping in a key, so texts that contain them are refused. */
const FIRST_PLAIN = 2;

/**
 * Serializes rows of JavaScript values for a `RowKernel`, in a format that is cheap for the calling thread to write. A
 * row is its cells end to end, with no separator.
 */
export class ValueRows {
  /** The number of bytes written. Set it to an earlier value to discard the cells added since. */
  length = 0;
  readonly #bytes = Buffer.allocUnsafeSlow(CAPACITY);
  readonly #view = viewOf(this.#bytes);

  get isFull(): boolean {
    return this.length > CAPACITY / 2;
  }

  /**
   * Adds a cell. Returns false if the kernel does not support the value, or if there is no room. The caller must then
   * reset `length` to the start of the row.
   */
  add(value: unknown): boolean {
    if (typeof value === 'string') return this.#addText(value);
    const at = this.length;
    if (at + NUMBER_LENGTH > CAPACITY) return false;
    if (typeof value === 'number') {
      this.#bytes[at] = Kind.number;
      this.#view.setFloat64(at + 1, value, true);
      this.length = at + NUMBER_LENGTH;
      return Number.isFinite(value);
    }
    this.#bytes[this.length++] = value === null ? Kind.null : value ? Kind.true : Kind.false;
    return value === null || typeof value === 'boolean';
  }

  /**
   * Adds a string cell from its UTF-8 bytes. Returns false if the text is invalid or unsupported, or if there is no
   * room.
   */
  addUtf8(source: Uint8Array, from: number, to: number): boolean {
    const bytes = this.#bytes;
    const start = this.length + TEXT_HEADER;
    const end = start + to - from;
    if (to - from > LONGEST_TEXT || end > CAPACITY) return false;
    let seen = 0;
    for (let at = start, next = from; at < end; at++, next++) {
      const byte = source[next];
      seen |= byte | (byte - FIRST_PLAIN);
      bytes[at] = byte;
    }
    if (seen < 0 || (seen > 0x7f && !isUtf8(source.subarray(from, to)))) return false;
    bytes[this.length] = Kind.text;
    this.#view.setUint16(this.length + 1, to - from, true);
    this.length = end;
    return true;
  }

  /**
   * Adds a cell whose text the kernel will pass to `readOddCell` for conversion. Returns false if it cannot be added.
   */
  addOdd(text: string): boolean {
    const at = this.length;
    if (!this.#addText(text)) return false;
    this.#bytes[at] = Kind.odd;
    return true;
  }

  #addText(text: string): boolean {
    const start = this.length + TEXT_HEADER;
    if (text.length > LONGEST_TEXT || start + text.length * 3 > CAPACITY) return false;
    const length =
      text.length <= LONGEST_LOOP && this.#writeAscii(text, start) ? text.length : this.#write(text, start);
    if (length === undefined) return false;
    this.#bytes[this.length] = Kind.text;
    this.#view.setUint16(this.length + 1, length, true);
    this.length = start + length;
    return true;
  }

  #writeAscii(text: string, start: number): boolean {
    const bytes = this.#bytes;
    let seen = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      seen |= code | (code - FIRST_PLAIN);
      bytes[start + i] = code;
    }
    return seen >>> 7 === 0;
  }

  #write(text: string, start: number): number | undefined {
    const isPlain = text.isWellFormed() && !text.includes('\0') && !text.includes('\x01');
    return isPlain ? this.#bytes.write(text, start) : undefined;
  }

  /** Returns the rows written so far, and empties the buffer. The result is valid until the next cell is added. */
  take(): Uint8Array {
    const rows = this.#bytes.subarray(0, this.length);
    this.length = 0;
    return rows;
  }
}
