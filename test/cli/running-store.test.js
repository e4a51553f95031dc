import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startNode } from '../support/child.js';
import { shop } from '../support/command-line.js';
import { openForTest, tempHome } from '../support/fixture.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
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

test('commands work with 1,024 descriptors on a running store that has more files than that', async () => {
  const home = tempHome();
  const env = await openForTest(home, { slices: 4, shared: true, durability: 'os' });
  for (let i = 0; i < 100; i++) {
    const db = await env.database(`db${i}`);
    for (const field of ['a', 'b']) await db.associate(field, { field });
    await Promise.all(Array.from({ length: 40 }, (_, key) => db.put(`k${key}`, { a: i + key, b: key })));
  }
  await env.compact();
  expect(fs.readdirSync(home, { recursive: true }).length).toBeGreaterThan(1100);
  const run = (...words) => startNode([CLI, ...words], { descriptorLimit: 1024 }).ended;
  expect(await run('get', home, 'db99', 'k7')).toEqual({ end: 0, stdout: '{"a":106,"b":7}\n', stderr: '' });
  expect(await run('verify', home)).toEqual({ end: 0, stdout: 'ok\n', stderr: '' });
  for (const words of [
    ['put', home, 'notes', 'k', '1'],
    ['backup', home, tempHome()],
  ]) {
    const { end, stderr } = await run(...words);
    expect(end, stderr).toBe(0);
  }
});

test('a command that cannot join a shared store gives the reason, and not "open elsewhere"', async () => {
  const space = await shop();
  await openForTest(space.path('shop'), { shared: true });
  fs.renameSync(space.path('shop/slicedb-scratch'), space.path('scratch'));
  fs.writeFileSync(space.path('shop/slicedb-scratch'), '');
  await space.fails('put shop notes 1 1', 1, /Cannot use .*slicedb-scratch/);
  fs.unlinkSync(space.path('shop/slicedb-scratch'));
  fs.renameSync(space.path('scratch'), space.path('shop/slicedb-scratch'));
});
