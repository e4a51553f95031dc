import { beforeAll, expect, it } from 'vitest';
import { prepareHashing } from './hash.ts';
import { BUCKETS, bucketOf, sliceTable } from './placement.ts';
import { encodeTuple } from './tuple.ts';

beforeAll(prepareHashing);

const bucket = (part) => bucketOf(encodeTuple(part));

// These values must never change, because stored data depends on them. docs/format.md lists them too.
it.each([
  ['Acme', 31208, [0, 2, 6]],
  ['c7', 29736, [0, 2, 8]],
  [1, 21572, [0, 3, 12]],
  [['c7', 12], 61129, [1, 3, 13]],
  [null, 36527, [1, 1, 1]],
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
  for (const count of [2, 3, 8, 64, 256]) {
    const [before, after] = [sliceTable(count - 1), sliceTable(count)];
    expect(after.filter((slice, i) => slice !== before[i] && slice !== count - 1)).toHaveLength(0);
    const bucketCounts = new Array(count).fill(0);
    for (const slice of after) bucketCounts[slice]++;
    expect(Math.min(...bucketCounts)).toBe(Math.floor(BUCKETS / count));
    expect(Math.max(...bucketCounts)).toBe(Math.ceil(BUCKETS / count));
  }
});
