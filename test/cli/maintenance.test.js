import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { shop, workspace } from '../support/command-line.js';
import { openForTest } from '../support/fixture.js';
import { assertStock, createStock, itemRows } from '../support/stock.js';
import { folderBytes, mostRuns } from '../support/store-files.js';

test.each([
  ['backup shop other', 'other', 2],
  ['copy shop other --slices 3', 'other', 3],
  ['reslice shop 5', 'shop', 5],
])('%s keeps records, indexes and rules', async (line, home, slices) => {
  const { ok, json } = await shop();
  const records = await json('scan shop items --follow');
  await ok(line);
  expect(await json(`scan ${home} items --follow`)).toEqual(records);
  expect((await json(`stat ${home} --json`))[0].slices).toHaveLength(slices);
  await ok(`delete ${home} vendors Acme`);
  expect(await json(`find ${home} items name 'Zulu Nut' --count`)).toEqual([1]);
  await ok(`verify ${home}`);
});

test('backup and copy overwrite nothing', async () => {
  const { ok, fails, json } = await shop();
  await ok('put other d k 1');
  for (const command of ['backup', 'copy']) await fails(`${command} shop other`, 1, /other/);
  expect(await json('get other d k')).toEqual([1]);
});

test('verify exits with 1 for a changed byte', async () => {
  const { run, path } = await shop();
  const files = readdirSync(path('shop'), { recursive: true }).map((name) => path(`shop/${name}`));
  for (const file of files.filter((name) => statSync(name).isFile())) {
    const content = readFileSync(file, 'latin1');
    if (content.includes('Duluth')) writeFileSync(file, content.replaceAll('Duluth', 'Dulath'), 'latin1');
  }
  expect(await run('verify shop')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/slice-\d.\d+\.run is damaged: .*wrong checksum/),
  });
});

test('compact reports the size that it leaves, without the space that open logs preallocate', async () => {
  const { ok, path } = await shop();
  const { stderr } = await ok('compact shop');
  expect(stderr).toContain(` to ${(folderBytes(path('shop')) / 1000).toFixed(1)} kB.`);
});

test('compact gives back the space of deleted records, and says how much', async () => {
  const { ok, path } = workspace();
  const [home, rows] = [path('stock'), itemRows(2000, 0, 500)];
  await (await createStock(await open(home, { slices: 2 }), rows)).env.close();
  const full = folderBytes(home);

  // Closing the store compacts a tree only if most of it is deleted. This command deletes just a tenth.
  await ok(`delete stock vendors 'vendor 9'`);
  expect(folderBytes(home)).toBeGreaterThan(full);
  expect((await ok('compact stock')).stderr).toMatch(/Compacted from 1[\d.]+ \w+ to [\d.]+ \w+/);
  expect(folderBytes(home)).toBeLessThan(full * 0.95);

  const env = await open(home);
  const vendors = await env.database('vendors');
  await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((n) => vendors.delete(`vendor ${n}`)));
  await env.close();
  await ok('compact stock');
  expect(folderBytes(home)).toBeLessThan(full / 4);
  expect(mostRuns(home)).toBe(1);
  const kept = rows.filter(([n]) => n % 10 === 0);
  await assertStock(await openForTest(home, { readOnly: true }), kept);
});
