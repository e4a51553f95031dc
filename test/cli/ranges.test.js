import { expect, test } from 'vitest';
import { shop } from '../support/command-line.js';

test('scan --index and delete take a range', async () => {
  const { json, ok, fails } = await shop();
  const keysOf = async (line) => (await json(line)).map(({ key }) => key);
  expect(await keysOf('scan shop items --index name --gte G --reverse')).toEqual(['B-1', 'A-1', 'B-2']);
  await fails('delete shop items', 2, /KEY, or a range/);
  await fails("delete shop items --prefix ''", 2, /drop/);
  await fails('delete shop items --prefix C', 1, /no key in that range/);
  expect((await ok('delete shop vendors --lt B')).stderr).toBe(
    "Deleted 1 record from 'vendors' and 2 records from 'items'.\n",
  );
  expect(await keysOf('scan shop items')).toEqual(['B-1', 'B-2']);
});

test('drop removes an index with its rule, or a database that nothing refers to', async () => {
  const { json, ok, fails } = await shop();
  await fails('drop shop vendors', 1, /'vendor' of 'items' has a foreign key/);
  await fails('drop shop items --index vendr', 1, /Did you mean 'vendor'/);
  expect((await ok('drop shop items --index vendor')).stderr).toContain("foreign key to 'vendors'");
  expect((await ok('drop shop vendors')).stderr).toContain('with 2 records');
  expect((await json('stat shop --json'))[0].databases).toMatchObject([{ name: 'items', indexes: [{ name: 'name' }] }]);
});

test('put says what it has made, and names a near match', async () => {
  const { ok } = await shop();
  expect((await ok('put shp items k 1')).stderr).toMatch(/new store in 'shp'.*database 'items'.*Did you mean 'shop'/s);
  expect((await ok('put shop item k 1')).stderr).toMatch(/^Created the database 'item'.*Did you mean 'items'/s);
});

test('a load takes dotted paths', async () => {
  const { json, ok } = await shop({
    'posts.jsonl': '{"_id":{"$oid":"a"},"user":{"id":7}}\n{"_id":{"$oid":"b"},"user":{"id":10}}\n',
  });
  await ok('load shop posts posts.jsonl --key _id.$oid --index user.id');
  expect(await json('scan shop posts --index user.id --gt 8')).toEqual([
    { key: 'b', value: { _id: { $oid: 'b' }, user: { id: 10 } } },
  ]);
});
