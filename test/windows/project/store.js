import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { csvOf, NO_ADDON, rows, test } from './fixture.js';

test('records are stored, scanned and deleted, and survive reopening', async (t) => {
  const env = await t.open({ slices: 3 });
  const db = await env.database('db');
  await Promise.all(rows(500).map((row) => db.put(...row)));
  await db.delete(1);
  await t.close(env);
  const again = await (await t.open()).database('db');
  assert.deepEqual(again.getSync(499), { group: 9, text: 'row 499' });
  assert.deepEqual(await again.keys({ lt: 4 }).toArray(), [0, 2, 3]);
});

test('transactions are atomic and serializable', async (t) => {
  const env = await t.open({ slices: 2 });
  const db = await env.database('db');
  const add = async (txn) => {
    for (const key of ['a', 'b', 'c']) await db.put(key, ((await db.get(key, { txn })) ?? 0) + 1, { txn });
  };
  await Promise.all(Array.from({ length: 20 }, () => env.transaction(add)));
  await assert.rejects(
    env.transaction((txn) => add(txn).then(() => Promise.reject(new Error('given up')))),
    /given up/,
  );
  assert.deepEqual(await db.values().toArray(), [20, 20, 20]);
});

test('indexes and foreign keys hold across slices', async (t) => {
  const env = await t.open({ slices: 2 });
  const [groups, db] = [await env.database('groups'), await env.database('db')];
  await groups.load(rows(10));
  await db.load(rows(2000));
  const byGroup = await db.associate('group', { field: 'group' });
  await groups.associateForeign(byGroup, { onDelete: 'cascade' });
  assert.equal((await byGroup.getAll(3)).length, 200);
  await assert.rejects(db.put(-1, { group: 10 }), { code: 'DB_FOREIGN_CONFLICT' });
  await groups.delete(3);
  assert.equal(await db.count(), 1800);
});

test('a file is loaded, replaced and compacted, while an older snapshot stays readable', async (t) => {
  const env = await t.open({ slices: 2 });
  const db = await env.database('db');
  const file = t.write('données.csv', csvOf(50_000));
  assert.equal((await db.loadFile(file, { key: 'id' })).loaded, 50_000);
  const snapshot = db.keys()[Symbol.asyncIterator]();
  await snapshot.next();
  await db.truncate();
  await db.loadFile(t.write('données.csv', csvOf(100)), { key: 'id' });
  await env.compact();
  let seen = 1;
  while (!(await snapshot.next()).done) seen++;
  assert.deepEqual([seen, await db.count()], [50_000, 100]);
});

for (const [addon, flags] of Object.entries({ with: [], without: NO_ADDON })) {
  test(`a killed process loses no acknowledged write, ${addon} the addon`, async (t) => {
    const writer = await t.openElsewhere({ slices: 2 }, flags);
    await writer.run(async ({ env, db }) => {
      const write = (n) => env.transaction((txn) => Promise.all([n, -n].map((key) => db.put(key, n, { txn }))));
      for (let n = 1; n <= 50; n++) await write(n);
      void (async () => {
        for (let n = 51; ; n++) await write(n);
      })();
    });
    await writer.kill();
    const next = await t.openElsewhere({}, flags);
    const keys = await next.run(({ db }) => db.keys().toArray());
    assert.ok(keys.length >= 100);
    assert.deepEqual(keys.map((key) => -key).reverse(), keys);
    assert.equal((await next.run(({ env }) => env.verify())).ok, true);
  });
}

test('a reslice up and down keeps every record, and removes the spare folders', async (t) => {
  const env = await t.open({ slices: 2 });
  const db = await env.database('db');
  await db.load(rows(5000));
  for (const count of [5, 1, 3]) {
    await Promise.all([env.reslice(count), db.put(-count, { group: 0 })]);
    assert.equal(fs.readdirSync(t.home).filter((name) => name.startsWith('slice-')).length, count);
  }
  assert.equal(await db.count(), 5003);
});

test('a backup is a store, at a path of over 260 characters too', async (t) => {
  const env = await t.open({ slices: 2 });
  const db = await env.database('db');
  await db.load(rows(1000));
  await db.put('logged', 1);
  const copy = path.join(t.folder, 'x'.repeat(150), 'копия'.repeat(20));
  await env.backup(copy);
  assert.equal(await (await (await t.open({}, copy)).database('db')).count(), 1001);
});

test('the tour of `npm start` runs', async (t) => {
  const { code, stdout, stderr } = await t.node('inventory/tour.js');
  assert.equal(code, 0, stderr);
  assert.match(stdout, /300,000 rows/);
});
