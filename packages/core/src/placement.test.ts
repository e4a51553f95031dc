import { beforeAll, expect, it } from 'vitest';
import { prepareHashing } from './encoding/hash.ts';
import { encodeTuple } from './encoding/tuple.ts';
import { BUCKETS, bucketOf, sliceTable } from './placement.ts';

beforeAll(prepareHashing);

const bucket = (part) => bucketOf(encodeTuple(part));

// Stored data depends on these. They are also in docs/format.md.
it.each([
  ['Acme', 31208, [1, 1, 11]],
  ['c7', 29736, [0, 4, 9]],
  [1, 21572, [1, 1, 7]],
  [['c7', 12], 61129, [1, 1, 5]],
  [null, 36527, [1, 1, 6]],
])('places %o in bucket %i', (part, expected, slices) => {
  expect(bucket(part)).toBe(expected);
  expect([2, 5, 16].map((count) => sliceTable(count)[expected])).toEqual(slices);
});

it('puts empty parts on slice 0, and a one-element array with its element', () => {
  expect(['', [], new Uint8Array(), [''], [[]]].map(bucket)).toEqual([0, 0, 0, 0, 0]);
  expect(sliceTable(256)[0]).toBe(0);
  expect(bucket([['c7']])).toBe(bucket('c7'));
  expect(bucket(['x'.repeat(5000)])).toBe(bucket('x'.repeat(5000)));
});

it('spreads buckets evenly, and moves them only to a new slice', () => {
  for (const count of [2, 3, 8, 64]) {
    const [before, after] = [sliceTable(count - 1), sliceTable(count)];
    expect(after.filter((slice, i) => slice !== before[i] && slice !== count - 1)).toHaveLength(0);
    for (let slice = 0; slice < count; slice++) {
      expect(Math.abs((after.filter((owner) => owner === slice).length * count) / BUCKETS - 1)).toBeLessThan(0.1);
    }
  }
});
