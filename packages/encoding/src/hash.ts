import xxhash from 'xxhash-wasm';
import { bytesIn } from './words.ts';

type Hash = (bytes: Uint8Array, seed?: number) => number;

let h32: Hash = () => {
  throw new Error('prepareHashing() has not finished');
};
let prepared: Promise<void> | undefined;

/** Compiles the hash function. Each thread calls it before anything else. */
export function prepareHashing(): Promise<void> {
  prepared ??= xxhash().then((hasher) => {
    h32 = hasher.h32Raw;
  });
  return prepared;
}

// WebAssembly memory never shrinks, so long input goes through it in pieces.
const PIECE = 2 ** 20;

/** XXH32. Input over 1 MiB is hashed a MiB at a time, each result seeding the next. */
export function hash32(bytes: Uint8Array, seed = 0): number {
  if (bytes.length <= PIECE) return h32(bytes, seed);
  let hash = seed;
  for (let at = 0; at < bytes.length; at += PIECE) hash = h32(bytes.subarray(at, at + PIECE), hash);
  return hash;
}

const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;
/** Up to here, handing the bytes to WebAssembly costs more than hashing them in place. */
const SHORT = 384;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const round = (lane: number, word: number): number =>
  Math.imul(rotate((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);

/** The same as `hash32` with seed 0, for the keys and records of the hot paths. */
export function hashWords(view: DataView, start: number, end: number): number {
  if (end - start > SHORT) return hash32(bytesIn(view, start, end));
  let at = start;
  let hash = PRIME_5;
  if (end - start >= 16) {
    let a = (PRIME_1 + PRIME_2) | 0;
    let b = PRIME_2;
    let c = 0;
    let d = -PRIME_1 | 0;
    for (; at + 16 <= end; at += 16) {
      a = round(a, view.getInt32(at, true));
      b = round(b, view.getInt32(at + 4, true));
      c = round(c, view.getInt32(at + 8, true));
      d = round(d, view.getInt32(at + 12, true));
    }
    hash = (rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18)) | 0;
  }
  hash = (hash + end - start) | 0;
  for (; at + 4 <= end; at += 4)
    hash = Math.imul(rotate((hash + Math.imul(view.getInt32(at, true), PRIME_3)) | 0, 17), PRIME_4);
  for (; at < end; at++) hash = Math.imul(rotate((hash + Math.imul(view.getUint8(at), PRIME_5)) | 0, 11), PRIME_1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME_2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME_3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
