import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { newStore, openForTest, refusal, tempHome } from '../support/fixture.js';
import { createStock, item, itemRows, numbers } from '../support/stock.js';
import { runBytes } from '../support/store-files.js';

const MiB = 2 ** 20;
const withGc = { flags: ['--expose-gc'] };

test('a flood of writes takes bounded memory, log space and run file space', async () => {
  const peaks = await runScenario('resources.flood', [tempHome(), 400], withGc);
  // Two generations of memtables can exist at once, each with its log and each of at most 48 MiB.
  expect(peaks.memory).toBeLessThan(160);
  expect(peaks.logs).toBeLessThan(110);
  expect(peaks.runs).toBeLessThan(5 * 16);
  expect(peaks.logsAfterClose).toBeLessThan(0.1);
});

test('thousands of snapshots and transactions are open at once, each with its own view', async () => {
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

test('an old transaction does not keep all later writes in memory: it still reads, but conflicts at commit', async () => {
  const env = await newStore({ slices: 1, durability: 'os' });
  const [db, blobs] = [await env.database('d'), await env.database('blobs', { value: 'bytes' })];
  const [early, late] = [env.begin(), env.begin()];
  await db.put('early', 1, { txn: early });
  await db.put('late', 1, { txn: late });
  const writeAndFlush = async (mebibytes) => {
    for (const n of numbers(mebibytes)) await blobs.put(0, Buffer.alloc(MiB, n));
    await blobs.load([[1, Buffer.of()]]);
  };
  await writeAndFlush(10);
  await early.commit();
  await writeAndFlush(60);
  expect(await blobs.count({ txn: late })).toBe(0);
  await refusal('DB_LOCK_DEADLOCK', late.commit());
});

test('readers that pin too many versions are refused, and garbage collection frees abandoned ones', async () => {
  const result = await runScenario('resources.abandonReaders', [tempHome()], withGc);
  expect(result).toEqual({ opened: 448, freed: ['ok', 'ok', 'ok', 'ok'] });
});

test('opening and closing leaks no thread, descriptor or mapping', async () => {
  const [first, last] = await runScenario('resources.reopen', [tempHome(), 3], withGc);
  expect(first.mappedFiles).toBe(0);
  expect(last).toEqual(first);
});

describe("a store's runs stop growing", () => {
  const rowsAt = (pass) => numbers(1500).map((n) => [n, item(n + pass, (n + pass) % 60 === 0 ? 20000 : 300)]);

  test.each([
    ['repeated loads', ({ items }, pass) => items.load(rowsAt(pass))],
    ['loads after a truncate', ({ items }, pass) => items.truncate().then(() => items.load(rowsAt(pass)))],
    [
      'refused loads',
      ({ items }, pass) => refusal('DB_FOREIGN_CONFLICT', items.load([...rowsAt(pass), [-1, { vendor: '' }]])),
    ],
    [
      'puts of new keys and deletes of old ones',
      async ({ items, vendors }, pass) => {
        const replace = ([n, value]) => [items.delete(n + (pass - 1) * 1500), items.put(n + pass * 1500, value)];
        await Promise.all(rowsAt(pass).flatMap(replace));
        // A load forces a flush.
        await vendors.load([['vendor 0', {}]]);
      },
    ],
  ])('under %s', async (_, work) => {
    const home = tempHome();
    const stock = await createStock(await openForTest(home, { slices: 1 }), itemRows(10));
    const sizes = [];
    for (const pass of numbers(12)) {
      await work(stock, pass);
      sizes.push(runBytes(home));
    }
    // The compaction after the last repetition may still be running.
    await expect.poll(() => runBytes(home), { timeout: 60_000 }).toBeLessThan(sizes[3] * 1.25);
  });
});

test('input that exceeds a limit is refused, and changes nothing', async () => {
  const env = await newStore({ slices: 1 });
  const [db, blobs] = [await env.database('d'), await env.database('blobs', { value: 'bytes' })];
  const nested = (depth) => numbers(depth).reduce((inner) => [inner], 0);
  const circular = {};
  circular.self = circular;
  // This value expands to 2^60 strings, so the encoder must give up as soon as it passes the size limit.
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
