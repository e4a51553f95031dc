// The scenarios check each trial themselves: every read is right or DB_VERIFY_BAD, every message names the damaged file
// or its slice, and `open` fails only for files that it must read. These tests check which findings occurred at all.
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempHome } from '../support/fixture.js';

const SEED = 1;
const FOUND = 'verify and a read';

test('damage to any byte of a small store is reported, and no read is wrong', { timeout: 600_000 }, async () => {
  const { trials, bytes, findings } = await runScenario('damaged-bytes.everyByte', [tempHome(), SEED]);
  expect(bytes).toBeGreaterThan(12_000);
  expect(trials).toBeGreaterThan(35_000);
  expect(findings).toEqual({
    'store manifest': ['a newer format', 'open'],
    'slice manifest': ['open'],
    log: ['open'],
    'catalog run': ['open', 'verify', FOUND],
    'shapes run': ['open'],
    'data run': [FOUND],
    spare: ['verify'],
  });
});

test('damage to any block of a larger store is reported, and no read is wrong', { timeout: 600_000 }, async () => {
  const { trials, findings } = await runScenario('damaged-bytes.everyBlock', [tempHome(), SEED]);
  expect(trials).toBeGreaterThan(800);
  expect(findings).toEqual({
    'store manifest': ['open'],
    'slice manifest': ['open'],
    log: ['open'],
    'catalog run': ['open', 'verify', FOUND],
    'shapes run': ['open'],
    'data run': [FOUND],
    spare: ['verify'],
  });
});

test.each([
  ['a block', [1, 2, 6, 7]],
  ['a value outside the blocks', [3, 63, 123, 183]],
])('damage to %s is not carried into a backup, a reslice or a compaction', async (_, keys) => {
  const stopped = ['DB_VERIFY_BAD', FOUND, 'nothing'];
  expect(await runScenario('damaged-bytes.copyDamage', [tempHome(), keys])).toEqual({
    backup: stopped,
    'reslice to 1': stopped,
    'reslice to 3': stopped,
    compaction: stopped,
  });
});
