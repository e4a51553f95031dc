import { isUtf8 } from 'node:buffer';
import { hasCode, invalid, isPlain, messageOf } from '@slicedb/encoding';
import { inputName, streamBytes } from '../input/byte-stream.ts';
import { LF } from '../input/file-window.ts';
import { MAX_LEVELS } from './large-values.ts';
import { parseWithoutRounding } from './notation.ts';

/** The maximum line length in bytes. The lines that `export` writes stay well below it. */
const LONGEST_LINE = 64 * 2 ** 20;
const [QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('"\\{}[]');

export type Line = Record<string, unknown>;

/** Checks the nesting depth before parsing, because JSON.parse would first allocate every level. */
function isTooDeep(json: Buffer): boolean {
  let depth = 0;
  for (let at = 0, isInString = false; at < json.length && depth <= MAX_LEVELS; at++) {
    const byte = json[at];
    if (byte === QUOTE) isInString = !isInString;
    else if (isInString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) depth--;
  }
  return depth > MAX_LEVELS;
}

/** Parses a line as a JSON object. Returns undefined for a blank line. */
function parseLine(bytes: Buffer): Line | undefined {
  if (!isUtf8(bytes)) throw invalid('the text is not UTF-8');
  if (bytes.length > MAX_LEVELS && isTooDeep(bytes)) throw invalid('the value is nested too deeply');
  // Trimming also removes a byte-order mark.
  const text = bytes.toString().trim();
  const json = text === '' ? undefined : parseWithoutRounding(text);
  if (json === undefined || isPlain(json)) return json;
  throw invalid('the line is not a JSON object');
}

/** Reads the lines of an export, each a JSON object, from a file, a pipe or standard input. */
export class ExportLineReader {
  readonly name: string;
  /** The number of the line that was read last, counted from 1. */
  number = 0;
  readonly #chunks: AsyncGenerator<Buffer>;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;
  #hasEnded = false;
  readonly #firstFault: string;

  /** `firstFault` is the error message to use if the first line is invalid and does not even begin with "{". */
  constructor(path: string, firstFault: string, signal?: AbortSignal) {
    this.#firstFault = firstFault;
    this.name = inputName(path);
    this.#chunks = streamBytes(path, this.name, signal);
  }

  /** Returns the next line if it is already buffered, which avoids an `await`. */
  nextBuffered(): Line | undefined {
    for (let end = this.#chunk.indexOf(LF, this.#at); end >= 0; end = this.#chunk.indexOf(LF, this.#at)) {
      const bytes = this.#chunk.subarray(this.#at, end);
      this.#at = end + 1;
      this.number++;
      const line = this.#parse(bytes);
      if (line) return line;
    }
    return undefined;
  }

  async next(): Promise<Line | undefined> {
    let line = this.nextBuffered();
    while (!line && (await this.#fill())) line = this.nextBuffered();
    return line;
  }

  /** Returns an error for `cause` that names the file and the line that was read last. */
  fault(cause: unknown): Error {
    const what = cause instanceof RangeError ? 'the value is nested too deeply' : messageOf(cause);
    return invalid(`${this.name}, line ${this.number}: ${what}${/[.?]$/.test(what) ? '' : '.'}`);
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }

  #parse(bytes: Buffer): Line | undefined {
    try {
      return parseLine(bytes);
    } catch (error) {
      if (this.number === 1 && bytes[0] !== OPEN_BRACE && isUtf8(bytes)) throw this.fault(this.#firstFault);
      if (this.#hasEnded) throw this.fault('it ends in the middle of a line, so it is cut short');
      throw this.fault(hasCode(error, 'EINVAL') ? error : `the line is not JSON (${messageOf(error)})`);
    }
  }

  /** Reads until the buffer holds a whole line. Returns false at the end of the input. */
  async #fill(): Promise<boolean> {
    const parts = [this.#chunk.subarray(this.#at)];
    for (let length = parts[0].length, end = -1; end < 0; ) {
      const { done, value } = await this.#chunks.next();
      if (done && length === 0) return false;
      this.#hasEnded = done === true;
      const part = done ? Buffer.of(LF) : value;
      parts.push(part);
      end = part.indexOf(LF);
      length += end < 0 ? part.length : end;
      if (length <= LONGEST_LINE) continue;
      this.number++;
      throw this.fault('the line is longer than 64 MiB, which no line of an export is');
    }
    this.#chunk = Buffer.concat(parts);
    this.#at = 0;
    return true;
  }
}
