// A scan's entries stay in the one buffer that a kernel filled. A string or buffer is made only of what is asked for.
import type { ByteString } from './byte-string.ts';
import type { StoredEntry } from './entry-batch.ts';

/** A part of a string may keep all of it alive, which does little harm up to this length. */
const WINDOW = 512;

export class PackedBytes {
  readonly bytes: Buffer;
  /** The same, where there are enough to repay making a view. */
  readonly words: DataView | undefined;
  /** The bytes from `#from` on. */
  #text = '';
  #from = 0;

  constructor(bytes: Buffer, words?: DataView) {
    this.bytes = bytes;
    this.words = words;
  }

  /** Cutting neighbouring strings from one spares a call into native code for each. */
  latin1(start: number, end: number): ByteString {
    if (start < this.#from || end > this.#from + this.#text.length) {
      this.#text = this.bytes.toString('latin1', start, Math.max(end, start + WINDOW));
      this.#from = start;
    }
    return this.#text.slice(start - this.#from, end - this.#from);
  }
}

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
