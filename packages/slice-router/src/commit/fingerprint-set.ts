import type { ByteString } from '@slicedb/encoding';

/** The set is split into this many tables, so that growing one never pauses the event loop for long. */
const SHARDS = 256;
const FIRST_SLOTS = 16;
const EMPTY = 0;

/** Murmur3's finalizer, which makes every bit of the result depend on every bit of the input. */
function mix(hash: number): number {
  const first = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

/** Returns a hash of 53 bits that is never `EMPTY`. Its low 32 bits choose the shard and the slot. */
function fingerprintOf(tree: number, key: ByteString): number {
  let low = mix(tree);
  let high = mix(~tree);
  for (let i = 0; i < key.length; i++) {
    const byte = key.charCodeAt(i);
    low = Math.imul(low ^ byte, 0x01000193);
    high = Math.imul(high ^ byte, 0x5bd1e995);
    high ^= high >>> 15;
  }
  return ((mix(high) >>> 11) | 1) * 2 ** 32 + mix(low);
}

/** Returns the slot that has the fingerprint, or the empty slot where it belongs. */
function slotOf(slots: Float64Array, fingerprint: number): number {
  const mask = slots.length - 1;
  let slot = ((fingerprint >>> 0) / SHARDS) & mask;
  while (slots[slot] !== EMPTY && slots[slot] !== fingerprint) slot = (slot + 1) & mask;
  return slot;
}

/**
 * A set of keys of any trees, which keeps 8 bytes of hash for each, outside the JavaScript heap. `has` is always true
 * for a key that was added. For any other key it is almost never true, so use it only where that does no harm.
 */
export class FingerprintSet {
  bytes = 0;
  readonly #shards: (Float64Array | undefined)[] = new Array(SHARDS).fill(undefined);
  readonly #sizes = new Uint32Array(SHARDS);

  add(tree: number, key: ByteString): void {
    const fingerprint = fingerprintOf(tree, key);
    const shard = fingerprint & (SHARDS - 1);
    const known = this.#shards[shard];
    const slots = known && this.#sizes[shard] * 2 < known.length ? known : this.#grow(shard);
    const slot = slotOf(slots, fingerprint);
    if (slots[slot] === EMPTY) this.#sizes[shard]++;
    slots[slot] = fingerprint;
  }

  has(tree: number, key: ByteString): boolean {
    const fingerprint = fingerprintOf(tree, key);
    const slots = this.#shards[fingerprint & (SHARDS - 1)];
    return slots !== undefined && slots[slotOf(slots, fingerprint)] !== EMPTY;
  }

  #grow(shard: number): Float64Array {
    const old = this.#shards[shard];
    const slots = new Float64Array(old ? old.length * 2 : FIRST_SLOTS);
    for (const fingerprint of old ?? []) if (fingerprint !== EMPTY) slots[slotOf(slots, fingerprint)] = fingerprint;
    this.#shards[shard] = slots;
    this.bytes += slots.byteLength - (old?.byteLength ?? 0);
    return slots;
  }
}
