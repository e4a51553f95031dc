import { prepareHashing } from '@slicedb/encoding';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { encodeHeader, findRecords } from './log-record.ts';

beforeAll(prepareHashing);

const SEED = 99;
const record = fc.record({
  epoch: fc.constant(3),
  group: fc.maxSafeNat(),
  durableGroup: fc.maxSafeNat(),
  participants: fc.uniqueArray(fc.nat(255)).map((slices) => slices.sort((a, b) => a - b)),
  writes: fc.uint8Array({ maxLength: 60 }).map((bytes) => Buffer.from(bytes)),
});

function writeLog(records) {
  let log = Buffer.alloc(0);
  const ends = records.map((made) => {
    log = Buffer.concat([log, encodeHeader(made, SEED, log.length), made.writes]);
    return log.length;
  });
  return { log, ends };
}

it('finds exactly the records that damage and truncation have spared', () => {
  const flips = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(record, { minLength: 1 }), flips, fc.nat(100), (records, changes, cut) => {
      const { log, ends } = writeLog(records);
      const harmed = Buffer.from(log.subarray(0, Math.max(1, log.length - cut)));
      for (const [at, mask] of changes) harmed[at % harmed.length] ^= mask;
      const part = (bytes, i) => bytes.subarray(ends[i - 1] ?? 0, ends[i]);
      expect(findRecords(harmed, SEED, 3)).toEqual(records.filter((_, i) => part(harmed, i).equals(part(log, i))));
    }),
    { seed: 26, numRuns: 1000 },
  );
});

it('takes no record from another epoch, log or place', () => {
  const [made] = fc.sample(record, { seed: 27, numRuns: 1 });
  const { log } = writeLog([made]);
  expect(findRecords(log, SEED, 3)).toEqual([made]);
  expect(findRecords(log, SEED, 4)).toEqual([]);
  expect(findRecords(log, SEED + 1, 3)).toEqual([]);
  expect(findRecords(Buffer.concat([Buffer.alloc(1), log]), SEED, 3)).toEqual([]);
});
