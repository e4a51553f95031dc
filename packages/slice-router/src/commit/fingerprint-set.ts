import type { ByteString } from '@slicedb/encoding';

/** The set is split into this many tables, so that growing one never pauses the event loop for long. */
const SHARDS = 256;
const FIRST_SLOTS = 16;
const EMPTY = 0;

/** Murmur3's finalizer, which makes every bit of the result depend on every bit of the input. */
function mix(hash: number): number {
  const first = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** The two halves of the latest fingerprint. The first is never `EMPTY`, and the second chooses the shard and slot. */
const halves = new Int32Array(2);

function takeFingerprint(tree: number, key: ByteString): void {
  let low = mix(tree);
  let high = mix(~tree);
  for (let i = 0; i < key.length; i++) {
    const byte = key.charCodeAt(i);
    low = Math.imul(low ^ byte, 0x01000193);
    high = Math.imul(high ^ byte, 0x5bd1e995);
    high ^= high >>> 15;
  }
  halves[0] = mix(high) | 1;
  halves[1] = mix(low);
}

/** Returns the position of the slot that has the fingerprint, or of the empty slot where it belongs. */
function positionOf(slots: Int32Array, high: number, low: number): number {
  const mask = slots.length - 2;
  let at = (low >>> 7) & mask;
  while (slots[at] !== EMPTY && (slots[at] !== high || slots[at + 1] !== low)) at = (at + 2) & mask;
  return at;
}

/** Returns false if the fingerprint was there already. */
function insert(slots: Int32Array, high: number, low: number): boolean {
  const at = positionOf(slots, high, low);
  const isNew = slots[at] === EMPTY;
  slots[at] = high;
  slots[at + 1] = low;
  return isNew;
}

/**
 * A set of keys of any trees, which keeps 8 bytes of hash for each, outside the JavaScript heap. `has` is always true
 * for a key that was added. For any other key it is almost never true, so use it only where that does no harm.
 */
export class FingerprintSet {
  bytes = 0;
  readonly #shards: (Int32Array | undefined)[] = new Array(SHARDS).fill(undefined);
  readonly #sizes = new Uint32Array(SHARDS);

  add(tree: number, key: ByteString): void {
    takeFingerprint(tree, key);
    const shard = halves[1] & (SHARDS - 1);
    const known = this.#shards[shard];
    // A slot has two numbers, so this keeps half of the slots empty.
    const slots = known && this.#sizes[shard] * 4 < known.length ? known : this.#grow(shard);
    if (insert(slots, halves[0], halves[1])) this.#sizes[shard]++;
  }

  has(tree: number, key: ByteString): boolean {
    takeFingerprint(tree, key);
    const slots = this.#shards[halves[1] & (SHARDS - 1)];
    return slots !== undefined && slots[positionOf(slots, halves[0], halves[1])] !== EMPTY;
  }

  #grow(shard: number): Int32Array {
    const old = this.#shards[shard] ?? new Int32Array(0);
    const slots = new Int32Array(2 * Math.max(old.length, FIRST_SLOTS));
    for (let at = 0; at < old.length; at += 2) if (old[at] !== EMPTY) insert(slots, old[at], old[at + 1]);
    this.#shards[shard] = slots;
    this.bytes += slots.byteLength - old.byteLength;
    return slots;
  }
}
