import { type ByteString, toByteString } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import { Kernel } from './kernel.ts';

// The order of each list must match its enum in assembly/rows: `ColumnType`, `Syntax` and `Padding`.
const COLUMN_TYPES = ['text', 'number', 'boolean', 'other', 'unnamed', 'any'] as const;
const SYNTAXES = ['delimited', 'json', 'values'] as const;
const PADDINGS = ['kept', 'trimmed', 'unexpected'] as const;
const NO_BYTE = 256;

/** How a row of delimited text is split into cells. */
export interface Delimiting {
  delimiter: string;
  /** The quote character, or an empty string if cells are never quoted. */
  quote: string;
  /** How spaces around a cell are handled. With 'unexpected', a row that has any is left to the caller. */
  padding: (typeof PADDINGS)[number];
  /**
   * Whether a backslash escapes the next character. If so, rows with a backslash or an empty cell are left to the
   * caller.
   */
  hasEscapes: boolean;
}

/** The format of the input rows. */
export interface RowFormat {
  /** 'json' is JSON Lines, and 'values' is the format that `ValueRows` writes. */
  syntax: Delimiting | 'json' | 'values';
  /**
   * Each column's type and decimal mark. An 'unnamed' column must be empty. 'any' is for JSON, whose values have their
   * own types. The cells of an 'other' column go to `readOddCell`.
   */
  columns: { type: (typeof COLUMN_TYPES)[number]; mark?: string }[];
  /**
   * For delimited text, the header's cells: a row that starts with them is left to the caller. For JSON, the field
   * names, including their quotes.
   */
  header: string[];
  /** The texts that mean null. In delimited text, an empty cell means null too. */
  nulls: string[];
}

/** Describes the primary key or an index key. Its entries get the id `stream`, and are sorted together. */
export interface RowKey {
  stream: number;
  /** The columns that make up the key. A primary key with no columns is a record number. */
  columns: number[];
  isArray: boolean;
  /** For an index, whether each entry is stored in its record's bucket. */
  isLocal?: boolean;
  /** For an index, whether each entry has its record's bucket as its value. */
  hasValue?: boolean;
}

/** Describes the record and the index entries to make from each row. */
export interface RowEntries {
  /** The bytes that every record's value starts with. */
  valueHeader: Uint8Array;
  /** The columns whose cells follow the header in a record's value. */
  fields: number[];
  /** The primary key, followed by the index keys. */
  keys: RowKey[];
  sliceBy: { parts: number } | { before: string } | undefined;
  /** The slice that owns each bucket. */
  owners: Uint8Array;
  sliceCount: number;
  /**
   * Converts a cell that the kernel cannot parse to its MessagePack and tuple forms. If it returns undefined, the row
   * is left to the caller.
   */
  readOddCell(column: number, text: string): { packed: Uint8Array; tuple: Uint8Array } | undefined;
}

export interface EncodedRows {
  /** The offset of the first row that was not encoded. */
  next: number;
  rows: number;
  lines: number;
  entries: number;
}

/** The offsets of the first fields of `Encoder` in assembly/rows/encoder.ts. */
const Field = { rows: 0, lines: 4, entries: 8 } as const;

const utf8 = (text: string): ByteString => toByteString(Buffer.from(text));
const byteOf = (character: string | undefined): number => (character ? character.charCodeAt(0) : NO_BYTE);

/**
 * Encodes rows directly as entries, without creating JavaScript objects. It has its own `Kernel`, which is garbage
 * collected with it, so there is nothing to free.
 */
export class RowKernel {
  readonly #kernel = new Kernel();
  readonly #scanner: Address;
  readonly #encoder: Address;
  /** The address of each output batch, by slice and then by stream. */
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

  #toScratch(bytes: ByteString): [Address, number] {
    return [this.#kernel.toScratch(bytes), bytes.length];
  }

  #newScanner({ syntax, columns, header, nulls }: RowFormat): Address {
    const { exports } = this.#kernel;
    const delimited = ({ delimiter, quote, padding, hasEscapes }: Delimiting): Address =>
      exports.newDelimitedScanner(
        ...this.#toScratch(utf8(delimiter)),
        byteOf(quote),
        PADDINGS.indexOf(padding),
        hasEscapes,
      );
    const scanner = typeof syntax === 'string' ? exports.newScanner(SYNTAXES.indexOf(syntax)) : delimited(syntax);
    for (const { type, mark } of columns) exports.addColumn(scanner, COLUMN_TYPES.indexOf(type), byteOf(mark));
    for (const heading of header) exports.addHeading(scanner, ...this.#toScratch(utf8(heading)));
    for (const text of nulls) exports.addNullText(scanner, ...this.#toScratch(utf8(text)));
    return scanner;
  }

  #newEncoder({ valueHeader, fields, keys, sliceBy, owners }: RowEntries): Address {
    const { exports } = this.#kernel;
    const table = this.#kernel.allocateFor(owners);
    const encoder = exports.newEncoder(this.#scanner, table, ...this.#toScratch(toByteString(valueHeader)));
    for (const column of fields) exports.addField(encoder, column);
    if (sliceBy && 'parts' in sliceBy) exports.sliceByParts(encoder, sliceBy.parts);
    else if (sliceBy) exports.sliceBefore(encoder, ...this.#toScratch(utf8(sliceBy.before)));
    for (const { stream, columns, isArray, isLocal = false, hasValue = false } of keys) {
      const key = exports.addKey(encoder, stream, isArray, isLocal, hasValue);
      for (const column of columns) exports.addKeyColumn(encoder, key, column);
      for (const batches of this.#batches) batches.push(exports.addKeyBatch(key));
    }
    return encoder;
  }

  /** Copies the input rows into the kernel. Their text must be valid UTF-8. */
  setText(text: Uint8Array): void {
    this.#kernel.copyIn(this.#kernel.exports.setText(this.#scanner, text.length), text);
  }

  /** Encodes the rows that start at offsets from `from` up to `stop`. It stops early at a malformed or unusual row. */
  encode(from: number, stop: number, firstLine: number, firstNumber: number): EncodedRows {
    const kernel = this.#kernel;
    const next = kernel.exports.encodeRows(this.#encoder, from, Math.max(0, stop), firstLine, firstNumber);
    const field = (name: keyof typeof Field): number => kernel.word(this.#encoder + Field[name]);
    return { next, rows: field('rows'), lines: field('lines'), entries: field('entries') };
  }

  /**
   * Returns the entry batches made since the last call, by slice and then by stream. They are views of the kernel's
   * memory, and valid only until the next `setText` or `encode`.
   */
  take(): Buffer[][] {
    const kernel = this.#kernel;
    const taken = this.#batches.map((batches) => batches.map((batch) => kernel.contents(batch)));
    for (const batch of this.#batches.flat()) kernel.clear(batch);
    return taken;
  }
}
