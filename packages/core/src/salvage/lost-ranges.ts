import { type ByteString, decodeTuple, hasCode, leadingTuple } from '@slicedb/encoding';
import type { LostRange } from '../api/salvage.ts';
import type { LostEntries } from '../backend/salvage-contract.ts';

/** Returns the whole key with which a bound begins, or undefined if the bound ends within a key. */
function wholeKeyIn(bound: ByteString): ByteString | undefined {
  try {
    return leadingTuple(bound);
  } catch (error) {
    if (hasCode(error, 'DB_VERIFY_BAD')) return undefined;
    throw error;
  }
}

/**
 * Turns a database's lost entries into ranges of its keys. The stored bounds of a block are mostly parts of keys, so a
 * range is widened to the nearest saved keys. Calls must come in key order.
 */
export class LostRanges {
  readonly ranges: LostRange[] = [];
  readonly #database: string;
  /** For each slice, the range that has no upper bound yet, and the stored bound that it must reach. */
  readonly #open = new Map<number, { range: LostRange; lt: ByteString }>();
  #lastSaved: ByteString | undefined;

  constructor(database: string) {
    this.#database = database;
  }

  lost({ slice, key, lt }: LostEntries): void {
    const open = this.#open.get(slice);
    if (open) {
      if (open.lt < lt) open.lt = lt;
      return;
    }
    const gte = wholeKeyIn(key) ?? this.#lastSaved;
    const range = { database: this.#database, slice, ...(gte !== undefined && { gte: decodeTuple(gte) }) };
    this.ranges.push(range);
    this.#open.set(slice, { range, lt });
  }

  saved(key: ByteString): void {
    this.#lastSaved = key;
    if (this.#open.size === 0) return;
    for (const [slice, { range, lt }] of this.#open) {
      if (leadingTuple(key) < lt) continue;
      range.lt = decodeTuple(key);
      this.#open.delete(slice);
    }
  }
}
