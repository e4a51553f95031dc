import { type ByteString, toByteString } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import { Kernel } from './kernel.ts';

const COLUMN_TYPES = ['text', 'number', 'boolean', 'other', 'unnamed', 'any'] as const;
const SYNTAXES = ['delimited', 'json', 'values'] as const;
const PADDINGS = ['kept', 'trimmed', 'unexpected'] as const;
const NO_BYTE = 256;

/** How the cells of delimited text are told apart. */
export interface Delimiting {
  delimiter: string;
  /** Empty if cells are never quoted. */
  quote: string;
  /** What becomes of spaces around a cell. */
  padding: (typeof PADDINGS)[number];
  /** Whether a backslash escapes the next character. Such rows are left to the caller. */
  hasEscapes: boolean;
}

/** How rows are written. */
export interface RowFormat {
  /** `values` is what `ValueRows` writes. */
  syntax: Delimiting | 'json' | 'values';
  /** An `unnamed` column must be empty. `any` is for JSON, whose values have their own types. */
  columns: { type: (typeof COLUMN_TYPES)[number]; mark?: string }[];
  /** A delimited row that begins with these cells is left to the caller. In JSON they are the names, in quotes. */
  header: string[];
  /** Texts that stand for null, besides an empty cell of delimited text. */
  nulls: string[];
}

/** The key of one stream's entries. */
export interface RowKey {
  stream: number;
  /** None makes a record number. */
  columns: number[];
  isArray: boolean;
  /** Of an index: whether its entries lie with their records, and whether they have the record's bucket as a value. */
  isLocal?: boolean;
  hasValue?: boolean;
}

/** The entries that a row makes. */
export interface RowEntries {
  /** What every value begins with, and the columns whose cells follow. */
  valueHeader: Uint8Array;
  fields: number[];
  /** The record's comes first. */
  keys: RowKey[];
  sliceBy: { parts: number } | { before: string } | undefined;
  /** The slice of each bucket. */
  owners: Uint8Array;
  sliceCount: number;
  /** Reads a cell that the kernel cannot. Undefined leaves the row to the caller. */
  readOddCell(column: number, text: string): { packed: Uint8Array; tuple: Uint8Array } | undefined;
}

export interface EncodedRows {
  /** Where the first row that was left begins. */
  next: number;
  rows: number;
  lines: number;
  entries: number;
}

/** The first fields of `Encoder` in assembly/rows/encoder.ts. */
const Field = { rows: 0, lines: 4, entries: 8 } as const;

const utf8 = (text: string): ByteString => toByteString(Buffer.from(text));
const byteOf = (character: string | undefined): number => (character ? character.charCodeAt(0) : NO_BYTE);

/** Turns rows straight into entries. It has a kernel of its own, which goes with it. */
export class RowKernel {
  readonly #kernel = new Kernel();
  readonly #scanner: Address;
  readonly #encoder: Address;
  /** By slice, the batch of each stream. */
  readonly #batches: Address[][];

  constructor(format: RowFormat, entries: RowEntries) {
    this.#batches = Array.from({ length: entries.sliceCount }, () => []);
    this.#scanner = this.#newScanner(format);
    this.#encoder = this.#newEncoder(entries);
    const kernel = this.#kernel;
    kernel.readOddCell = (column, text) => {
      const cell = entries.readOddCell(column, text);
      if (!cell) return false;
      const at = kernel.exports.setOddCell(this.#scanner, column, cell.packed.length, cell.tuple.length);
      kernel.copyIn(at, cell.packed);
      kernel.copyIn(at + cell.packed.length, cell.tuple);
      return true;
    };
  }

  #lend(bytes: ByteString): [Address, number] {
    return [this.#kernel.lend(bytes), bytes.length];
  }

  #newScanner({ syntax, columns, header, nulls }: RowFormat): Address {
    const { exports } = this.#kernel;
    const delimited = ({ delimiter, quote, padding, hasEscapes }: Delimiting): Address =>
      exports.newDelimitedScanner(...this.#lend(utf8(delimiter)), byteOf(quote), PADDINGS.indexOf(padding), hasEscapes);
    const scanner = typeof syntax === 'string' ? exports.newScanner(SYNTAXES.indexOf(syntax)) : delimited(syntax);
    for (const { type, mark } of columns) exports.addColumn(scanner, COLUMN_TYPES.indexOf(type), byteOf(mark));
    for (const heading of header) exports.addHeading(scanner, ...this.#lend(utf8(heading)));
    for (const text of nulls) exports.addNullText(scanner, ...this.#lend(utf8(text)));
    return scanner;
  }

  #newEncoder({ valueHeader, fields, keys, sliceBy, owners }: RowEntries): Address {
    const { exports } = this.#kernel;
    const table = this.#kernel.allocateFor(owners);
    const encoder = exports.newEncoder(this.#scanner, table, ...this.#lend(toByteString(valueHeader)));
    for (const column of fields) exports.addField(encoder, column);
    if (sliceBy && 'parts' in sliceBy) exports.sliceByParts(encoder, sliceBy.parts);
    else if (sliceBy) exports.sliceBefore(encoder, ...this.#lend(utf8(sliceBy.before)));
    for (const { stream, columns, isArray, isLocal = false, hasValue = false } of keys) {
      const key = exports.addKey(encoder, stream, isArray, isLocal, hasValue);
      for (const column of columns) exports.addKeyColumn(encoder, key, column);
      for (const batches of this.#batches) batches.push(exports.addKeyBatch(key));
    }
    return encoder;
  }

  /** Copies the rows. Their text is valid UTF-8. */
  setText(text: Uint8Array): void {
    this.#kernel.copyIn(this.#kernel.exports.setText(this.#scanner, text.length), text);
  }

  /** Encodes the rows that begin from `from` and before `stop`, up to the first that is wrong or unusual. */
  encode(from: number, stop: number, firstLine: number, firstNumber: number): EncodedRows {
    const kernel = this.#kernel;
    const next = kernel.exports.encodeRows(this.#encoder, from, Math.max(0, stop), firstLine, firstNumber);
    const field = (name: keyof typeof Field): number => kernel.word(this.#encoder + Field[name]);
    return { next, rows: field('rows'), lines: field('lines'), entries: field('entries') };
  }

  /** By slice, the entry batches made since the last call. They are good until the next rows are encoded. */
  take(): Buffer[][] {
    const kernel = this.#kernel;
    const taken = this.#batches.map((batches) => batches.map((batch) => kernel.contents(batch)));
    for (const batch of this.#batches.flat()) kernel.clear(batch);
    return taken;
  }
}
