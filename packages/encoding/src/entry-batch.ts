// Entries packed end to end in one buffer: how they pass between threads, and lie in logs.

import { type ByteString, viewOf, writeByteString } from './byte-string.ts';

/** Where the little-endian fields of an entry lie. The key and then the value follow them. */
export const Field = { keyLength: 0, valueLength: 4, tree: 8, line: 12, bucket: 16 } as const;
export const ENTRY_HEADER = 18;
/** The value length of a deletion. */
export const DELETED = -1;

export const entrySize = (view: DataView, at: number): number =>
  ENTRY_HEADER + view.getInt32(at + Field.keyLength, true) + Math.max(0, view.getInt32(at + Field.valueLength, true));

/** A key is in one bucket, which decides its slice. */
export interface StoredEntry {
  key: ByteString;
  value: Buffer;
  bucket: number;
  /** Of an index's entry, its record, if the scan has looked that up. Only its value is known. */
  record?: StoredEntry;
}

/** Without a value, it is a deletion. */
export interface TreeEntry {
  key: ByteString;
  bucket: number;
  value: Buffer | undefined;
}

export const isLive = (entry: TreeEntry): entry is StoredEntry => entry.value !== undefined;

export interface BatchEntry extends TreeEntry {
  /** In a load, the stream. */
  tree: number;
  /** Of two entries with one key, the one with the higher line counts. */
  line: number;
}

/** The values share the batch's memory. */
export function* readBatch(batch: Buffer): Generator<BatchEntry> {
  const view = viewOf(batch);
  for (let at = 0; at < batch.length; at += entrySize(view, at)) {
    const keyEnd = at + ENTRY_HEADER + view.getInt32(at + Field.keyLength, true);
    const valueLength = view.getInt32(at + Field.valueLength, true);
    yield {
      tree: view.getUint32(at + Field.tree, true),
      key: batch.toString('latin1', at + ENTRY_HEADER, keyEnd),
      bucket: view.getUint16(at + Field.bucket, true),
      value: valueLength === DELETED ? undefined : batch.subarray(keyEnd, keyEnd + valueLength),
      line: view.getUint32(at + Field.line, true),
    };
  }
}

const FEW_BYTES = 8;
const NOTHING = Buffer.alloc(0);

export class BatchWriter {
  bytes: Buffer = NOTHING;
  view: DataView = viewOf(NOTHING);
  length = 0;
  #capacity: number;

  constructor(capacity = 256) {
    this.#capacity = capacity;
  }

  /** Makes room for `size` more bytes. */
  reserve(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    // A buffer with memory of its own can be handed to another thread without a copy.
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + size, this.length * 2, this.#capacity));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
    this.view = viewOf(grown);
  }

  /** Completes the entry whose key and value have been written behind the room for its header. */
  finishEntry(tree: number, bucket: number, line: number, keyLength: number, valueLength: number): void {
    const { view, length: at } = this;
    view.setInt32(at + Field.keyLength, keyLength, true);
    view.setInt32(at + Field.valueLength, valueLength, true);
    view.setUint32(at + Field.tree, tree, true);
    view.setUint32(at + Field.line, line, true);
    view.setUint16(at + Field.bucket, bucket, true);
    this.length = at + ENTRY_HEADER + keyLength + Math.max(0, valueLength);
  }

  /** `rest` follows the key, and saves joining the two. */
  add(tree: number, key: ByteString, bucket: number, value: Uint8Array | undefined, line = 0, rest = ''): void {
    const keyLength = key.length + rest.length;
    this.reserve(ENTRY_HEADER + keyLength + (value?.length ?? 0));
    const { bytes } = this;
    const keyEnd = writeByteString(rest, bytes, writeByteString(key, bytes, this.length + ENTRY_HEADER));
    if (value && value.length > FEW_BYTES) bytes.set(value, keyEnd);
    else if (value) for (let i = 0; i < value.length; i++) bytes[keyEnd + i] = value[i];
    this.finishEntry(tree, bucket, line, keyLength, value ? value.length : DELETED);
  }

  /** Gives what has been written, and starts afresh, expecting about as much again. */
  take(): Buffer {
    if (this.length === 0) return Buffer.allocUnsafeSlow(0);
    const batch = this.bytes.subarray(0, this.length);
    this.#capacity = Math.min(Math.ceil(this.length * 1.125), 2 ** 24);
    this.bytes = NOTHING;
    this.length = 0;
    return batch;
  }
}

export function* readStoredEntries(batch: Buffer): Generator<StoredEntry> {
  for (const { key, value, bucket } of readBatch(batch)) if (value) yield { key, value, bucket };
}
