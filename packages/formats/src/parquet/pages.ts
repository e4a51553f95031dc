// Reads a column chunk one page at a time. hyparquet decodes the encodings, but its page reader is not used, because it
// would hold a whole chunk in memory and allocate an object for every string.

import * as zlib from 'node:zlib';
import type { ColumnMetaData, DataReader, DecodedArray, Encoding, PageHeader } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readBytes } from '../input/file-window.ts';
import type { Leaf, ParquetFile } from './parquet-file.ts';

const USUAL_HEADER = 1024;
const LONGEST_HEADER = 16 * 2 ** 20;
const LARGEST_PAGE = 2 ** 30;
/** The size of the length prefix before each byte string in the PLAIN encoding. */
export const LENGTH_BYTES = 4;

/** The raw values of a page or a dictionary. PLAIN byte strings are left in `bytes`; other values are in `list`. */
export interface Values {
  count: number;
  list: DecodedArray | undefined;
  bytes: Uint8Array;
  /** The offset in `bytes` of each string's length prefix, followed by the end of the last string. */
  offsets: Uint32Array | undefined;
}

export interface Page {
  /** The number of entries in the page. An entry here is a value or a null. */
  count: number;
  repetitions: Uint8Array | undefined;
  definitions: Uint8Array | undefined;
  values: Values;
  /** For a dictionary-encoded page, the index in `values` of each non-null entry. */
  indices: Uint32Array | undefined;
}

export const NO_VALUES: Values = { count: 0, list: [], bytes: new Uint8Array(0), offsets: undefined };

export const valueAt = ({ list, bytes, offsets }: Values, index: number): unknown =>
  offsets ? bytes.subarray(offsets[index] + LENGTH_BYTES, offsets[index + 1]) : list?.[index];

const readerOf = (bytes: Uint8Array): DataReader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

function readLevels(reader: DataReader, most: number, count: number, length?: number): Uint8Array | undefined {
  if (most === 0) return undefined;
  const levels = new Uint8Array(count);
  readRleBitPackedHybrid(reader, 32 - Math.clz32(most), levels, length);
  return levels;
}

/** Counts the non-null entries in a range. `most` is the leaf's maximum definition level. */
export function countPresent(definitions: Uint8Array | undefined, most: number, from: number, to: number): number {
  if (!definitions) return to - from;
  let present = 0;
  for (let entry = from; entry < to; entry++) if (definitions[entry] === most) present++;
  return present;
}

function findStrings(bytes: Uint8Array, count: number): Uint32Array {
  const { view } = readerOf(bytes);
  const offsets = new Uint32Array(count + 1);
  for (let index = 0, at = 0; index < count; index++) {
    at += LENGTH_BYTES + view.getUint32(at, true);
    if (at > bytes.length) throw new Error('a string reaches past its page');
    offsets[index + 1] = at;
  }
  return offsets;
}

const lowHalves = ({ buffer }: BigInt64Array): Int32Array =>
  new Int32Array(buffer).filter((_, index) => index % 2 === 0);

export class Pages {
  readonly #parquet: ParquetFile;
  readonly #leaf: Leaf;
  readonly #chunk: ColumnMetaData;
  readonly #maxDefinition: number;
  readonly #maxRepetition: number;
  #position: number;
  /** The number of entries in the pages that have not been read yet. */
  #left: number;
  #dictionary = NO_VALUES;

  constructor(parquet: ParquetFile, leaf: Leaf, group: number) {
    const chunk = parquet.metadata.row_groups[group].columns[leaf.index].meta_data;
    if (!chunk) throw new Error('a column is encrypted');
    this.#parquet = parquet;
    this.#leaf = leaf;
    this.#chunk = chunk;
    this.#maxDefinition = getMaxDefinitionLevel(leaf.schemaPath);
    this.#maxRepetition = getMaxRepetitionLevel(leaf.schemaPath);
    this.#position = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.#left = Number(chunk.num_values);
  }

