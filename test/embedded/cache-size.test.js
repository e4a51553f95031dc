import fs from 'node:fs';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { assertRows, assertStock, createStock, item, itemRows, numbers, openStock } from '../support/stock.js';
import { mostRuns } from '../support/store-files.js';
import { templateStore } from '../support/template-store.js';

const MiB = 2 ** 20;
const COUNT = 1500;

/** Returns the final value of item `n`. Some values fill a block, and some are large enough to be stored outside it. */
const latest = (n) => item(n + (n % 5 === 0 ? 1 : 0), [6000, 20_000][n % 100] ?? 200);
const ROWS = numbers(COUNT).map((n) => [n, latest(n)]);

const newStock = templateStore(async (home) => {
  const older = ROWS.map(([n, value]) => [n, n % 5 === 0 ? item(n) : value]);
  const { env, items } = await createStock(await open(home, { slices: 2 }), [...older, ...itemRows(50, COUNT)]);
  await items.load(ROWS.filter(([n]) => n % 5 === 0));
  await Promise.all(numbers(50, COUNT).map((n) => items.delete(n)));
  await env.close();
  expect(mostRuns(home)).toBe(3);
});

test('a cacheSize that is no whole number of bytes is EINVAL, and creates nothing', async () => {
  const home = tempHome();
  for (const cacheSize of [-1, 0.5, Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53, '1024', 1024n, null, true, {}]) {
    expect((await refusal('EINVAL', open(home, { cacheSize }))).message).toContain('cacheSize');
  }
  expect(fs.existsSync(home)).toBe(false);
});

test.each([0, 1, 5000, 70_000, 2 ** 40])('interleaved reads are right with a cache of %i bytes', async (cacheSize) => {
  const { env, items, byName } = await openStock(await openForTest(await newStock(), { cacheSize }));
  const byNames = ROWS.toSorted(([a, one], [b, other]) =>
    one.name === other.name ? a - b : one.name < other.name ? -1 : 1,
  );
  const scans = [
    [items.values(), ROWS],
    [items.values({ reverse: true }), ROWS.toReversed()],
    [byName.values(), byNames],
  ].map(([scan, rows]) => ({ scan: scan[Symbol.asyncIterator](), rows, seen: [] }));
  const [cursor, stepped, got] = [items.cursor(), [], []];
  const scattered = (n) => (n * 611) % COUNT;
  for (const n of numbers(COUNT)) {
    for (const { scan, seen } of scans) seen.push((await scan.next()).value);
    stepped.push((await cursor.next()).value);
    got.push(items.getSync(scattered(n)));
  }
  await cursor.close();

  const expectValues = (seen, rows) =>
    assertRows(
      seen.map((value, n) => [n, value]),
      rows.map(([, value], n) => [n, value]),
    );
  for (const { scan, seen, rows } of scans) {
    expect((await scan.next()).done).toBe(true);
    expectValues(seen, rows);
  }
  expectValues(stepped, ROWS);
  expectValues(
    got,
    numbers(COUNT).map((n) => ROWS[scattered(n)]),
  );
  await env.compact();
  await assertStock(env, ROWS);
});

test("a scan goes on while other stores come and go, and change the size of the thread's cache", async () => {
  const { items } = await openStock(await openForTest(await newStock(), { cacheSize: 5000 }));
  const [other, seen] = [await newStock(), []];
  for await (const { key, value } of items.entries()) {
    seen.push([key, value]);
    if (key % 250 !== 0) continue;
    const env = await open(other, { readOnly: true, cacheSize: key * 1000 });
    expect(await (await env.database('items')).get(key)).toEqual(value);
    await env.close();
  }
  assertRows(seen, ROWS);
});

test('memory stays bounded with 24 times as much data as cache', async () => {
  const home = tempHome();
  const env = await open(home, { slices: 2, durability: 'os' });
  const blobs = await env.database('blobs', { value: 'bytes' });
  await blobs.load(numbers(48 * 1024).map((n) => [n, Buffer.alloc(2048, n)]));
  await env.close();
  // Keep V8's young generation small. Otherwise it would grow by more than the size of the cache.
  const flags = ['--expose-gc', '--max-semi-space-size=1'];
  const growth = (cacheSize) => runScenario('resources.readAll', [home, cacheSize], { flags });
  expect(await growth(4 * MiB)).toBeLessThan(40);
  // The control: with a cache that holds all the data, the same measurement must show the growth.
  expect(await growth(256 * MiB)).toBeGreaterThan(90);
});
