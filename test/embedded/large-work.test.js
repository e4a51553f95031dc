import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempHome } from '../support/fixture.js';

test('a parent of 300,000 children is deleted in a heap of 128 MiB', async () => {
  const result = await runScenario('large-work.cascade', [tempHome(), 300_000], {
    flags: ['--max-old-space-size=128'],
  });
  expect(result).toEqual({ before: 300_000, after: 0, verified: true });
});

test('a snapshot keeps only what it can see', async () => {
  const { seen, each } = await runScenario('large-work.oldSnapshots', [tempHome(), 6], { flags: ['--expose-gc'] });
  expect(seen).toBe('012345');
  // Each snapshot can see only 1 MiB of the 15 MiB that were written just before it.
  expect(each).toBeLessThan(4);
});

test('a load of 32 values of 16 MiB takes its budget and a few values on each thread', async () => {
  const { growth, isWhole } = await runScenario('large-work.loadLargeValues', [tempHome(), 32]);
  expect(isWhole).toBe(true);
  expect(growth).toBeLessThan(16 + 3 * 5 * 16);
});

test('large values that are not flushed yet can be scanned', async () => {
  expect(await runScenario('large-work.scanLargeValues', [tempHome()])).toEqual({ outside: ['plain'], inside: 22 });
});

test("a transaction's finished scans keep none of its overwritten values", async () => {
  expect(await runScenario('large-work.overwriteAndScan', [tempHome()], { flags: ['--expose-gc'] })).toBeLessThan(100);
});
