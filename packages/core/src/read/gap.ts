import type { ByteString, KeyRange } from '@slicedb/encoding';

/**
 * A stretch of keys known to hold only deleted entries. Taking the first record again and again, as a queue's consumer
 * does, would otherwise walk over all the earlier deletions each time.
 */
export class Gap {
  #gte: ByteString = '';
  #lt: ByteString = '';

  /** The range without the part at its start that is known to be empty. Nothing may be left of it. */
  skip(range: KeyRange): KeyRange {
    if (range.gte < this.#gte || range.gte >= this.#lt) return range;
    return { gte: this.#lt, lt: range.lt };
  }

  found(gte: ByteString, lt: ByteString): void {
    this.#gte = gte;
    this.#lt = lt;
  }

  filled(key: ByteString): void {
    if (key >= this.#gte && key < this.#lt) this.#lt = key;
  }
}
