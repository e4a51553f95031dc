import { types } from 'node:util';
import {
  asBuffer,
  type ByteString,
  bucketOf,
  FlatPacker,
  isPlain,
  loadedPosition,
  MAX_VALUE_BYTES,
  NO_BYTES,
  type RetainedShapes,
  toByteString,
} from '@slicedb/encoding';
import type { EncodedRows, RowKernel } from '@slicedb/kernels';
import type { StoredEntry } from '../backend/backend.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import type { FilePlan, RowSink, RowText, TextSink } from '../backend/file-contract.ts';
import type { Encoded } from '../backend/loader.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { type Place, without } from '../write/indexing.ts';
import { ObjectRows } from './object-rows.ts';
import { rowKernelFor } from './row-kernel.ts';
import { needsUniquenessStream, uniquenessStream } from './streams.ts';

const bucketBytes = Buffer.alloc(2);
/**
 * The fast path for objects (`ObjectRows`) needs a sample record. The records at these lines are tried in turn, until
 * one is suitable. A smaller load never starts the fast path, which would cost more than it saves.
 */
const SAMPLE_LINES = [256, 1021, 4093, 16_381];

/** Turns rows into record and index entries, and gathers them into one batch for each slice. */
export class RowEncoder implements RowSink {
  /** Added to each row's line number. It stays 0 on a worker, which does not know at which line its piece begins. */
  lineOffset = 0;
  /** The record number for the next row that has no key. */
  nextNumber = 1;
  readonly #table: Table;
  readonly #router: EntryRouter;
  readonly #file: FilePlan | undefined;
  readonly #sliceCount: number;
  /** The row kernel for `forText`, once it has been asked for. `kernel` is undefined if none can be used. */
  #text: { kernel: RowKernel | undefined } | undefined;
  #objects: ObjectRows | undefined;
  #kernelBytes = 0;
  readonly #shapes: RetainedShapes;
  /** Packs flat records into a reused buffer. It is set only if values are stored exactly as they are packed. */
  readonly #packer: FlatPacker | undefined;
  #rows = 0;
  #highestNumber = 0;

  constructor(table: Table, shapes: RetainedShapes, sliceCount: number, file?: FilePlan) {
    this.#table = table;
    this.#router = new EntryRouter(sliceCount);
    this.#file = file;
    this.#shapes = shapes;
    const { value, duplicates, recordLength } = table.record;
    if (value === 'msgpack' && duplicates !== 'sorted' && !recordLength) this.#packer = new FlatPacker();
    this.#sliceCount = sliceCount;
  }

  get bytes(): number {
    return this.#router.bytes + this.#kernelBytes;
  }

  #kernelFor({ columns, keyColumns }: FilePlan, text: RowText): RowKernel | undefined {
    const key = { columns: keyColumns.map((name) => columns.indexOf(name)), isArray: keyColumns.length > 1 };
    return rowKernelFor(this.#table, this.#shapes, this.#sliceCount, { fields: columns, key }, text);
  }

