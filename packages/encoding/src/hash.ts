import xxhash from 'xxhash-wasm';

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
