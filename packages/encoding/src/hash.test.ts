import { expect, it } from 'vitest';
import xxhash from 'xxhash-wasm';
import { hashWords, prepareHashing } from './hash.ts';
import { copyWords, sharedLength, viewOf } from './words.ts';

const bytes = Uint8Array.from({ length: 700 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 24);
const spans = Array.from({ length: 600 }, (_, length) => [length % 7, (length % 7) + length]);

it('hashes every length as xxhash-wasm does', async () => {
  await prepareHashing();
  const { h32Raw } = await xxhash();
  for (const [start, end] of spans)
    expect(hashWords(viewOf(bytes), start, end)).toBe(h32Raw(bytes.subarray(start, end)));
});

it('copies and compares every length exactly', () => {
  for (const [start, end] of spans) {
    const length = end - start;
    const target = new Uint8Array(length + 8);
    expect(copyWords(viewOf(bytes), start, end, viewOf(target), 3)).toBe(3 + length);
    expect(Buffer.compare(target, Buffer.concat([Buffer.alloc(3), bytes.subarray(start, end), Buffer.alloc(5)]))).toBe(
      0,
    );

    const copy = bytes.slice(start);
    expect(sharedLength(viewOf(copy), viewOf(bytes), start, length)).toBe(length);
    copy[length] ^= 1;
    for (const more of [1, 2, 9]) expect(sharedLength(viewOf(copy), viewOf(bytes), start, length + more)).toBe(length);
  }
});
