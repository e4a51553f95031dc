// A blocked Bloom filter: an array of 64-bit words, in which all five bits of a key are in the same word. So a lookup
// touches one cache line. With 12 bits for each key, the false positive rate is about 1%.

const BITS_PER_KEY: u32 = 12;
const HASH_MULTIPLIER: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;

export function filterWords(keys: u32): u32 {
  return (keys * BITS_PER_KEY + 63) >> 6;
}

function wordOf(filter: usize, words: u32, keyHash: u32): usize {
  return filter + usize((u64(keyHash) * words) >> 32) * 8;
}

/**
 * Returns a word with the key's five bits set. Each bit's position is six bits of `mixed`. The shift counts need no `&
 * 63`, because a 64-bit shift uses only the low six bits of its count.
 */
// @inline
function bitsOf(keyHash: u32): u64 {
  const mixed = u64(keyHash) * HASH_MULTIPLIER;
  const one: u64 = 1;
  return (
    (one << (mixed >> 58)) |
    (one << (mixed >> 52)) |
    (one << (mixed >> 46)) |
    (one << (mixed >> 40)) |
    (one << (mixed >> 34))
  );
}

export function fillFilter(filter: usize, words: u32, hashes: usize, hashesEnd: usize): void {
  memory.fill(filter, 0, words * 8);
  for (let at = hashes; at < hashesEnd; at += 4) {
    const word = wordOf(filter, words, load<u32>(at));
    store<u64>(word, load<u64>(word) | bitsOf(load<u32>(at)));
  }
}

export function mayContain(filter: usize, words: u32, keyHash: u32): bool {
  const bits = bitsOf(keyHash);
  return (load<u64>(wordOf(filter, words, keyHash)) & bits) === bits;
}
