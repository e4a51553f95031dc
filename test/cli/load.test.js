import { mkdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { SHOP_FILES, shop, workspace } from '../support/command-line.js';
import { unlistedRunFiles } from '../support/store-files.js';

test('loads parents and children, finds, cascades and verifies', async () => {
  const { ok, json } = workspace(SHOP_FILES);
  await ok('load shop vendors vendors.csv --key name --slices 4');
  await ok('load shop items items.csv --key sku --index name --foreign vendor=vendors:cascade');
  expect(await json("find shop items name 'Zulu Nut' --follow")).toEqual([
    {
      key: 'A-1',
      value: { sku: 'A-1', name: 'Zulu Nut', price: 1.2, vendor: 'Acme' },
      parents: { vendor: { name: 'Acme', city: 'Duluth', zip: '01234' } },
    },
    {
      key: 'B-1',
      value: { sku: 'B-1', name: 'Zulu Nut', price: 1.25, vendor: 'Bolt & Co' },
      parents: { vendor: { name: 'Bolt & Co', city: 'Köln', zip: '50667' } },
    },
  ]);
  expect((await ok('delete shop vendors Acme')).stderr).toBe(
    "Deleted 1 record from 'vendors' and 2 records from 'items'.\n",
  );
  expect(await json('scan shop items --count')).toEqual([2]);
  expect((await ok('verify shop')).stdout).toBe('ok\n');
});

test('reads gzip from standard input, and says what it found and replaced', async () => {
  const { ok, json } = workspace();
  const { stdout, stderr } = await ok('load s d - --key id --index name', { input: gzipSync('ID;Name\n1;a\n1;b\n') });
  expect(stdout).toBe('');
  expect(stderr).toMatch(/delimiter ';'.*Loaded 2 rows into 'd'.*1 row replaced an earlier one/s);
  expect(await json('find s d name b')).toEqual([{ key: '1', value: { id: '1', name: 'b' } }]);
  expect((await ok('load s d - --quiet', { input: 'id,name\n2,c\n' })).stderr).toBe('');
});

test('an unknown parent refuses the whole file, unless --rejects is given', async () => {
  const { ok, fails, json, read } = await shop({
    'more.csv': 'sku,name,price,vendor\nC-1,Pear,1,Acme\nC-2,Plum,1,Nobody\n',
  });
  await fails('load shop items more.csv', 1, /more\.csv, line 3: .*'Nobody'.*\nNothing was stored. --rejects/);
  expect(await json('scan shop items --count')).toEqual([4]);
  expect((await ok('load shop items more.csv --rejects bad.jsonl -q')).stderr).toMatch('1 row rejected');
  expect(JSON.parse(read('bad.jsonl'))).toMatchObject({ line: 3, row: 'C-2,Plum,1,Nobody' });
  expect(await json('scan shop items --count')).toEqual([5]);
});

test('a failed first load leaves no store, and spares what was in its folder', async () => {
  const { fails, listing, path } = workspace(SHOP_FILES);
  mkdirSync(path('empty'));
  const before = listing();
  await fails('load a/b/shop items items.csv --key sku --unique name', 1, /line 4: .*'Zulu Nut'/);
  await fails('load empty items items.csv --key sku --index nmae', 1, /no column 'nmae'. Did you mean 'name'\?/);
  await fails('load shop items nothing.csv --key sku', 1, /Cannot read nothing\.csv/);
  await fails('load shop items items.csv', 2, /needs --key/);
  await fails('load items.csv items items.csv --key sku', 1, /items\.csv/);
  expect(listing()).toEqual(before);
});

test('a failed load removes the database, indexes and rules that it made, and no others', async () => {
  const { fails, json } = await shop({ 'bad.csv': 'name,city,zip\nx,y\n' });
  const before = await json('stat shop --json');
  await fails(
    'load shop copies items.csv --key sku --index name --foreign name=vendors',
    1,
    /line \d.*'(Fig|Kiwi|Zulu Nut)'/,
  );
  await fails('load shop vendors bad.csv --unique city --foreign name=vendors', 1, /line 2/);
  await fails('load shop items items.csv --index price --foreign name=vendor', 1, /Did you mean 'vendors'\?/);
  await fails('load shop items items.csv --index price --foreign name=vendors', 1, /'(Fig|Kiwi|Zulu Nut)'/);
  await fails('load shop items items.csv --unique name', 1, /is there already, and is not unique/);
  await fails(
    'load shop items items.csv --foreign vendor=vendors:abort',
    1,
    /already has the rule vendor=vendors:cascade/,
  );
  expect(await json('stat shop --json')).toEqual(before);
});

test('the same load can be run again, and can add an index', async () => {
  const { ok, json } = await shop();
  await ok('load shop items items.csv --key sku --index name --index Price --foreign vendor=vendors:cascade');
  expect(await json('find shop items price 0.50')).toMatchObject([{ key: 'A-2' }]);
});

test.each(['SIGINT', 'SIGTERM'])('%s leaves the store as it was, and no temporary file', async (signal) => {
  const { start, listing, json, path } = await shop();
  // Creating and removing the database gives the catalog new run files, so only unlisted run files are compared.
  const files = () => [
    ...listing().filter((name) => !/\d\.(run|spare)$/.test(name)),
    ...unlistedRunFiles(path('shop')),
  ];
  const before = [files(), await json('stat shop --json')];
  for (const home of ['shop', 'fresh']) {
    const { child, ended } = start(`load ${home} more - --key id --index x --rejects bad.jsonl`);
    child.stdin.write('id,x\n1,2\n');
    await vi.waitUntil(() => listing().some((name) => name.includes('slicedb-input')), { timeout: 60_000 });
    child.kill(signal);
    expect(await ended).toEqual({
      code: signal === 'SIGINT' ? 130 : 143,
      stdout: '',
      stderr: 'Interrupted. Nothing was changed.\n',
    });
  }
  expect([files(), await json('stat shop --json')]).toEqual(before);
});

test('--numbered loads rows that have no key', async () => {
  const { ok, json } = workspace({ 'log.csv': 'level,text\ninfo,up\ninfo,up\n' });
  await ok('load s log log.csv --numbered');
  await ok('load s log log.csv');
  expect(await json('scan s log --gt 3')).toEqual([{ key: 4, value: { level: 'info', text: 'up' } }]);
});

test('--schema gives function callbacks', async () => {
  const { ok, fails, json } = await shop({
    'schema.mjs': `export default async (env) => {
      const [vendors, items] = [await env.database('vendors'), await env.database('items')];
      const index = await items.associate('maker', (item) => item.vendor);
      await vendors.associateForeign(index, { onDelete: 'cascade' });
    };`,
    'empty.mjs': '',
    'stuck.mjs': 'export default () => new Promise(() => {});',
  });
  await ok('load shop items items.csv --schema schema.mjs');
  await fails('load shop items items.csv', 1, /'maker'.*--schema/s);
  expect(await json('find shop items maker Acme --follow --limit 1')).toMatchObject([
    { parents: { maker: { city: 'Duluth' } } },
  ]);
  await fails('load shop items items.csv --schema stuck.mjs', 1, /did not finish.*--schema/s);
  await fails('stat shop --schema empty.mjs', 1, /default export must be a function/);
  await fails('stat shop --schema missing.mjs', 1, /--schema missing\.mjs: Cannot find/);
});
