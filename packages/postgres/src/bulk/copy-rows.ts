import type { TreeId } from '@slicedb/core';
import { type ByteString, readBatch, type TreeEntry, writeByteString } from '@slicedb/encoding';
import { INDEXED_KEY_BYTES, keyDigest, NULL_LENGTH } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

const COPY = 'COPY slicedb.entries (tree, bucket, key, digest, rest, value) FROM STDIN (FORMAT binary)';
const COLUMNS = 6;
/** The header of COPY's binary format: the signature, no flags and no header extension. */
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const END_OF_DATA = -1;
/** An upper bound on the bytes that a row needs besides its key and value, including the end-of-data marker. */
const ROW_OVERHEAD = 80;

/**
 * Rows of one tree in COPY's binary format. Their `born` column defaults to version 0, which every view can see, so the
 * rows become visible as soon as the catalog names their tree.
 */
export class CopyRows {
  count = 0;
  length = HEADER.length;
  readonly #tree: TreeId;
  #bytes: Buffer = HEADER;
  #view: DataView = new DataView(new ArrayBuffer(0));

  constructor(tree: TreeId) {
    this.#tree = tree;
  }

  #reserve(size: number): void {
    if (this.length + size <= this.#bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + size, this.length * 4));
    this.#bytes.copy(grown, 0, 0, this.length);
    this.#bytes = grown;
    this.#view = new DataView(grown.buffer);
  }

  #integer(value: number): void {
    this.#view.setInt32(this.length, value);
    this.length += 4;
  }

  #integerColumn(value: number): void {
    this.#integer(4);
    this.#integer(value);
  }

  #textColumn(text: ByteString): void {
    this.#integer(text.length);
    this.length = writeByteString(text, this.#bytes, this.length);
  }

  add({ key, bucket, value }: TreeEntry): void {
    this.#reserve(ROW_OVERHEAD + key.length + (value?.length ?? 0));
    this.#view.setInt16(this.length, COLUMNS);
    this.length += 2;
    this.#integerColumn(this.#tree);
    this.#integerColumn(bucket);
    this.#textColumn(key.slice(0, INDEXED_KEY_BYTES));
    this.#textColumn(key.length > INDEXED_KEY_BYTES ? keyDigest(key) : '');
    this.#textColumn(key.slice(INDEXED_KEY_BYTES));
    this.#integer(value ? value.length : NULL_LENGTH);
    if (value) this.#bytes.set(value, this.length);
    this.length += value?.length ?? 0;
    this.count++;
  }

  addBatch(batch: Buffer): this {
    for (const entry of readBatch(batch)) this.add(entry);
    return this;
  }

  /** Resolves once the rows are durable. */
  async send(connection: Connection): Promise<void> {
    if (this.count === 0) return;
    this.#view.setInt16(this.length, END_OF_DATA);
    await connection.copy(COPY, this.#bytes.subarray(0, this.length + 2));
  }
}
