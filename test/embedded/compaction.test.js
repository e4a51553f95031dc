import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { assertBalanced, createBank, startTransfers } from '../support/bank.js';
import { openForTest, tempHome } from '../support/fixture.js';
import { assertRows, assertStock, createStock, item, itemRows, numbers, openStock, rowsOf } from '../support/stock.js';
import { folderBytes, listedTrees, mostRuns, runBytes, runFilesIn, unlistedRunFiles } from '../support/store-files.js';
import { templateStore } from '../support/template-store.js';

const MiB = 2 ** 20;
const ROWS = numbers(5000).map((n) => [n, item(n, n % 499 === 0 ? 20_000 : 400)]);
const KEPT = ROWS.filter(([n]) => n % 10 === 0);

const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

const deleteNineTenths = ({ items }) => Promise.all(ROWS.map(([n]) => n % 10 !== 0 && items.delete(n)));

/** Polls until an expectation holds, for results of background work. */
const eventually = (look) => expect.poll(look, { timeout: 60_000, interval: 5 });

describe('compact()', () => {
  test.runIf(process.platform === 'linux')('writes bytes in proportion to the number of databases', async () => {
    const written = () => Number(/wchar: (\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
    const bytesToCompact = async (count) => {
      const env = await openForTest(tempHome(), { slices: 1, durability: 'os' });
      const databases = await Promise.all(numbers(count).map((n) => env.database(`d${n}`)));
      await Promise.all(databases.map((db) => db.put(1, 'first')));
      await env.compact();
      await Promise.all(databases.map((db) => db.put(2, 'second')));
      const before = written();
      await env.compact();
      return written() - before;
    };
    expect((await bytesToCompact(1000)) / (await bytesToCompact(125))).toBeLessThan(8 * 1.5);
  });

  test('leaves under a quarter of the folder after nine tenths of the records are deleted', async () => {
    const home = await newStock();
    const full = folderBytes(home);
    const stock = await openStock(await openForTest(home));
    await deleteNineTenths(stock);
    await stock.env.compact();
    expect(folderBytes(home)).toBeLessThan(full / 4);
    expect([mostRuns(home), unlistedRunFiles(home)]).toEqual([1, []]);
    await assertStock(stock.env, KEPT);
  });

  test('lets reads and writes go on', async () => {
    const stock = await openStock(await openForTest(await newStock()));
    const bank = await createBank(stock.env);
    await deleteNineTenths(stock);
    const transfers = startTransfers(bank);
    let isCompacting = true;
    const compacted = stock.env.compact().finally(() => {
      isCompacting = false;
    });
    let reads = 0;
    for (; isCompacting; reads++) {
      await stock.items.put(-1, item(reads));
      assertRows(await rowsOf(stock.items), [[-1, item(reads)], ...KEPT]);
    }
    const acknowledgedMeanwhile = transfers.acknowledged.length;
    await Promise.all([compacted, transfers.stop()]);
    expect(Math.min(reads, acknowledgedMeanwhile)).toBeGreaterThan(2);
    expect(new Set(await assertBalanced(bank))).toEqual(new Set(transfers.acknowledged));
  });

  test('keeps the files of an older snapshot, which go when it closes', async () => {
    const home = await newStock();
    const [full, files] = [folderBytes(home), runFilesIn(home)];
    const stock = await openStock(await openForTest(home, { cacheSize: 0 }));
    const snapshot = stock.env.snapshot();
    await deleteNineTenths(stock);
    await stock.env.compact();
    expect(runFilesIn(home)).toEqual(expect.arrayContaining(files));
    assertRows(await rowsOf(stock.items, { snapshot }), ROWS);
    expect(await stock.byVendor.getAll('vendor 3', { snapshot })).toHaveLength(500);

    await snapshot.close();
    await eventually(() => unlistedRunFiles(home)).toEqual([]);
    expect(folderBytes(home)).toBeLessThan(full / 4);
    await assertStock(stock.env, KEPT);
  });
});

describe('background compaction', () => {
  test('returns the space of a few large deletes by itself, while light writes go on', async () => {
    const home = tempHome();
    const db = await (await openForTest(home, { slices: 2, durability: 'os' })).database('d');
    for (const n of numbers(100)) await db.put(n, Buffer.alloc(MiB, n));
    for (const n of numbers(98)) await db.delete(n);
    let light = 0;
    // Less than 8 MiB is not worth a flush.
    await eventually(() => db.put('light', light++).then(() => folderBytes(home))).toBeLessThan((2 + 8 + 1) * MiB);
    expect(await db.get(99)).toEqual(Buffer.alloc(MiB, 99));
  });

  test('shrinks the logs after a burst of writes', async () => {
    const home = tempHome();
    const db = await (await openForTest(home, { slices: 2, durability: 'os' })).database('d');
    for (const n of numbers(26)) await db.put(n, Buffer.alloc(MiB, n));
    await eventually(() => folderBytes(home)).toBeLessThan(27 * MiB);
  });

  test('does not flush early for light writes that free little', async () => {
    const home = await newStock();
    const { items } = await openStock(await openForTest(home));
    await items.put(...ROWS[0]);
    const before = runFilesIn(home);
    for (const row of ROWS.slice(0, 25)) await Promise.all([items.put(...row), sleep(100)]);
    expect(runFilesIn(home)).toEqual(before);
  });

  test('size and runs stay bounded under overwrites while the store stays open', async () => {
    const home = tempHome();
    const env = await openForTest(home, { slices: 1, durability: 'os' });
    const [blobs, ticks] = [await env.database('blobs', { value: 'bytes' }), await env.database('ticks')];
    const blobOf = (n) => Buffer.alloc(MiB / 128, n);
    const peaks = { bytes: 0, runs: 0 };
    for (const pass of numbers(60)) {
      // Overwrite an eighth of the 2 MiB. The load forces a flush, which would otherwise take 24 MiB of writes.
      await Promise.all(numbers(32, pass * 32).map((n) => blobs.put(n % 256, blobOf(n % 251))));
      await ticks.load([[0, pass]]);
      peaks.bytes = Math.max(peaks.bytes, runBytes(home));
      peaks.runs = Math.max(peaks.runs, mostRuns(home));
    }
    expect(peaks.bytes).toBeLessThan(4 * 2 * MiB);
    expect(peaks.runs).toBeLessThanOrEqual(12);
    for (const n of numbers(256, 60 * 32 - 256)) expect(blobOf(n % 251).equals(await blobs.get(n % 256))).toBe(true);
  });

  test.each([
    ['a few records', 5],
    ['a tenth of the records', 100],
  ])('size and runs stay bounded over many short sessions that each overwrite %s', async (_, count) => {
    const home = tempHome();
    const model = new Map(itemRows(1000, 0, 300));
    await (await createStock(await open(home, { slices: 2 }), [...model])).env.close();
    const full = folderBytes(home);
    for (const pass of numbers(30)) {
      const env = await open(home, { durability: 'os' });
      const items = await env.database('items');
      const rows = numbers(count, pass * count).map((n) => [(n * 7) % 1000, item(n + 1000, 300)]);
      await Promise.all(rows.map((row) => items.put(...row)));
      await env.close();
      for (const row of rows) model.set(...row);
      expect(folderBytes(home)).toBeLessThan(full * 2);
      expect(mostRuns(home)).toBeLessThanOrEqual(8);
    }
    await assertStock(await openForTest(home), model);
  });

  test('scans that keep skipping tombstones trigger a compaction', async () => {
    const home = tempHome();
    const first = await open(home, { slices: 1 });
    const filled = await first.database('d');
    await filled.load(numbers(5000).map((n) => [n, 'x'.repeat(n % 4 === 1 ? 1 : 100)]));
    // The deleted records are so small that the compaction policy does not merge the runs to reclaim their space.
    await Promise.all(numbers(1250).map((n) => filled.delete(n * 4 + 1)));
    await first.close();
    const entriesByRun = () =>
      listedTrees(home)
        .find(({ records }) => records === 3750)
        .runs.map(({ files }) => files[0].entries);
    expect(entriesByRun()).toEqual([1250, 5000]);

    const db = await (await openForTest(home)).database('d');
    const kept = numbers(5000).filter((n) => n % 4 !== 1);
    await eventually(async () => {
      expect((await db.keys().toArray()).join()).toBe(kept.join());
      return entriesByRun();
    }).toEqual([3750]);
    expect(await db.keys().toArray()).toEqual(kept);
  });

  test.each([
    ['a truncate', ({ items }) => items.truncate()],
    ['a removed database', ({ env }) => env.removeDatabase('items')],
  ])('%s gives its space back', async (_, remove) => {
    const home = await newStock();
    const full = folderBytes(home);
    await remove(await openStock(await openForTest(home)));
    await eventually(() => runBytes(home)).toBeLessThan(full / 100);
    expect(folderBytes(home)).toBeLessThan(full / 10);
  });
});
