import type { StoredEntry, TreeId } from '@slicedb/core';
import { copyWords, DELETED, Scratch, toBytes, viewOf, writeByteString } from '@slicedb/encoding';
import type { RawEntry } from '@slicedb/worker';
import { INDEXED_KEY_BYTES, keyDigest, NULL_LENGTH } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

const COPY = 'COPY slicedb.entries (tree, bucket, key, digest, rest, value) FROM STDIN (FORMAT binary)';
const COLUMNS = 6;
/** The signature, no flags and no header extension. */
const HEADER = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const END_OF_DATA = -1;
/** More than the lengths, the numbers and the digest of a row, with the end of the data. */
const ROW_OVERHEAD = 80;

/** Rows of one tree in COPY's binary format. They are born at version 0, and seen once something names the tree. */
export class CopyRows {
  count = 0;
  length = HEADER.length;
  readonly #tree: TreeId;
  readonly #key = new Scratch(64);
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

  #bytesColumn(source: DataView, start: number, end: number): void {
    this.#integer(end - start);
    this.length = copyWords(source, start, end, this.#view, this.length);
  }

  add({ key, keyLength, bucket, source, valueStart, valueLength }: RawEntry): void {
    this.#reserve(ROW_OVERHEAD + keyLength + valueLength);
    this.#view.setInt16(this.length, COLUMNS);
    this.length += 2;
    this.#integerColumn(this.#tree);
    this.#integerColumn(bucket);
    const indexed = Math.min(keyLength, INDEXED_KEY_BYTES);
    this.#bytesColumn(key.view, 0, indexed);
    if (keyLength > indexed) {
      const digest = toBytes(keyDigest(key.bytes.toString('latin1', 0, keyLength)));
      this.#bytesColumn(viewOf(digest), 0, digest.length);
    } else {
      this.#integer(0);
    }
    this.#bytesColumn(key.view, indexed, keyLength);
    if (valueLength === DELETED) this.#integer(NULL_LENGTH);
    else this.#bytesColumn(source, valueStart, valueStart + valueLength);
    this.count++;
  }

  addStored({ key, bucket, value }: StoredEntry): void {
    this.#key.reserve(key.length, 0);
    this.add({
      key: this.#key,
      keyLength: writeByteString(key, this.#key.bytes, 0),
      bucket,
      source: viewOf(value),
      valueStart: 0,
      valueLength: value.length,
    });
  }

  /** Resolves once the rows are durable. */
  async send(connection: Connection): Promise<void> {
    if (this.count === 0) return;
    this.#view.setInt16(this.length, END_OF_DATA);
    await connection.copy(COPY, this.#bytes.subarray(0, this.length + 2));
  }
}
