// A load's batches travel in shared memory that is used again. Handing over fresh buffers instead costs a page fault for
// every page and a stream of full garbage collections, and V8 slows all typed arrays once any buffer has been detached.

import { types } from 'node:util';

/** A parcel begins with the number of its parts that have not been read. */
const COUNTER_BYTES = 4;
/** One whose parts were thrown away unread is never free again, and is forgotten in the end. */
const MOST_KEPT = 16;

const counterOf = (buffer: SharedArrayBuffer): Int32Array => new Int32Array(buffer, 0, 1);

export class BufferPool {
  readonly #kept: SharedArrayBuffer[] = [];

  /** Joins each list of batches into one part. */
  pack(lists: Uint8Array[][]): Buffer[] {
    const lengths = lists.map((batches) => batches.reduce((sum, { length }) => sum + length, 0));
    const size = lengths.reduce((sum, length) => sum + length, COUNTER_BYTES);
    let buffer = this.#kept.find((kept) => kept.byteLength >= size && Atomics.load(counterOf(kept), 0) === 0);
    if (!buffer) {
      buffer = new SharedArrayBuffer(Math.ceil(size * 1.125));
      if (this.#kept.push(buffer) > MOST_KEPT) this.#kept.shift();
    }
    Atomics.store(counterOf(buffer), 0, lengths.filter((length) => length > 0).length);
    const bytes = Buffer.from(buffer);
    let end = COUNTER_BYTES;
    return lists.map((batches) => {
      const start = end;
      for (const batch of batches) {
        // Unlike `set` and `copy`, `fill` is a plain memcpy on shared memory too.
        if (batch.length > 0) bytes.fill(batch, end, end + batch.length);
        end += batch.length;
      }
      return bytes.subarray(start, end);
    });
  }
}

/** Says that a batch has been read for the last time, in case it is part of a parcel. */
export function releaseBatch({ buffer, length }: Uint8Array): void {
  if (length > 0 && types.isSharedArrayBuffer(buffer)) Atomics.sub(counterOf(buffer), 0, 1);
}