  #count({ rows, entries }: EncodedRows): void {
    this.#rows += rows;
    this.#router.entries += entries;
  }

  forText(describe: () => RowText): TextSink | undefined {
    this.#text ??= { kernel: this.#file && this.#kernelFor(this.#file, describe()) };
    const { kernel } = this.#text;
    if (!kernel) return undefined;
    return {
      setText: (text) => kernel.setText(text),
      takeRows: (from, stop, firstLine) => {
        const taken = kernel.encode(from, stop, firstLine + this.lineOffset, this.nextNumber);
        this.#count(taken);
        if (this.#table.numbered && taken.rows > 0) {
          this.nextNumber += taken.rows;
          this.#highestNumber = this.nextNumber - 1;
        }
        return taken;
      },
    };
  }

  /** Like `record`, for objects passed to `load()`. They usually have the same fields, so the kernel is tried first. */
  given(key: unknown, value: unknown, line: number): void {
    if (this.#objects?.add(key, value, line)) return;
    this.record(key, value, line);
    if (this.#objects || !SAMPLE_LINES.includes(line)) return;
    const target = { table: this.#table, shapes: this.#shapes, sliceCount: this.#sliceCount };
    this.#objects = ObjectRows.like([key, value], target, (encoded) => {
      this.#count(encoded);
      this.#kernelBytes += encoded.next;
    });
  }

  /**
   * Adds a row's record and index entries. Every step that can throw comes before the first entry is added, so a bad
   * row leaves nothing behind.
   */
  record(key: unknown, value: unknown, lineInPiece: number): void {
    const table = this.#table;
    const line = lineInPiece + this.lineOffset;
    const numberless = key === undefined && table.numbered && this.#file?.keyColumns.length === 0;
    const encoded = table.keys.encode(numberless ? this.nextNumber : key);
    const bytes = this.#encodeValue(value);
    const bucket = table.bucketOf(encoded);
    const decodedKey = typeof key === 'string' && table.keys.kind !== 'custom' ? key : undefined;
    const source = table.stored(bytes);
    const keys = table.indexes.map((index) => index.keysOf(source, encoded, decodedKey));
    this.#addIndexEntries(keys, encoded, bucket, line, true);

    const { id, duplicates, era: loadGeneration } = table.record;
    if (duplicates === 'sorted') this.#router.add(id, encoded + toByteString(bytes), bucket, NO_BYTES, line);
    else
      this.#router.add(
        id,
        duplicates ? encoded + loadedPosition(loadGeneration + 1, line) : encoded,
        bucket,
        bytes,
        line,
      );
    if (table.numbered)
      this.#highestNumber = Math.max(this.#highestNumber, numberless ? this.nextNumber++ : Number(key));
    this.#rows++;
  }

  /** Encodes a value. The result is valid only until the next call. */
  #encodeValue(value: unknown): Buffer {
    const table = this.#table;
    const { value: binding, recordLength } = table.record;
    // Raw bytes are copied into the batch right away, so they need no copy of their own here.
    const isAsStored = binding === 'bytes' && !recordLength && types.isUint8Array(value);
    if (isAsStored && value.length <= MAX_VALUE_BYTES) return asBuffer(value);
    const shape = table.shapes.latest;
    const flat = shape && isPlain(value) ? this.#packer?.pack(value, shape) : undefined;
    const bytes = flat ?? table.fit(table.values.encode(value));
    this.#shapes.add(table.values.shapeOf(bytes));
    return bytes;
  }

  /** Adds the index entries of a stored record, or tombstones for them if `present` is false. */
  stored({ key, value, bucket }: StoredEntry, present: boolean): void {
    const record = this.#table.stored(value);
    this.#addIndexEntries(
      this.#table.indexes.map((index) => index.keysOf(record, key)),
      key,
      bucket,
      0,
      present,
    );
  }

  /**
   * Adds the entries and tombstones by which the table's only index changes if a record goes from one value to another.
   * Returns the secondary keys that the record gains.
   */
  changed(index: Index, { key, bucket }: Place, before: Buffer | undefined, after: Buffer | undefined): ByteString[] {
    if (before && after?.equals(before)) return [];
    const [had, has] = [before, after].map((bytes) => (bytes ? index.keysOf(this.#table.stored(bytes), key) : []));
    const gained = without(has, had);
    this.#addIndexEntries([without(had, has)], key, bucket, 0, false);
    this.#addIndexEntries([gained], key, bucket, 0, true);
    return gained;
  }

  #addIndexEntries(
    keys: ByteString[][],
    primaryKey: ByteString,
    primaryBucket: number,
    line: number,
    present: boolean,
  ): void {
    const { indexes } = this.#table;
    bucketBytes[0] = primaryBucket;
    bucketBytes[1] = primaryBucket >>> 8;
    for (let i = 0; i < indexes.length; i++) {
      const index = indexes[i];
      for (const key of keys[i]) {
        const bucket = index.bucketOf(key) ?? primaryBucket;
        this.#router.add(index.record.id, key, bucket, present ? bucketBytes : undefined, line, primaryKey);
        if (!present || !needsUniquenessStream(index)) continue;
        const byKey = bucketOf(key);
        this.#router.add(uniquenessStream(index), key, byKey, NO_BYTES, line, primaryKey);
      }
    }
  }

  take(): Encoded {
    this.#objects?.encode();
    this.#kernelBytes = 0;
    const encoded = {
      ...this.#router.take((this.#objects ?? this.#text)?.kernel?.take()),
      rows: this.#rows,
      highestNumber: this.#highestNumber,
      shapes: [],
    };
    this.#rows = 0;
    this.#highestNumber = 0;
    return encoded;
  }
}
