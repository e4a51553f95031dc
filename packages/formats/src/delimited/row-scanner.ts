import { CR, type FileWindow, LF } from '../input/file-window.ts';

const [SPACE, BACKSLASH, NULL_MARK] = Buffer.from(' \\N');
/** Maps the letter or digit after a backslash to its control character. Any other escaped character is literal. */
const CONTROLS = new Map(
  Array.from('0btnvfrZ', (letter, index) => [letter.charCodeAt(0), [0, 8, 9, 10, 11, 12, 13, 26][index]]),
);

const fourTimes = (byte: number): number => Math.imul(byte, 0x01010101);

export interface Dialect {
  delimiter: string;
  /** The quote character, or an empty string if cells are never quoted. */
  quote: string;
  keepSpaces: boolean;
  /** Whether a backslash escapes the next character. */
  hasEscapes?: boolean;
}

export const trimsSpaces = ({ keepSpaces, delimiter }: Dialect): boolean => !keepSpaces && !delimiter.startsWith(' ');

export type QuoteFault = 'unclosed' | 'text after quote';

/** Finds the cell boundaries of one row at a time, without allocating. */
export class RowScanner {
  /** The start and end of each cell, without quotes and padding. Cells beyond the capacity are only counted. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  count = 0;
  /** Whether every cell is empty. */
  isBlank = true;
  /** Whether spaces were trimmed around any cell. */
  isPadded = false;
  /** The number of line breaks inside the row's cells. */
  breaks = 0;
  /** The row's quoting error, if any. The error is in the cell at index `count`. */
  fault: QuoteFault | undefined;
  readonly #delimiter: Uint8Array;
  readonly #quote: number;
  /** The byte to trim, or -1. */
  readonly #padding: number;
  /** The indexes of the cells that contain doubled quotes. */
  readonly #escaped: Int32Array;
  #escapedCount = 0;
  /** Whether each cell is null. Only a dialect with escapes needs this, because it tells null from empty text. */
  readonly #nulls: Uint8Array | undefined;

  constructor(dialect: Dialect, capacity: number) {
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.#escaped = new Int32Array(capacity);
    this.#delimiter = new TextEncoder().encode(dialect.delimiter);
    this.#quote = dialect.quote === '' ? -1 : dialect.quote.charCodeAt(0);
    this.#padding = trimsSpaces(dialect) ? SPACE : -1;
    this.#nulls = dialect.hasEscapes ? new Uint8Array(capacity) : undefined;
  }

