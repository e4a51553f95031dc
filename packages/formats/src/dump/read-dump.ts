import { invalid } from '@slicedb/encoding';
import { inputName, streamBytes } from '../input/byte-stream.ts';
import { CR, LF } from '../input/file-window.ts';
import { listed, quoted } from '../wording.ts';
import { fromHex, fromPrintable } from './dump-bytes.ts';
import { isNumbered, type ParsedHeader, parseHeader } from './dump-header.ts';

const SPACE = 0x20;
const LONGEST_HEADER = 100;

export type DumpRecord = [key: Uint8Array | number, value: Uint8Array];

/** Reads the output of Berkeley DB's db_dump. Call `header` first, and then `records`. */
export class DumpReader {
  /** The number of bytes read so far. */
  position = 0;
  readonly #name: string;
  readonly #chunks: AsyncGenerator<Buffer>;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;
  #line = 0;

  constructor(path: string, signal?: AbortSignal) {
    this.#name = inputName(path);
    this.#chunks = streamBytes(path, this.#name, signal);
  }

  /** Skips to the database named `wanted`, or to the first if no name is given, and returns its header. */
  async header(wanted?: string): Promise<ParsedHeader> {
    const names: string[] = [];
    for (let header = await this.#nextHeader(); header; header = await this.#nextHeader()) {
      if (wanted === undefined || header.name === wanted) return header;
      names.push(quoted(header.name ?? ''));
      while (await this.#nextItem(header));
    }
    if (names.length === 0) throw invalid(`${this.#name} is empty.`);
    throw invalid(`${this.#name} has no database ${quoted(wanted ?? '')}, only ${listed(names)}.`);
  }

  /** Yields the database's records. If `isAlone` is set, throws at the end if another database follows. */
  async *records(header: ParsedHeader, isAlone: boolean): AsyncGenerator<DumpRecord> {
    let count = 0;
    for (let first = await this.#nextItem(header); first; first = await this.#nextItem(header)) {
      if (!header.hasKeys) {
        yield [++count, this.#checkLength(first, header)];
        continue;
      }
      const key = isNumbered(header.options.type) ? this.#recordNumber(first) : first;
      const value = await this.#nextItem(header);
      if (!value) throw this.#fault('the last key has no value');
      yield [key, this.#checkLength(value, header)];
    }
    const next = isAlone ? await this.#nextHeader() : undefined;
    if (!next) return;
    const [one, another] = [header, next].map(({ name }) => quoted(name ?? ''));
    throw invalid(`${this.#name} holds several databases, first ${one} and ${another}. Choose one with --from.`);
  }

  async close(): Promise<void> {
    await this.#chunks.return(undefined);
  }

  async #nextHeader(): Promise<ParsedHeader | undefined> {
    const lines: string[] = [];
    for (let bytes = await this.#nextLine(); bytes; bytes = await this.#nextLine()) {
      const line = bytes.toString('latin1', 0, 4096);
      if (line === 'HEADER=END') return parseHeader(lines, this.#name);
      if (line === '' && lines.length === 0) continue;
      if (lines.length === 0 && !line.startsWith('VERSION=')) {
        throw this.#fault(
          `${quoted(line)} is not how db_dump begins. Run db_dump on a database file first, or use load for CSV and JSON`,
        );
      }
      if (!/^\w+=/.test(line) || lines.length > LONGEST_HEADER)
        throw this.#fault(`found ${quoted(line)} before HEADER=END`);
      lines.push(line);
    }
    if (lines.length > 0) throw this.#fault('it ends before HEADER=END, so it is cut short');
    return undefined;
  }

  /** Returns the next key or value, or undefined at the end of the database's data. */
  async #nextItem({ isPrintable }: ParsedHeader): Promise<Buffer | undefined> {
    const line = this.#bufferedLine() ?? (await this.#nextLine());
    if (!line) throw this.#fault('it ends before DATA=END, so it is cut short');
    const bytes = line[0] === SPACE ? (isPrintable ? fromPrintable : fromHex)(line.subarray(1)) : undefined;
    if (bytes) return bytes;
    const text = line.toString('latin1', 0, 100);
    if (text === 'DATA=END') return undefined;
    if (line[0] !== SPACE) throw this.#fault(`${quoted(text)} does not begin with a space, as keys and values do`);
    throw this.#fault(
      `${quoted(text)} ${isPrintable ? 'has a backslash without two hex digits' : 'is not pairs of hex digits'}`,
    );
  }

  #recordNumber(bytes: Buffer): number {
    const text = bytes.toString('latin1', 0, 100);
    if (/^[1-9]\d{0,9}$/.test(text)) return Number(text);
    throw this.#fault(`${quoted(text)} is not a record number`);
  }

  #checkLength(value: Buffer, { options: { recordLength } }: ParsedHeader): Buffer {
    if (recordLength === undefined || value.length <= recordLength) return value;
    throw this.#fault(`the record has ${value.length} bytes, more than re_len=${recordLength}`);
  }

  /** Returns the next line if the current chunk holds all of it, which avoids an `await`. */
  #bufferedLine(): Buffer | undefined {
    const end = this.#chunk.indexOf(LF, this.#at);
    if (end < 0) return undefined;
    const line = this.#chunk.subarray(this.#at, end > this.#at && this.#chunk[end - 1] === CR ? end - 1 : end);
    this.position += end + 1 - this.#at;
    this.#at = end + 1;
    this.#line++;
    return line;
  }

  async #nextLine(): Promise<Buffer | undefined> {
    const line = this.#bufferedLine();
    if (line) return line;
    const parts = [this.#chunk.subarray(this.#at)];
    do {
      const { done, value } = await this.#chunks.next();
      if (done && parts.every((part) => part.length === 0)) return undefined;
      parts.push(done ? Buffer.of(LF) : value);
    } while (!parts[parts.length - 1].includes(LF));
    this.#chunk = Buffer.concat(parts);
    this.#at = 0;
    return this.#bufferedLine();
  }

  #fault(what: string): Error {
    return invalid(`${this.#name}, line ${this.#line}: ${what}.`);
  }
}
