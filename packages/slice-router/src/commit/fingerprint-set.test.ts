import { expect, test } from 'vitest';
import { FingerprintSet } from './fingerprint-set.ts';

test('has every key that was added as it grows, and none of their neighbours or of another tree', () => {
  const set = new FingerprintSet();
  const keys = Array.from({ length: 100_000 }, (_, i) => `key ${i}`);
  const even = keys.filter((_, i) => i % 2 === 0);
  for (const key of [...even, ...even]) set.add(2, key);
  expect(keys.filter((key) => set.has(2, key))).toEqual(even);
  expect(keys.filter((key) => set.has(4, key))).toEqual([]);
  expect(set.bytes).toBeLessThanOrEqual(32 * even.length);
});