  /**
   * Scans the row that starts at `from`, and returns the position of its end or of a quoting error. The bytes are not
   * changed, so the row can be scanned again after the window grows.
   */
  scan(window: FileWindow, from: number): number {
    // Every row of a full scan passes through this loop, so it uses locals and leaves rare cases to other methods.
    const { starts, ends } = this;
    const { bytes, length: limit } = window;
    const delimiter = this.#delimiter[0];
    const delimiters = fourTimes(delimiter);
    const quote = this.#quote;
    const padding = this.#padding;
    const step = this.#delimiter.length;
    const hasEscapes = this.#nulls !== undefined;
    let count = 0;
    let content = 0;
    let at = from;
    this.#reset();
    for (; ; at += step) {
      if (bytes[at] === padding) at = this.#skipPadding(bytes, at);
      let start = at;
      let end: number;
      if (bytes[at] === quote) {
        start++;
        end = hasEscapes ? this.#pastEscapes(window, start, true) : this.#closingQuote(window, start, count);
        at = end < limit ? this.#afterQuote(bytes, end + 1) : limit;
        if (this.fault) break;
      } else {
        at = hasEscapes ? this.#pastEscapes(window, at, false) : window.seek(at, delimiters);
        if (step > 1 || (bytes[at] !== delimiter && bytes[at] !== LF)) {
          while (!this.#endsCell(bytes, at)) at = window.seek(at + 1, delimiters);
        }
        end = at;
        if (end > start && bytes[end - 1] === padding) end = this.#dropPadding(bytes, end);
      }
      if (count < starts.length) {
        starts[count] = start;
        ends[count] = end;
      }
      count++;
      content |= end - start;
      if (bytes[at] === LF || bytes[at] === CR) break;
    }
    this.count = count;
    this.isBlank = content === 0 && !this.fault;
    return at;
  }

  setNull(cell: number): void {
    this.ends[cell] = this.starts[cell];
    if (this.#nulls) this.#nulls[cell] = 1;
  }

  /** Whether an empty cell is the empty string rather than null. Valid only after `unescape`. */
  isEmptyText(cell: number): boolean {
    return this.#nulls?.[cell] === 0;
  }

  /** Resolves the doubled quotes and backslash escapes of the scanned row, in place. */
  unescape(bytes: Uint8Array): void {
    if (this.#nulls) {
      this.#nulls.fill(0, 0, this.count);
      for (let cell = 0; cell < Math.min(this.count, this.starts.length); cell++) this.#resolveEscapes(bytes, cell);
    }
    for (let index = 0; index < this.#escapedCount; index++) {
      const cell = this.#escaped[index];
      let to = this.starts[cell];
      for (let from = to; from < this.ends[cell]; from++) {
        bytes[to++] = bytes[from];
        if (bytes[from] === this.#quote) from++;
      }
      // Fill the freed bytes with spaces, so that the row stays valid UTF-8.
      bytes.fill(SPACE, to, this.ends[cell]);
      this.ends[cell] = to;
    }
    this.#escapedCount = 0;
  }

  #resolveEscapes(bytes: Uint8Array, cell: number): void {
    const [start, end] = [this.starts[cell], this.ends[cell]];
    const quote = bytes[start - 1] === this.#quote ? this.#quote : -1;
    let to = start;
    if (end - start === 2 && bytes[start] === BACKSLASH && bytes[start + 1] === NULL_MARK) this.setNull(cell);
    for (let from = start; from < this.ends[cell]; from++) {
      const isEscape = bytes[from] === BACKSLASH && from + 1 < end;
      if (isEscape || bytes[from] === quote) from++;
      bytes[to++] = isEscape ? (CONTROLS.get(bytes[from]) ?? bytes[from]) : bytes[from];
    }
    bytes.fill(SPACE, to, end);
    this.ends[cell] = to;
  }

  /** Returns the end of a cell that may have escapes: its closing quote, or else a delimiter or line break. */
  #pastEscapes({ bytes, length: limit }: FileWindow, start: number, isQuoted: boolean): number {
    for (let at = start; at < limit; at++) {
      if (bytes[at] === BACKSLASH && at + 1 < limit) at++;
      else if (isQuoted ? bytes[at] === this.#quote && bytes[++at] !== this.#quote : this.#endsCell(bytes, at)) {
        return isQuoted ? at - 1 : at;
      }
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.breaks++;
    }
    if (isQuoted) this.fault = 'unclosed';
    return limit;
  }

  #reset(): void {
    this.isPadded = false;
    this.breaks = 0;
    this.fault = undefined;
    this.#escapedCount = 0;
  }

  #closingQuote(window: FileWindow, start: number, cell: number): number {
    const { bytes, length: limit } = window;
    const quote = this.#quote;
    const quotes = fourTimes(quote);
    let isEscaped = false;
    for (let at = window.seek(start, quotes); at < limit; at = window.seek(at + 1, quotes)) {
      const byte = bytes[at];
      if (byte === quote) {
        if (bytes[at + 1] !== quote) {
          if (isEscaped && cell < this.#escaped.length) this.#escaped[this.#escapedCount++] = cell;
          return at;
        }
        isEscaped = true;
        at++;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        this.breaks++;
      }
    }
    this.fault = 'unclosed';
    return limit;
  }

  #afterQuote(bytes: Uint8Array, from: number): number {
    const at = bytes[from] === this.#padding ? this.#skipPadding(bytes, from) : from;
    if (!this.#endsCell(bytes, at)) this.fault = 'text after quote';
    return at;
  }

  #endsCell(bytes: Uint8Array, at: number): boolean {
    if (bytes[at] === LF || bytes[at] === CR) return true;
    const delimiter = this.#delimiter;
    for (let index = 0; index < delimiter.length; index++) if (bytes[at + index] !== delimiter[index]) return false;
    return true;
  }

  #skipPadding(bytes: Uint8Array, from: number): number {
    let at = from;
    while (bytes[at] === SPACE) at++;
    this.isPadded = true;
    return at;
  }

  #dropPadding(bytes: Uint8Array, from: number): number {
    let end = from;
    while (bytes[end - 1] === SPACE) end--;
    this.isPadded = true;
    return end;
  }
}
