import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { csvOf, lockFilesIn, NO_ADDON, rows, test } from './fixture.js';

const SHARED = { shared: true };

async function count({ db }, times) {
  for (let i = 0; i < times; i++) await db.update('count', (n = 0) => n + 1);
}

for (const [addon, flags] of Object.entries({ with: [], without: NO_ADDON })) {
  test(`processes share a store, and take over from a killed owner, ${addon} the addon`, async (t) => {
    const owner = await t.openElsewhere({ ...SHARED, slices: 2 }, flags);
    const clients = [await t.openElsewhere(SHARED, flags), await t.openElsewhere(SHARED, flags)];
    const db = await (await t.open({ ...SHARED, readOnly: true })).database('db');
    await Promise.all([owner, ...clients].map((member) => member.run(count, 20)));
    assert.equal(db.getSync('count'), 60);
    const counting = Promise.all(clients.map((client) => client.run(count, 100)));
    while (db.getSync('count') < 80) await Promise.race([counting, sleep(1)]);
    await owner.kill();
    await counting;
    assert.equal(db.getSync('count'), 260);
  });
}

test('ownership passes on as instances close, and nothing is left behind', async (t) => {
  const instances = [await t.open({ ...SHARED, slices: 2 }), await t.open(SHARED), await t.open(SHARED)];
  for (const [i, env] of instances.entries()) {
    const db = await env.database('db');
    await count({ db }, 1);
    assert.equal(db.getSync('count'), i + 1);
    await t.close(env);
  }
  assert.deepEqual([lockFilesIn(t.home), fs.readdirSync(path.join(t.home, 'slicedb-scratch'))], [[], []]);
});

test('a client loads, indexes, compacts and reslices, while other processes have the files open', async (t) => {
  const owner = await t.openElsewhere({ ...SHARED, slices: 3 });
  const reader = await t.openElsewhere({ ...SHARED, readOnly: true });
  const env = await t.open(SHARED);
  const db = await env.database('db');
  await db.loadFile(t.write('rows.csv', csvOf(20_000)), { key: 'id' });
  await db.load(rows(5000));
  await db.associate('group', { field: 'group' });
  for (const slices of [1, 4, 2]) {
    await db.put(-slices, { group: 0 });
    await env.compact();
    await env.reslice(slices);
    assert.equal(await reader.run(({ db }) => db.count()), await db.count());
  }
  assert.equal(await owner.run(({ db }) => db.count()), 25_003);
});

test('a replica follows writers that come and go', async (t) => {
  await t.close(await t.open({ slices: 2 }));
  const replica = await t.open({ ...SHARED, readOnly: true });
  for (let n = 1; n <= 4; n++) {
    const env = await t.open();
    await (await env.database('db')).put('n', n);
    assert.equal((await replica.database('db')).getSync('n'), n);
    await t.close(env);
  }
});

test('a blocked owner is waited for, however many clients call', async (t) => {
  const owner = await t.openElsewhere({ ...SHARED, slices: 1 });
  const ownersLock = () => lockFilesIn(t.home).filter((name) => name.endsWith('.owner'));
  const before = ownersLock();
  await owner.run(() => void setImmediate(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500)));
  const join = async () => count({ db: await (await t.open(SHARED)).database('db') }, 1);
  await Promise.all(Array.from({ length: 10 }, join));
  assert.deepEqual([await owner.run(({ db }) => db.get('count')), ownersLock()], [10, before]);
});

test('a process that only has a shared store open exits by itself', async (t) => {
  const db = await (await t.open(SHARED)).database('db');
  const entry = JSON.stringify(import.meta.resolve('slicedb'));
  const program = `const env = await (await import(${entry})).open('störe', { shared: true });
    await (await env.database('db')).put('k', 1);`;
  assert.equal((await t.node(t.write('put.mjs', program))).code, 0);
  assert.equal(db.getSync('k'), 1);
});

test("a client that may not write the owner's key file cannot join, but can read", async (t) => {
  const owner = await t.openElsewhere(SHARED);
  await owner.run(count, 1);
  const scratch = path.join(t.home, 'slicedb-scratch');
  const keyFile = path.join(scratch, fs.readdirSync(scratch)[0], 'keys');
  fs.chmodSync(keyFile, 0o444);
  await assert.rejects(t.open(SHARED), { code: 'EACCES', message: /readOnly/ });
  assert.equal((await (await t.open({ ...SHARED, readOnly: true })).database('db')).getSync('count'), 1);
});
