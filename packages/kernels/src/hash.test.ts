import fc from 'fast-check';
import { expect, test } from 'vitest';
import xxhash from 'xxhash-wasm';
import { Kernel } from './kernel.ts';

const { h32Raw, h64Raw } = await xxhash();
const kernel = new Kernel();

function hashOf(bytes: Uint8Array, start: number, length: number, seed: number): number {
  const address = kernel.allocateFor(bytes);
  const hash = kernel.exports.hash(address + start, length, seed) >>> 0;
  kernel.exports.release(address);
  return hash;
}

test('the hash is XXH32 for every short length, at every alignment', () => {
  const bytes = Uint8Array.from({ length: 320 }, (_, i) => i * 167 + 13);
  const cases = Array.from({ length: 300 * 16 }, (_, i) => ({ start: i % 16, length: i >> 4 }));
  expect(cases.map(({ start, length }) => hashOf(bytes, start, length, 0))).toEqual(
    cases.map(({ start, length }) => h32Raw(bytes.subarray(start, start + length), 0)),
  );
});

test('the checksum is the low half of XXH64, for every short length and any seed', () => {
  const bytes = Uint8Array.from({ length: 320 }, (_, i) => i * 167 + 13);
  const address = kernel.allocateFor(bytes);
  const cases = Array.from({ length: 300 * 8 }, (_, i) => ({
    start: i % 8,
    length: i >> 3,
    seed: (i * 0x9e3779b1) >>> 0,
  }));
  expect(
    cases.map(({ start, length, seed }) => kernel.exports.checksumOf(address + start, length, seed) >>> 0),
  ).toEqual(
    cases.map(({ start, length, seed }) =>
      Number(h64Raw(bytes.subarray(start, start + length), BigInt(seed)) & 0xffff_ffffn),
    ),
  );
  kernel.exports.release(address);
});

test('the hash is XXH32 for any bytes and seed', () => {
  const long = fc.tuple(fc.uint8Array({ minLength: 1 }), fc.nat(2 ** 21)).map(([fill, n]) => Buffer.alloc(n, fill));
  const inputs = fc.oneof({ weight: 20, arbitrary: fc.uint8Array({ maxLength: 200, size: 'max' }) }, long);
  const property = fc.property(inputs, fc.integer({ min: 0, max: 2 ** 32 - 1 }), (bytes, seed) => {
    expect(hashOf(bytes, 0, bytes.length, seed)).toBe(h32Raw(bytes, seed));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
