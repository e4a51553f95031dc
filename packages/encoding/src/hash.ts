import xxhash from 'xxhash-wasm';

type Hash = (bytes: Uint8Array, seed?: number) => number;

let h32: Hash = () => {
  throw new Error('prepareHashing() has not finished');
};
let prepared: Promise<void> | undefined;

/** Compiles the WebAssembly hash function. Each thread must await this before it calls `hash32`. */
export function prepareHashing(): Promise<void> {
  prepared ??= xxhash().then((hasher) => {
    h32 = hasher.h32Raw;
  });
  return prepared;
}

// Input is copied into WebAssembly memory, which never shrinks, so long input is hashed in pieces of this size.
const PIECE = 2 ** 20;

/** Computes XXH32. Input over 1 MiB is hashed one MiB at a time, with each result as the seed for the next piece. */
export function hash32(bytes: Uint8Array, seed = 0): number {
  if (bytes.length <= PIECE) return h32(bytes, seed);
  let hash = seed;
  for (let at = 0; at < bytes.length; at += PIECE) hash = h32(bytes.subarray(at, at + PIECE), hash);
  return hash;
}
