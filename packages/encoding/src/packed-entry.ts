// The entries of a scan stay packed in the one buffer that a kernel filled. Keys and values become strings and buffers
// only when they are accessed.
import type { ByteString } from './byte-string.ts';
import type { StoredEntry } from './entry-batch.ts';

/**
 * How many bytes `latin1` decodes at a time. A substring can keep its whole parent string alive in V8, which wastes
 * little memory at this length.
 */
const WINDOW = 512;

/** A buffer from which many short strings can be read cheaply. */
export class PackedBytes {
  readonly bytes: Buffer;
  /** A DataView of `bytes`, for faster reads. A scan's buffer has one. For a single value it is not worth creating. */
  readonly words: DataView | undefined;
  /** The most recently decoded window of `bytes`, which starts at offset `#from`. */
  #text = '';
  #from = 0;

  constructor(bytes: Buffer, words?: DataView) {
    this.bytes = bytes;
    this.words = words;
  }

  /** Returns a range of the bytes as a string. Slicing nearby strings from one window saves a native call for each. */
  latin1(start: number, end: number): ByteString {
    if (start < this.#from || end > this.#from + this.#text.length) {
      this.#text = this.bytes.toString('latin1', start, Math.max(end, start + WINDOW));
      this.#from = start;
    }
    return this.#text.slice(start - this.#from, end - this.#from);
  }
}

/** An entry that points into a scan's buffer. */
export class PackedEntry implements StoredEntry {
  readonly page: PackedBytes;
  readonly keyAt: number;
  readonly valueAt: number;
  readonly valueEnd: number;
  readonly bucket: number;
  record: StoredEntry | undefined = undefined;
  #key: ByteString | undefined;

  constructor(page: PackedBytes, keyAt: number, valueAt: number, valueEnd: number, bucket: number) {
    this.page = page;
    this.keyAt = keyAt;
    this.valueAt = valueAt;
    this.valueEnd = valueEnd;
    this.bucket = bucket;
  }

  get key(): ByteString {
    this.#key ??= this.page.latin1(this.keyAt, this.valueAt);
    return this.#key;
  }

  get value(): Buffer {
    return this.page.bytes.subarray(this.valueAt, this.valueEnd);
  }
}
