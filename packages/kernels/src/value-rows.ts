import { isUtf8 } from 'node:buffer';
import { viewOf } from '@slicedb/encoding';

/** `Kind` in assembly/rows/cell.ts. A length of two bytes and the text follow `text` and `odd`, and a double follows `number`. */
const Kind = { null: 0, text: 1, number: 2, false: 3, true: 4, odd: 5 } as const;
const TEXT_HEADER = 3;
const NUMBER_LENGTH = 9;

const CAPACITY = 2 ** 17;
/** In UTF-16 units, of which none takes more than three bytes. */
const LONGEST_TEXT = 2 ** 14;
/** Up to this length, a loop beats a call into Node's native code. */
const LONGEST_LOOP = 48;
/** A key would have to escape the characters below this one. */
const FIRST_PLAIN = 2;

/** Rows of JavaScript values, written down for a `RowKernel` in the least work for this thread. */
export class ValueRows {
  /** Setting it takes cells back. */
  length = 0;
  readonly #bytes = Buffer.allocUnsafeSlow(CAPACITY);
  readonly #view = viewOf(this.#bytes);

  get isFull(): boolean {
    return this.length > CAPACITY / 2;
  }

  /** Gives false for a value that the kernel does not take, or has no room for. */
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

  /** Like `add` for a string, from its UTF-8. */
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

  /** Adds a cell that the kernel has `readOddCell` read from this text. */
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

  /** They are good until the next value is added. */
  take(): Uint8Array {
    const rows = this.#bytes.subarray(0, this.length);
    this.length = 0;
    return rows;
  }
}
