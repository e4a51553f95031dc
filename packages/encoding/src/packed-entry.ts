// A scan's entries stay in the one buffer that a kernel filled. A string or buffer is made only of what is asked for.
import type { ByteString } from './byte-string.ts';
import type { StoredEntry } from './entry-batch.ts';

/** V8 copies a shorter part of a string. A longer one would keep the whole string alive. */
const SHORTEST_SHARED = 13;
/** Which does little harm up to this length. */
const LONGEST_KEPT = 512;
/** A longer string is slow to make. */
const LONGEST_CUT = 2 ** 17;

export class PackedBytes {
  readonly bytes: Buffer;
  #text: string | undefined;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Cutting short strings from one for the whole buffer spares a call into native code for each. */
  latin1(start: number, end: number): ByteString {
    const isCut = this.bytes.length <= (end - start < SHORTEST_SHARED ? LONGEST_CUT : LONGEST_KEPT);
    if (!isCut) return this.bytes.toString('latin1', start, end);
    this.#text ??= this.bytes.toString('latin1');
    return this.#text.slice(start, end);
  }
}

export class PackedEntry implements StoredEntry {
  readonly page: PackedBytes;
  readonly keyAt: number;
  readonly valueAt: number;
  readonly valueEnd: number;
  readonly bucket: number;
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
