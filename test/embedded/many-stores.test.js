import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempFolder, tempHome } from '../support/fixture.js';
import { createStock, itemRows } from '../support/stock.js';

test("500 stores are open at once in 2 GiB, and share the pool's threads", async () => {
  const { stores, mebibytes, threads, poolSize } = await runScenario('many-stores.openAtOnce', [tempFolder(), 500]);
  expect([stores, threads]).toEqual([500, poolSize]);
  expect(mebibytes).toBeLessThan(2048);
});

test.each([1, 4])('1,000 databases on %i slices work with 1,024 descriptors', async (slices) => {
  const input = [tempHome(), 1000, slices];
  const files = await runScenario('many-stores.manyDatabases', input, { descriptorLimit: 1024 });
  expect(files.written).toBeGreaterThan(2000);
  // Each database has two records. After compaction it has one file on each slice that holds one of them.
  expect(files.compacted).toBeLessThan(1000 * Math.min(slices, 2) + 10);
});

test('opening a clean store and reading starts no thread', async () => {
  const home = tempHome();
  await (await createStock(await open(home, { slices: 2 }), itemRows(300))).env.close();
  expect(await runScenario('many-stores.readThenWrite', [home])).toEqual({ 'read-only': 0, reading: 0, writing: 2 });
});

test('a thread of the pool that dies fails just the stores with a slice on it, which then open again', async () => {
  expect(await runScenario('many-stores.loseThread', [tempFolder()])).toEqual({
    'on that thread': ['DB_RUNRECOVERY', 'DB_RUNRECOVERY'],
    'on all': ['DB_RUNRECOVERY', 'DB_RUNRECOVERY'],
    'on another': ['ok', 'ok'],
    'on none yet': ['ok', 'ok'],
  });
});
