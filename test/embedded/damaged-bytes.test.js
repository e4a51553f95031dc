// The scenarios check that each read is right or DB_VERIFY_BAD, and that the opening or verify reports each harm.
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempHome } from '../support/fixture.js';

const SEED = 1;
const REFUSED = 'open: DB_VERIFY_BAD';
const FOUND = 'verify and a read';

function expectNoticed({ run, 'slicedb.json': manifest, ...others }) {
  expect(others).toEqual({ runs: [REFUSED], log: [REFUSED] });
  // A larger digit for its format makes it a newer store's.
  expect(manifest.filter((finding) => finding !== 'open: DB_VERSION_MISMATCH')).toEqual([REFUSED]);
  expect(run).toContain(FOUND);
  expect([REFUSED, 'verify', FOUND]).toEqual(expect.arrayContaining(run));
}

test('whatever byte of a small store is changed, it is reported, and no read is wrong', async () => {
  const { trials, bytes, findings } = await runScenario('damaged-bytes.everyByte', [tempHome(), SEED]);
  expect(trials).toBe(bytes);
  expectNoticed(findings);
});

test('whatever block of a larger store is changed, zeroed or swapped, it is reported, and no read is wrong', async () => {
  const { trials, findings } = await runScenario('damaged-bytes.everyBlock', [tempHome(), SEED]);
  expect(trials).toBeGreaterThan(200);
  expectNoticed(findings);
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
