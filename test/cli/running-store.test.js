import { expect, test } from 'vitest';
import { shop } from '../support/command-line.js';
import { openForTest } from '../support/fixture.js';

const FIG = { sku: 'C-1', name: 'Fig', price: 2, vendor: 'Acme' };

test('the reading commands work on a running store, and a writing one says how to allow it', async () => {
  const space = await shop();
  const env = await openForTest(space.path('shop'));
  await (await env.database('items')).put('C-1', FIG);
  expect(await space.json('get shop items C-1')).toEqual([FIG]);
  expect((await space.ok('verify shop')).stdout).toBe('ok\n');
  await space.ok('backup shop copy');
  expect((await space.ok('export shop')).stdout).toBe((await space.ok('export copy')).stdout);
  await space.fails('delete shop items C-1', 1, /open elsewhere.*\n.*shared: true/);
});

test('puts at the same time all succeed', async () => {
  const space = await shop();
  await Promise.all([1, 2, 3].map((n) => space.ok(`put shop notes ${n} ${n}`)));
  expect((await space.ok('scan shop notes --count')).stdout).toBe('3\n');
});

test('the writing commands join a shared store', async () => {
  const space = await shop({ 'more.csv': 'sku,name,price,vendor\nC-1,Fig,2,Acme\n' });
  const env = await openForTest(space.path('shop'), { shared: true });
  const items = await env.database('items');
  await space.ok('load shop items more.csv --index price');
  expect(await (await items.associate('price')).get(2)).toEqual(FIG);
  await space.ok('delete shop vendors Acme');
  await space.ok('reslice shop 3');
  expect([await items.keys().toArray(), env.sliceCount]).toEqual([['B-1', 'B-2'], 3]);
});
