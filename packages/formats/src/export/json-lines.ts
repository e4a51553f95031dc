import { isUtf8 } from 'node:buffer';
import { hasCode, invalid, isPlain, messageOf } from '@slicedb/encoding';
import { inputName, streamBytes } from '../input/byte-stream.ts';
import { LF } from '../input/file-window.ts';
import { MOST_LEVELS } from './large-values.ts';
import { parseWithoutRounding } from './notation.ts';

/** An export's own lines stay well below it. */
const LONGEST_LINE = 64 * 2 ** 20;
const [QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('"\\{}[]');

export type Line = Record<string, unknown>;

/** JSON.parse would build all the levels before anyone could count them. */
function isTooDeep(json: Buffer): boolean {
  let depth = 0;
  for (let at = 0, isInString = false; at < json.length && depth <= MOST_LEVELS; at++) {
    const byte = json[at];
    if (byte === QUOTE) isInString = !isInString;
    else if (isInString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) depth--;
  }
  return depth > MOST_LEVELS;
}

/** Gives undefined for a blank line. */
function parseLine(bytes: Buffer): Line | undefined {
  if (!isUtf8(bytes)) throw invalid('the text is not UTF-8');
  if (bytes.length > MOST_LEVELS && isTooDeep(bytes)) throw invalid('the value is nested too deeply');
  // Trimming also takes off a byte-order mark.
  const text = bytes.toString().trim();
  const json = text === '' ? undefined : parseWithoutRounding(text);
  if (json === undefined || isPlain(json)) return json;
  throw invalid('the line is not a JSON object');
}

/** Reads a file, a pipe or standard input as JSON objects, one a line. */
export class JsonLines {
  readonly name: string;
  /** Of the line last read. */
  number = 0;
  readonly #chunks: AsyncGenerator<Buffer>;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;
  #hasEnded = false;
  readonly #firstFault: string;

  /** `firstFault` is what to say of a file that does not even begin with JSON. */
  constructor(path: string, firstFault: string, signal?: AbortSignal) {
    this.#firstFault = firstFault;
    this.name = inputName(path);
    this.#chunks = streamBytes(path, this.name, signal);
  }

  /** The next line, if it is there without a wait. */
  atHand(): Line | undefined {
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
    let line = this.atHand();
    while (!line && (await this.#fill())) line = this.atHand();
    return line;
  }

  /** Names the line last read, as the place of a fault that was found in it. */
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

  /** Reads on to the end of a line, and says whether there was one. */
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
