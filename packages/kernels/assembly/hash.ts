// The hash functions. XXH32 assigns keys to buckets. XXH64, which takes half the time on long input, computes the
// checksums of blocks. Bloom filters and memtable hash tables use `keyHashOf`.

const PRIME32_1: u32 = 0x9e3779b1;
const PRIME32_2: u32 = 0x85ebca77;
const PRIME32_3: u32 = 0xc2b2ae3d;
const PRIME32_4: u32 = 0x27d4eb2f;
const PRIME32_5: u32 = 0x165667b1;

function round32(lane: u32, word: u32): u32 {
  return rotl<u32>(lane + word * PRIME32_2, 13) * PRIME32_1;
}

/**
 * Computes XXH32. The four lanes are scalar because one SIMD multiplication has a longer latency than four scalar ones.
 */
export function hash(start: usize, length: u32, seed: u32): u32 {
  const end = start + length;
  let at = start;
  let sum = seed + PRIME32_5;
  if (length >= 16) {
    let a = seed + PRIME32_1 + PRIME32_2;
    let b = seed + PRIME32_2;
    let c = seed;
    let d = seed - PRIME32_1;
    do {
      a = round32(a, load<u32>(at));
      b = round32(b, load<u32>(at, 4));
      c = round32(c, load<u32>(at, 8));
      d = round32(d, load<u32>(at, 12));
      at += 16;
    } while (at + 16 <= end);
    sum = rotl<u32>(a, 1) + rotl<u32>(b, 7) + rotl<u32>(c, 12) + rotl<u32>(d, 18);
  }
  sum += length;
  for (; at + 4 <= end; at += 4) sum = rotl<u32>(sum + load<u32>(at) * PRIME32_3, 17) * PRIME32_4;
  for (; at < end; at++) sum = rotl<u32>(sum + u32(load<u8>(at)) * PRIME32_5, 11) * PRIME32_1;
  sum = (sum ^ (sum >> 15)) * PRIME32_2;
  sum = (sum ^ (sum >> 13)) * PRIME32_3;
  return sum ^ (sum >> 16);
}

const PRIME64_1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const PRIME64_2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const PRIME64_3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const PRIME64_4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const PRIME64_5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

// @inline
function round64(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * PRIME64_2, 31) * PRIME64_1;
}

function mergeLane(sum: u64, lane: u64): u64 {
  return (sum ^ round64(0, lane)) * PRIME64_1 + PRIME64_4;
}

/** Returns the low 32 bits of XXH64. */
export function checksumOf(start: usize, length: u32, seed: u32): u32 {
  const end = start + length;
  let at = start;
  let sum = u64(seed) + PRIME64_5;
  if (length >= 32) {
    let a = u64(seed) + PRIME64_1 + PRIME64_2;
    let b = u64(seed) + PRIME64_2;
    let c = u64(seed);
    let d = u64(seed) - PRIME64_1;
    do {
      a = round64(a, load<u64>(at));
      b = round64(b, load<u64>(at, 8));
      c = round64(c, load<u64>(at, 16));
      d = round64(d, load<u64>(at, 24));
      at += 32;
    } while (at + 32 <= end);
    sum = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
    sum = mergeLane(mergeLane(mergeLane(mergeLane(sum, a), b), c), d);
  }
  sum += length;
  for (; at + 8 <= end; at += 8) sum = rotl<u64>(sum ^ round64(0, load<u64>(at)), 27) * PRIME64_1 + PRIME64_4;
  for (; at + 4 <= end; at += 4) sum = rotl<u64>(sum ^ (u64(load<u32>(at)) * PRIME64_1), 23) * PRIME64_2 + PRIME64_3;
  for (; at < end; at++) sum = rotl<u64>(sum ^ (u64(load<u8>(at)) * PRIME64_5), 11) * PRIME64_1;
  sum = (sum ^ (sum >> 33)) * PRIME64_2;
  sum = (sum ^ (sum >> 29)) * PRIME64_3;
  return u32(sum ^ (sum >> 32));
}

const STRIPE: u32 = 32;
/** 32 bytes of ones followed by 32 bytes of zeros. A read at the right offset yields a mask for a partial stripe. */
const MASKS = memory.data<i64>([-1, -1, -1, -1, 0, 0, 0, 0]);
/** Scratch space for the four vectors of `quickChecksumOf`. */
const LANES = memory.data(64, 16);

/**
 * Hashes a key by applying XXH64's round function to each 8-byte word. The key is padded with zeros to whole 32-byte
 * stripes, so most keys take one pass with no branch on their length. Stored Bloom filters depend on this hash.
 */
// @inline
export function keyHashOf(key: usize, length: u32): u32 {
  let sum = u64(length);
  let at: u32 = 0;
  do {
    const mask = MASKS + STRIPE - min(length - at, STRIPE);
    sum = round64(sum, load<u64>(key + at) & load<u64>(mask));
    sum = round64(sum, load<u64>(key + at, 8) & load<u64>(mask, 8));
    sum = round64(sum, load<u64>(key + at, 16) & load<u64>(mask, 16));
    sum = round64(sum, load<u64>(key + at, 24) & load<u64>(mask, 24));
    at += STRIPE;
  } while (at < length);
  return u32(((sum ^ (sum >> 32)) * PRIME64_3) >> 32);
}

/**
 * Computes a fast Fletcher-style checksum in four lanes. `length` must be a multiple of 32. It is only for temporary
 * files that this process reads back.
 */
export function quickChecksumOf(start: usize, length: u32): u32 {
  let low = i64x2.splat(1);
  let high = low;
  let lowSums = low;
  let highSums = low;
  for (let at = start; at < start + length; at += STRIPE) {
    low = i64x2.add(low, v128.load(at));
    high = i64x2.add(high, v128.load(at, 16));
    lowSums = i64x2.add(lowSums, low);
    highSums = i64x2.add(highSums, high);
  }
  v128.store(LANES, low);
  v128.store(LANES, high, 16);
  v128.store(LANES, lowSums, 32);
  v128.store(LANES, highSums, 48);
  return checksumOf(LANES, 64, 0);
}
