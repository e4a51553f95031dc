import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { assertRows, assertStock, createStock, item, itemRows, numbers, openStock, rowsOf } from '../support/stock.js';
import { unlistedRunFiles } from '../support/store-files.js';
import { templateStore } from '../support/template-store.js';

const ROWS = itemRows(2000);
const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

test('a store goes from 2 slices to 5 to 3 under reads and writes, and moves only what must move', async () => {
  expect(await runScenario('reslicing.upAndDown', [5000])).toEqual(['slice-0', 'slice-1', 'slice-2']);
});

test.each([3, 1])('transactions, cursors and scans from before a switch to %i go on after it', async (count) => {
  const { env, items, vendors, byVendor } = await openStock(await openForTest(await newStock()));
  const [reader, victim, orphan] = [env.begin(), env.begin(), env.begin()];
  for (const row of itemRows(5, 5000)) await items.put(...row, { txn: reader });
  await items.put(6000, await items.get(1, { txn: victim }), { txn: victim });
  await items.put(6009, item(9), { txn: orphan });
  const [cursor, scan] = [items.cursor(), items.keys()[Symbol.asyncIterator]()];
  await Promise.all([cursor.seek(8), scan.next()]);

  await Promise.all([env.reslice(count), items.put(1, item(2)), vendors.delete('vendor 9')]);

  assertRows(await rowsOf(items, { txn: reader, gte: 1990 }), [...ROWS.slice(1990), ...itemRows(5, 5000)]);
  await refusal('DB_LOCK_DEADLOCK', victim.commit());
  await refusal('DB_LOCK_DEADLOCK', orphan.commit());
  await reader.abort();
  expect(await cursor.next()).toEqual({ key: 9, value: item(9) });
  let scanned = 1;
  for await (const key of scan) expect(key).toBe(scanned++);
  expect([scanned, await byVendor.has('vendor 9')]).toEqual([2000, false]);
  await refusal('DB_FOREIGN_CONFLICT', items.put(9, item(9)));

  const untouched = env.begin();
  for (const row of itemRows(5, 5000)) await items.put(...row, { txn: untouched });
  await env.reslice(2);
  await untouched.commit();
  const kept = ROWS.filter(([key]) => key % 10 !== 9 && key !== 1);
  await assertStock(env, [...kept, [1, item(2)], ...itemRows(5, 5000)]);
});

test('reslices, loads, index builds and close() that are called together all finish', async () => {
  const home = await newStock();
  const { env, items } = await openStock(await open(home));
  await Promise.all([
    env.reslice(3),
    items.load(itemRows(500, 2000)),
    env.reslice(1),
    items.associate('note', { field: 'note' }),
    env.verify().then(({ problems }) => expect(problems).toEqual([])),
  ]);
  await Promise.all([env.reslice(2), env.close()]);
  await assertStock(await openForTest(home, { slices: 2 }), itemRows(2500));
});

test('a progress callback that throws stops the reslice, and leaves the old layout', async () => {
  const env = await openForTest(await newStock());
  const onProgress = ({ done }) => {
    if (done > 1000) throw new Error('stop');
  };
  await expect(env.reslice(3, { onProgress })).rejects.toThrow('stop');
  expect(env.sliceCount).toBe(2);
  await (await env.database('items')).load(itemRows(2000, 0, 50));
  await assertStock(env, itemRows(2000, 0, 50));
});

test.each([
  [3, 'moving', 2],
  [3, 'tidying', 3],
  [1, 'moving', 2],
  [1, 'tidying', 1],
])('a kill on the way to %i slices, while %s, leaves %i', async (count, phase, left) => {
  const home = await newStock();
  await runScenario('reslicing.dieIn', [home, count, phase], { end: 'SIGKILL' });
  for (const readOnly of [true, false]) {
    const env = await openForTest(home, { readOnly, slices: left });
    await assertStock(env, ROWS);
    expect(await (await env.database('items')).count()).toBe(2000);
    await env.close();
  }
});

describe.each([
  ['of a plain database', async () => {}],
  [
    'that were on other slices under an earlier slice callback',
    async (db, keys) => {
      await db.setSliceCallback({ parts: 1 });
      const places = keys.map((key) => db.sliceLookup(key));
      await db.load(keys.map((key) => [key, 'placed otherwise']));
      await Promise.all(keys.map((key) => db.delete(key)));
      await db.setSliceCallback({ parts: 2 });
      expect(keys.map((key) => db.sliceLookup(key))).not.toEqual(places);
    },
  ],
])('keys %s', (_, prepare) => {
  const KEYS = numbers(300).map((n) => [Math.floor(n / 10), n]);
  const rowsWith = (keys, value) => keys.map((key) => [key, value]);
  const isDeleted = ([, n]) => n % 3 === 0;

  async function start(home, slices) {
    const env = await openForTest(home, { slices, durability: 'os' });
    const db = await env.database('d');
    await prepare(db, KEYS);
    await Promise.all(KEYS.map((key) => db.put(key, 'first')));
    return { env, db };
  }

  async function expectRows(db, rows, read) {
    const values = new Map(rows.map(([[, n], value]) => [n, value]));
    expect(await rowsOf(db, read)).toEqual(rows);
    expect(await rowsOf(db, { ...read, reverse: true })).toEqual(rows.toReversed());
    expect(await db.getMany(KEYS, read)).toEqual(KEYS.map(([, n]) => values.get(n)));
    expect(await db.count(read)).toBe(rows.length);
  }

  test.each([
    ['at once', async () => {}],
    ['after a compaction has dropped the tombstones', (env) => env.compact()],
  ])('stay deleted when 3 slices become 2 again %s', async (_, meanwhile) => {
    const home = tempHome();
    const { env, db } = await start(home, 2);
    await env.reslice(3);
    expect(new Set(KEYS.filter(isDeleted).map((key) => db.sliceLookup(key))).size).toBe(3);
    await Promise.all(KEYS.filter(isDeleted).map((key) => db.delete(key)));
    await meanwhile(env);
    await env.reslice(2);

    const kept = rowsWith(KEYS, 'first').filter(([key]) => !isDeleted(key));
    await expectRows(db, kept);
    await env.close();
    await expectRows(await (await openForTest(home)).database('d'), kept);
  });

  test('are read by old snapshots while 3 slices become 2 and then 3', async () => {
    const home = tempHome();
    const { env, db } = await start(home, 3);
    await env.compact();
    const views = [{ snapshot: env.snapshot(), rows: rowsWith(KEYS, 'first') }];
    for (const [count, keys] of [
      [2, KEYS.filter((key) => !isDeleted(key))],
      [3, KEYS.filter(isDeleted)],
    ]) {
      await env.reslice(count);
      await Promise.all(KEYS.map((key) => (keys.includes(key) ? db.put(key, count) : db.delete(key))));
      await env.compact();
      views.push({ snapshot: env.snapshot(), rows: rowsWith(keys, count) });
    }
    // The snapshots are read only now, so that their blocks come from the files and not from the cache.
    for (const { snapshot, rows } of views) {
      await expectRows(db, rows, { snapshot });
      await snapshot.close();
    }
    await env.close();
    expect(unlistedRunFiles(home)).toEqual([]);
    await expectRows(await (await openForTest(home)).database('d'), views[2].rows);
  });
});
