import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { csvOf, test } from './fixture.js';

test('the commands that read work on a running store that is not shared', async (t) => {
  const db = await (await t.open({ slices: 2 })).database('db');
  await db.loadFile(t.write('rows.csv', csvOf(1000)), { key: 'id' });
  await db.put('logged', { group: 'g1' });
  assert.match(await t.ok('stat störe'), /1,001/);
  assert.equal(await t.ok('get störe db logged'), '{"group":"g1"}');
  assert.match(await t.ok('verify störe'), /^ok/);
  assert.match(await t.ok('export störe'), /logged/);
  await t.ok('backup störe kopie');
  assert.equal(await t.ok('scan kopie db --count'), '1001');
  const { code, stderr } = await t.command('put störe db k 1');
  assert.equal(code, 1);
  assert.match(stderr, /open elsewhere/);
});

test('the commands that write work on a running shared store', async (t) => {
  const env = await t.open({ shared: true, slices: 2 });
  const db = await env.database('db');
  t.write('rows.csv', csvOf(1000));
  await t.ok('load störe db rows.csv --key id --index group');
  await t.ok('put störe db extra {"group":"g1"}');
  await t.ok('delete störe db k1');
  await t.ok('reslice störe 3');
  await t.ok('compact störe');
  assert.equal(await t.ok('find störe db group g1 --count'), '100');
  assert.deepEqual([await db.count(), db.getSync('k1'), db.getSync('extra')], [1000, undefined, { group: 'g1' }]);
  assert.equal(fs.existsSync(path.join(t.home, 'slice-2')), true);
});

test('a load that fails removes the store that it created', async (t) => {
  t.write('rows.csv', `${csvOf(10)}too,many,fields\r\n`);
  assert.equal((await t.command('load störe db rows.csv --key id')).code, 1);
  assert.equal(fs.existsSync(t.home), false);
});
