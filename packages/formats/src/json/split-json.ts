import { breathe } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { CR, LF, readBytes, type TextFile } from '../input/file-window.ts';
import type { Span } from '../input/lines.ts';
import { quoted } from '../wording.ts';

const CHUNK = 1024 * 1024;
const [SPACE, QUOTE, BACKSLASH, COMMA, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from(' "\\,[]{}');

/** Puts each element of a JSON array, or each of a run of objects, on a line of its own. Parsing is left to the readers. */
export async function* splitJson(file: TextFile, span: Span, signal: AbortSignal | undefined): AsyncGenerator<Buffer> {
  const splitter = new Splitter(file.name, span.firstLine);
  for (let position = span.start; position < span.end; position += CHUNK) {
    yield splitter.split(readBytes(file, position, Math.min(CHUNK, span.end - position)));
    await breathe();
    signal?.throwIfAborted();
  }
  splitter.finish();
}

class Splitter {
  readonly #name: string;
  #line: number;
  #previous = 0;
  #inArray = false;
  /** Brackets open within the current record. */
  #depth = 0;
  #inString = false;
  #isEscaped = false;

  constructor(name: string, firstLine: number) {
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
    }
    return lines.subarray(0, length);
  }

  finish(): void {
    if (this.#depth > 0 || this.#inArray)
      throw this.#fault('the JSON ends before its brackets close, so it is cut short');
  }

  /** Takes a byte between records. */
  #startsRecord(byte: number): boolean {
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
    else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) this.#depth++;
    else if (byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) this.#depth--;
  }

  #fault(what: string): Error {
    return invalid(`${this.#name}, line ${this.#line}: ${what}.`);
  }
}
