// A load sends its batches between threads in reusable shared buffers. Transferring fresh buffers instead would cost a
// page fault for every page and frequent full garbage collections. V8 also slows down all typed arrays once any buffer
// has been detached.

import { types } from 'node:util';

/**
 * Each buffer starts with a 32-bit count of the non-empty parts that `pack` put in it and that have not been released.
 * At 0, the buffer can be reused.
 */
const COUNTER_BYTES = 4;
/**
 * The most buffers that a pool keeps. A buffer whose parts were discarded without `releaseBatch` never becomes free, so
 * the pool drops its oldest buffer when it exceeds this limit.
 */
const MAX_KEPT = 16;

const counterOf = (buffer: SharedArrayBuffer): Int32Array => new Int32Array(buffer, 0, 1);

export class BufferPool {
  readonly #kept: SharedArrayBuffer[] = [];

  /**
   * Concatenates each list of batches into one part, and returns the parts. They all share one buffer from the pool.
   */
  pack(lists: Uint8Array[][]): Buffer[] {
    const lengths = lists.map((batches) => batches.reduce((sum, { length }) => sum + length, 0));
    const size = lengths.reduce((sum, length) => sum + length, COUNTER_BYTES);
    let buffer = this.#kept.find((kept) => kept.byteLength >= size && Atomics.load(counterOf(kept), 0) === 0);
    if (!buffer) {
      buffer = new SharedArrayBuffer(Math.ceil(size * 1.125));
      if (this.#kept.push(buffer) > MAX_KEPT) this.#kept.shift();
    }
    Atomics.store(counterOf(buffer), 0, lengths.filter((length) => length > 0).length);
    const bytes = Buffer.from(buffer);
    let end = COUNTER_BYTES;
    return lists.map((batches) => {
      const start = end;
      for (const batch of batches) {
        // Unlike `set` and `copy`, `fill` is a plain memcpy even on shared memory.
        if (batch.length > 0) bytes.fill(batch, end, end + batch.length);
        end += batch.length;
      }
      return bytes.subarray(start, end);
    });
  }
}

/**
 * Marks a batch as no longer needed, so that its pooled buffer can be reused. It ignores a batch in unshared memory.
 */
export function releaseBatch({ buffer, length }: Uint8Array): void {
  if (length > 0 && types.isSharedArrayBuffer(buffer)) Atomics.sub(counterOf(buffer), 0, 1);
}
