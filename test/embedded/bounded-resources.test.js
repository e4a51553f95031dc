import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { newStore, openForTest, refusal, tempHome } from '../support/fixture.js';
import { createStock, item, itemRows, numbers } from '../support/stock.js';
import { runBytes } from '../support/store-files.js';

const MiB = 2 ** 20;
const withGc = { flags: ['--expose-gc'] };

test('a flood of writes takes bounded memory, logs and table space', async () => {
  const peaks = await runScenario('resources.flood', [tempHome(), 400], withGc);
  // Two generations of at most 48 MiB each, in memory and in the logs.
  expect(peaks.memory).toBeLessThan(160);
  expect(peaks.logs).toBeLessThan(110);
  expect(peaks.table).toBeLessThan(5 * 16);
  expect(peaks.logsAfterClose).toBeLessThan(0.1);
});

test('thousands of snapshots and transactions are open at once, each at its own moment', async () => {
  const env = await newStore({ durability: 'os' });
  const db = await env.database('d');
  const readers = [];
  for (const n of numbers(300)) {
    await (n % 50 === 0 ? db.load([['n', n]]) : db.put('n', n));
    for (const i of numbers(10)) {
      const txn = env.begin();
      await db.put([n, i], await db.get('fixed', { txn }).then(() => n), { txn });
      readers.push({ n, txn, snapshot: env.snapshot() });
    }
  }
  const seen = readers.map(({ txn, snapshot }) => [db.getSync('n', { snapshot }), db.getSync('n', { txn })]);
  expect(seen).toEqual(readers.map(({ n }) => [n, n]));
  const endings = await Promise.allSettled(
    readers.map(({ txn, snapshot }) => snapshot.close().then(() => txn.commit())),
  );
  expect(endings.map(({ reason }) => reason?.code)).toEqual(
    readers.map(({ n }) => (n < 299 ? 'DB_LOCK_DEADLOCK' : undefined)),
  );

  const writers = numbers(5000).map(() => env.begin());
  await Promise.all(writers.map((txn, n) => db.put(n, n, { txn })));
  await Promise.all(writers.map((txn) => txn.commit()));
  expect(await db.count()).toBe(5011);
});

test('an old transaction does not keep all later writes in memory: it still reads, but must run again', async () => {
  const env = await newStore({ slices: 1, durability: 'os' });
  const [db, blobs] = [await env.database('d'), await env.database('blobs', { value: 'bytes' })];
  const [early, late] = [env.begin(), env.begin()];
  await db.put('early', 1, { txn: early });
  await db.put('late', 1, { txn: late });
  const writeAndCheckpoint = async (mebibytes) => {
    for (const n of numbers(mebibytes)) await blobs.put(0, Buffer.alloc(MiB, n));
    await blobs.load([[1, Buffer.of()]]);
  };
  await writeAndCheckpoint(10);
  await early.commit();
  await writeAndCheckpoint(60);
  expect(await blobs.count({ txn: late })).toBe(0);
  await refusal('DB_LOCK_DEADLOCK', late.commit());
});

test('readers from too many checkpoints are refused clearly, and abandoned ones give their place back', async () => {
  const result = await runScenario('resources.abandonReaders', [tempHome()], withGc);
  expect(result).toEqual({ opened: 448, freed: ['ok', 'ok', 'ok', 'ok'] });
});

test('opening and closing leaks no thread, descriptor or mapping', async () => {
  const [first, last] = await runScenario('resources.reopen', [tempHome(), 3], withGc);
  expect(first.mappedFiles).toBe(0);
  expect(last).toEqual(first);
});

describe("a store's runs stop growing", () => {
  const rowsAt = (round) => numbers(1500).map((n) => [n, item(n + round, (n + round) % 60 === 0 ? 20000 : 300)]);

  test.each([
    ['repeated loads', ({ items }, round) => items.load(rowsAt(round))],
    ['loads after a truncate', ({ items }, round) => items.truncate().then(() => items.load(rowsAt(round)))],
    [
      'refused loads',
      ({ items }, round) => refusal('DB_FOREIGN_CONFLICT', items.load([...rowsAt(round), [-1, { vendor: '' }]])),
    ],
    [
      'puts of new keys and deletes of old ones',
      async ({ items, vendors }, round) => {
        const replace = ([n, value]) => [items.delete(n + (round - 1) * 1500), items.put(n + round * 1500, value)];
        await Promise.all(rowsAt(round).flatMap(replace));
        // A load begins with a checkpoint.
        await vendors.load([['vendor 0', {}]]);
      },
    ],
  ])('under %s', async (_, work) => {
    const home = tempHome();
    const stock = await createStock(await openForTest(home, { slices: 1 }), itemRows(10));
    const sizes = [];
    for (const round of numbers(12)) {
      await work(stock, round);
      sizes.push(runBytes(home));
    }
    // The last round's merge may still be under way.
    await expect.poll(() => runBytes(home), { timeout: 60_000 }).toBeLessThan(sizes[3] * 1.25);
  });
});

test('what is past a limit is refused, and changes nothing', async () => {
  const env = await newStore({ slices: 1 });
  const [db, blobs] = [await env.database('d'), await env.database('blobs', { value: 'bytes' })];
  const nested = (depth) => numbers(depth).reduce((inner) => [inner], 0);
  const circular = {};
  circular.self = circular;
  // Encoding these whole would take longer than anyone can wait.
  const doubling = numbers(60).reduce((inner) => [inner, inner], 'x'.repeat(MiB / 2));
  const huge = Buffer.alloc(257 * MiB);

  for (const key of ['k'.repeat(MiB + 1), huge, nested(101), nested(100000), doubling])
    await refusal('EINVAL', db.put(key, 0));
  for (const value of [huge, nested(101), nested(100000), circular, doubling])
    await refusal('EINVAL', db.put(0, value));
  await refusal('EINVAL', blobs.put(0, huge));
  await refusal('EINVAL', blobs.put(0, Buffer.of(1), { partial: { offset: 2 ** 40, length: 0 } }));
  await refusal('EINVAL', db.load([[0, huge]]));
  await refusal('EINVAL', env.database('n'.repeat(256)));
  for (const count of [0, 257, 1.5, 1e9]) await refusal('EINVAL', env.reslice(count));
  expect([await db.count(), await blobs.count(), await env.databaseNames()]).toEqual([0, 0, ['blobs', 'd']]);

  await db.put(nested(100), nested(100));
  expect(await db.get(nested(100))).toEqual(nested(100));
});
