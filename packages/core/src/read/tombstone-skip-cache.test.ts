import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rangeAfter, TombstoneSkipCache } from './tombstone-skip-cache.ts';

const KEYS = [...'abcdefghijklmnop'];
const keys = fc.constantFrom(...KEYS);
const ranges = fc.tuple(keys, keys).map((pair) => ({ gte: pair.sort()[0], lt: pair[1] }));
const steps = fc.oneof(
  fc.record({ put: keys }),
  fc.record({ remove: keys }),
  fc.record({ notice: ranges, weight: fc.nat(50) }),
);

function stretches(skipCache, range, reverse, seq) {
  const found = [];
  for (
    let rest = range, next = skipCache.firstRangeToScan(rest, reverse, seq);
    next;
    next = skipCache.firstRangeToScan(rest, reverse, seq)
  ) {
    found.push(next);
    rest = rangeAfter(rest, next, reverse);
  }
  return found;
}

const within = (list, { gte, lt }) => list.filter((key) => key >= gte && key < lt);

test('a reader at any sequence number misses no live key, in either direction', () => {
  let spared = 0;
  const property = fc.property(fc.array(steps, { maxLength: 40, size: 'max' }), ranges, (list, range) => {
    const skipCache = new TombstoneSkipCache();
    const moments = [['c', 'j']];
    for (const { put, remove, notice, weight } of list) {
      const live = moments.at(-1);
      if (put) skipCache.recordPut(put);
      if (!notice) moments.push(KEYS.filter((key) => key === put || (key !== remove && live.includes(key))));
      else if (within(live, notice).length === 0) skipCache.addDeadRange(notice, weight, moments.length - 1);
    }
    for (const [seq, live] of moments.entries()) {
      const read = (list, reverse) =>
        stretches(skipCache, range, reverse, seq).flatMap((part) =>
          reverse ? within(list, part).reverse() : within(list, part),
        );
      expect(read(live, false)).toEqual(within(live, range));
      expect(read(live, true)).toEqual(within(live, range).reverse());
      spared += within(KEYS, range).length - read(KEYS, false).length;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(spared).toBeGreaterThan(500);
});
