import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest, refusal } from '../support/fixture.js';
import { assertRows, assertStock, createStock, item, itemRows, openStock, rowsOf } from '../support/stock.js';
import { templateStore } from '../support/template-store.js';

const ROWS = itemRows(2000);
const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

test('a store goes from 2 slices to 5 to 3 under reads and writes, and moves only what must move', async () => {
  expect(await runScenario('reslicing.upAndDown', [5000])).toEqual(['slice-0', 'slice-1', 'slice-2']);
});

test.each([3, 1])('transactions, cursors and scans from before a switch to %i go on after it', async (count) => {
  const { env, items, vendors, byVendor } = await openStock(await openForTest(await newStock()));
  const [reader, loser, orphan] = [env.begin(), env.begin(), env.begin()];
  for (const row of itemRows(5, 5000)) await items.put(...row, { txn: reader });
  await items.put(6000, await items.get(1, { txn: loser }), { txn: loser });
  await items.put(6009, item(9), { txn: orphan });
  const [cursor, scan] = [items.cursor(), items.keys()[Symbol.asyncIterator]()];
  await Promise.all([cursor.seek(8), scan.next()]);

  await Promise.all([env.reslice(count), items.put(1, item(2)), vendors.delete('vendor 9')]);

  assertRows(await rowsOf(items, { txn: reader, gte: 1990 }), [...ROWS.slice(1990), ...itemRows(5, 5000)]);
  await refusal('DB_LOCK_DEADLOCK', loser.commit());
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
