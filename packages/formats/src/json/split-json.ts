import { yieldToEventLoop } from '@slicedb/core';
import { invalid, MAX_NESTING } from '@slicedb/encoding';
import { TOO_DEEP } from '../columns/json-depth.ts';
import { CR, LF, LONGEST_ROW_MIB, readBytes, type TextFile } from '../input/file-window.ts';
import type { Job } from '../input/job.ts';
import type { Span } from '../input/lines.ts';
import { quoted, suggestion } from '../wording.ts';
import { Wrapper } from './wrapper.ts';

const CHUNK = 1024 * 1024;
/** The maximum number of array paths that are remembered as suggestions for a wrong `--records`. */
const MAX_PATHS = 100;
const [SPACE, QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from(' "\\,[]{}');

/**
 * Converts a JSON array of objects, or a sequence of objects, to JSON Lines. It only tracks strings and brackets, and
 * leaves parsing to the readers.
 */
export async function* splitJson(file: TextFile, span: Span, { signal, settings }: Job): AsyncGenerator<Buffer> {
  const splitter = new Splitter(file.name, span.firstLine, settings.records);
  for (let position = span.start; position < span.end; position += CHUNK) {
    yield splitter.split(readBytes(file, position, Math.min(CHUNK, span.end - position)));
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  splitter.finish();
}

class Splitter {
  readonly #name: string;
  #line: number;
  #previous = 0;
  #inArray = false;
  /** The number of open brackets in the current record. */
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  #recordLength = 0;
  /** The dotted path of the array of records, from `--records`. */
  readonly #path: string | undefined;
  readonly #wrapper = new Wrapper();
  /** The paths of the arrays that have been seen in the document. */
  readonly #arrays = new Set<string>();

  constructor(name: string, firstLine: number, path: string | undefined) {
    this.#path = path;
    this.#name = name;
    this.#line = firstLine;
  }

  split(bytes: Buffer): Buffer {
    const lines = Buffer.allocUnsafe(bytes.length * 2);
    let length = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      const isBreak = byte === LF || byte === CR;
      if (isBreak && this.#inString) throw this.#fault('a string is not closed');
      if (byte === CR || (byte === LF && this.#previous !== CR)) this.#line++;
      this.#previous = byte;
      if (this.#depth === 0 && !this.#startsRecord(byte)) continue;
      lines[length++] = isBreak ? SPACE : byte;
      this.#follow(byte);
      if (this.#depth === 0) lines[length++] = LF;
      else if (++this.#recordLength > LONGEST_ROW_MIB * 2 ** 20)
        throw this.#fault(`a record is longer than ${LONGEST_ROW_MIB} MiB`);
    }
    return lines.subarray(0, length);
  }

  finish(): void {
    if (this.#depth > 0 || this.#inArray || this.#wrapper.depth > 0)
      throw this.#fault('the JSON ends before its brackets close, so it is cut short');
    if (this.#path === undefined || this.#arrays.has(this.#path)) return;
    const advice = this.#arrays.size > 0 ? suggestion(this.#path, [...this.#arrays]) : 'Leave out --records.';
    throw invalid(`${this.#name} has no array ${quoted(this.#path)}. ${advice}`);
  }

  #passWrapper(byte: number): void {
    const entered = this.#wrapper.take(byte);
    if (this.#wrapper.depth > MAX_NESTING) throw this.#fault(`the document ${TOO_DEEP}`);
    if (entered === undefined) return;
    this.#inArray = entered === this.#path;
    if (this.#inArray || this.#arrays.size < MAX_PATHS) this.#arrays.add(entered);
  }

  /** Consumes a byte outside any record, and returns whether it starts one. */
  #startsRecord(byte: number): boolean {
    this.#recordLength = 0;
    if (this.#path !== undefined && (!this.#inArray || byte === CLOSE_ARRAY)) {
      this.#inArray = false;
      this.#passWrapper(byte);
      return false;
    }
    if (byte === OPEN_OBJECT) return true;
    if (byte === (this.#inArray ? CLOSE_ARRAY : OPEN_ARRAY)) this.#inArray = !this.#inArray;
    else if (byte > SPACE && byte !== COMMA) {
      throw this.#fault(`found ${quoted(String.fromCharCode(byte))} where a JSON object should begin`);
    }
    return false;
  }

  #follow(byte: number): void {
    if (this.#isEscaped) this.#isEscaped = false;
    else if (byte === QUOTE) this.#inString = !this.#inString;
    else if (this.#inString) this.#isEscaped = byte === BACKSLASH;
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      if (++this.#depth > MAX_NESTING) throw this.#fault(`a record ${TOO_DEEP}`);
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) this.#depth--;
  }

  #fault(what: string): Error {
    return invalid(`${this.#name}, line ${this.#line}: ${what}.`);
  }
}
