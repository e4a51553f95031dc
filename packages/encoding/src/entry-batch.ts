// An entry batch is a buffer of entries packed end to end. Entries are sent between threads and stored in logs in this
// form. Each entry is an 18-byte header, the key and the value.

import { type ByteString, viewOf, writeByteString } from './byte-string.ts';

/** The offsets of the little-endian fields in an entry's header. The bucket has 2 bytes, and the others have 4. */
export const Field = { keyLength: 0, valueLength: 4, tree: 8, line: 12, bucket: 16 } as const;
export const ENTRY_HEADER = 18;
/** The value length that marks a deletion. */
export const DELETED = -1;

export const entrySize = (view: DataView, at: number): number =>
  ENTRY_HEADER + view.getInt32(at + Field.keyLength, true) + Math.max(0, view.getInt32(at + Field.valueLength, true));

/** A live entry of a tree. Its bucket determines the slice that stores it. */
export interface StoredEntry {
  key: ByteString;
  value: Buffer;
  bucket: number;
  /**
   * For an index entry, the record that it points to, if the scan has looked it up. Only the record's `value` is valid.
   */
  record?: StoredEntry;
}

/** An entry that may be a deletion, in which case its value is undefined. */
export interface TreeEntry {
  key: ByteString;
  bucket: number;
  value: Buffer | undefined;
}

export const isLive = (entry: TreeEntry): entry is StoredEntry => entry.value !== undefined;

export interface BatchEntry extends TreeEntry {
  /**
   * The id of the entry's tree. In a load it is the id of the entry's stream: a set of entries that are sorted
   * together, usually those for one tree.
   */
  tree: number;
  /** The entry's position in a load's input. Among entries with the same key, the highest line wins. */
  line: number;
}

/** Yields the entries of a batch. Their values are views of the batch, not copies. */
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

/** Up to this length, a value is copied in a loop, which is faster than `set`. */
const FEW_BYTES = 8;
const NOTHING = Buffer.alloc(0);

/** Builds an entry batch in a buffer that grows as needed. */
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
    // An unpooled buffer can be transferred to another thread without a copy.
    const grown = Buffer.allocUnsafeSlow(Math.max(this.length + size, this.length * 2, this.#capacity));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
    this.view = viewOf(grown);
  }

  /** Writes an entry's header. The caller has already written its key and value, from `length + ENTRY_HEADER` on. */
  finishEntry(tree: number, bucket: number, line: number, keyLength: number, valueLength: number): void {
    const { view, length: at } = this;
    view.setInt32(at + Field.keyLength, keyLength, true);
    view.setInt32(at + Field.valueLength, valueLength, true);
    view.setUint32(at + Field.tree, tree, true);
    view.setUint32(at + Field.line, line, true);
    view.setUint16(at + Field.bucket, bucket, true);
    this.length = at + ENTRY_HEADER + keyLength + Math.max(0, valueLength);
  }

  /** Appends an entry whose key is `key` followed by `rest`. Passing the two separately avoids concatenating them. */
  add(tree: number, key: ByteString, bucket: number, value: Uint8Array | undefined, line = 0, rest = ''): void {
    const keyLength = key.length + rest.length;
    this.reserve(ENTRY_HEADER + keyLength + (value?.length ?? 0));
    const { bytes } = this;
    const keyEnd = writeByteString(rest, bytes, writeByteString(key, bytes, this.length + ENTRY_HEADER));
    if (value && value.length > FEW_BYTES) bytes.set(value, keyEnd);
    else if (value) for (let i = 0; i < value.length; i++) bytes[keyEnd + i] = value[i];
    this.finishEntry(tree, bucket, line, keyLength, value ? value.length : DELETED);
  }

  /** Returns the batch and starts a new one, whose buffer will be sized for a batch of about the same length. */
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