  /**
   * Returns the next data page, or undefined at the end. If the page has at most `unwanted` entries, it is not decoded,
   * and only the number of its entries is returned.
   */
  next(unwanted = 0): Page | number | undefined {
    while (this.#left > 0) {
      const header = this.#readHeader();
      const start = this.#position;
      this.#position += header.compressed_page_size;
      const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values;
      if (header.dictionary_page_header) {
        const bytes = this.#decompress(this.#readBody(header, start), header.uncompressed_page_size);
        this.#dictionary = this.#decode(bytes, header.dictionary_page_header.num_values, 'PLAIN');
      }
      if (!count) continue;
      if (count < 0 || count > this.#left) throw new Error('a page has more values than its column');
      this.#left -= count;
      return count <= unwanted ? count : this.#readPage(header, this.#readBody(header, start), count);
    }
    return undefined;
  }

  #readHeader(length = USUAL_HEADER): PageHeader {
    const bytes = readBytes(this.#parquet.file, this.#position, length);
    const reader = readerOf(bytes);
    try {
      const header = parquetHeader(reader);
      const sizes = [header.compressed_page_size, header.uncompressed_page_size];
      if (reader.offset >= bytes.length || !sizes.every((size) => size >= 0 && size <= LARGEST_PAGE)) {
        throw new Error('a page has no valid size');
      }
      this.#position += reader.offset;
      return header;
    } catch (error) {
      // The header's statistics may hold long values, so retry with more bytes before giving up.
      if (bytes.length < length || length >= LONGEST_HEADER) throw error;
      return this.#readHeader(length * 16);
    }
  }

  /**
   * Reads a page's body and verifies its checksum. The body gets its own ArrayBuffer, because hyparquet's views ignore
   * the end of a subarray and could read past it.
   */
  #readBody({ compressed_page_size: length, crc }: PageHeader, start: number): Uint8Array {
    const bytes = readBytes(this.#parquet.file, start, length);
    if (crc !== undefined && (zlib.crc32?.(bytes) ?? crc >>> 0) !== crc >>> 0)
      throw new Error("a page's checksum is wrong");
    return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  }

  #decompress(bytes: Uint8Array, length: number): Uint8Array {
    // A column of nulls has an empty dictionary, and some decompressors fail on empty input.
    if (length === 0) return new Uint8Array(0);
    return decompressPage(bytes, length, this.#chunk.codec, this.#parquet.decompressors);
  }

  /** Decodes a data page. In version 2 pages the levels are not compressed, and the header gives their lengths. */
  #readPage(header: PageHeader, body: Uint8Array, count: number): Page {
    const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
    if (this.#maxDefinition > 0 && v1?.definition_level_encoding === 'BIT_PACKED') throw new Error('bit-packed levels');
    const bytes = v2 ? body : this.#decompress(body, size);
    const reader = readerOf(bytes);
    const repetitions = readLevels(reader, this.#maxRepetition, count, v2?.repetition_levels_byte_length);
    if (v2) reader.offset = v2.repetition_levels_byte_length;
    const definitions = readLevels(reader, this.#maxDefinition, count, v2?.definition_levels_byte_length);
    const start = v2 ? v2.repetition_levels_byte_length + v2.definition_levels_byte_length : reader.offset;
    const rest = bytes.subarray(start);
    const data = v2 && v2.is_compressed !== false && size > start ? this.#decompress(rest, size - start) : rest;
    const present = countPresent(definitions, this.#maxDefinition, 0, count);
    const encoding = (v1 ?? v2)?.encoding ?? 'PLAIN';
    const indices = encoding.endsWith('_DICTIONARY') ? this.#readIndices(data, present) : undefined;
    const values = indices ? this.#dictionary : this.#decode(data, present, encoding);
    return { count, repetitions, definitions, values, indices };
  }

  /** Decodes dictionary indices. The first byte of `data` is their bit width. */
  #readIndices(data: Uint8Array, count: number): Uint32Array {
    const indices = new Uint32Array(count);
    if (count > 0 && data[0] > 0) readRleBitPackedHybrid(readerOf(data.subarray(1)), data[0], indices, data.length - 1);
    return indices;
  }

  #decode(bytes: Uint8Array, count: number, encoding: Encoding): Values {
    const { type, codec } = this.#chunk;
    if (count === 0) return NO_VALUES;
    if (type === 'BYTE_ARRAY' && encoding === 'PLAIN')
      return { count, list: undefined, bytes, offsets: findStrings(bytes, count) };
    const { schemaPath } = this.#leaf;
    const { element, path } = schemaPath[schemaPath.length - 1];
    // DuckDB writes deltas of more than 32 bits between 32-bit integers. hyparquet would truncate those, so decode the
    // page as INT64 and keep the low halves.
    const isWidened = type === 'INT32' && encoding === 'DELTA_BINARY_PACKED';
    const { dataPage } = readDataPage(
      bytes,
      { num_values: count, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' },
      // The levels are already read. Passing only the root as the schema path makes hyparquet expect none.
      {
        type: isWidened ? 'INT64' : type,
        codec,
        element,
        pathInSchema: path,
        schemaPath: [schemaPath[0]],
        parsers: DEFAULT_PARSERS,
      },
    );
    const list = isWidened && dataPage instanceof BigInt64Array ? lowHalves(dataPage) : dataPage;
    return { count, list, bytes, offsets: undefined };
  }
}
