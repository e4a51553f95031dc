// Scenarios that count the threads, memory and file descriptors of their whole process.
import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { open } from '../../../dist/index.js';
import { item, numbers, openStock, rowsOf } from '../stock.js';
import { runFilesIn } from '../store-files.js';
import { outcomeOf } from './report.js';
import { watchThreads } from './threads.js';

const POOL_SIZE = Math.max(availableParallelism(), 2);

async function openNumbered(folder, n, slices) {
  const env = await open(`${folder}/${n}`, { slices, durability: 'os' });
  return { env, db: await env.database('d') };
}

/** Keeps `count` stores open at once. Each store has one record in a run file and another in its log. */
export async function openAtOnce(folder, count) {
  const threads = watchThreads();
  const stores = [];
  const fill = async (n) => {
    stores[n] = await openNumbered(folder, n, 2);
    await stores[n].db.load([['loaded', n]]);
    await stores[n].db.put('put', n + 1);
  };
  for (let first = 0; first < count; first += 20) await Promise.all(numbers(20, first).map(fill));
  for (const [n, { db }] of stores.entries()) assert.deepEqual(await db.getMany(['loaded', 'put']), [n, n + 1]);
  await Promise.all(stores.map(({ env }) => env.close()));
  const mebibytes = process.resourceUsage().maxRSS / 1024;
  return { stores: stores.length, mebibytes, threads: threads.started.length, poolSize: POOL_SIZE };
}

export async function manyDatabases(home, count, slices) {
  const each = async (env, work) => {
    for (const n of numbers(count)) await work(await env.database(`d${n}`), n);
  };
  const readAll = async (env) => {
    await each(env, async (db, n) => {
      assert.deepEqual(
        await rowsOf(db),
        numbers(2).map((key) => [key, `${n}/${key}`]),
      );
      assert.equal(await db.get(1), `${n}/1`);
    });
  };
  for (const key of numbers(2)) {
    const env = await open(home, { slices, durability: 'os' });
    await each(env, (db, n) => db.put(key, `${n}/${key}`));
    await env.close();
  }
  const files = { written: runFilesIn(home).length };
  const env = await open(home, { cacheSize: 0 });
  await readAll(env);
  await env.compact();
  files.compacted = runFilesIn(home).length;
  await env.backup(`${home}-copy`);
  const copy = await open(`${home}-copy`, { readOnly: true });
  for (const store of [env, copy]) {
    await readAll(store);
    assert.deepEqual(await store.verify(), { ok: true, problems: [] });
  }
  await Promise.all([env.close(), copy.close()]);
  return files;
}

/** Reads a store and then writes to it. Returns how many threads had been started after each step. */
export async function readThenWrite(home) {
  const { started } = watchThreads();
  const counts = {};
  const count = async (step) => {
    await nextTurn();
    counts[step] = started.length;
  };
  for (const readOnly of [true, false]) {
    const { env, items, byName } = await openStock(await open(home, { readOnly }));
    assert.deepEqual(await items.get(5), item(5));
    assert.deepEqual(await byName.get('name 6'), item(6));
    assert.deepEqual(await env.transaction((txn) => items.get(7, { txn })), item(7));
    assert.equal((await rowsOf(items)).length, await items.count());
    await env.stat();
    assert.equal((await env.verify()).ok, true);
    await env.close();
    await count(readOnly ? 'read-only' : 'reading');
  }
  const { env, items } = await openStock(await open(home));
  await items.put(5, item(6));
  await count('writing');
  await env.close();
  return counts;
}

/** Terminates the pool's first thread while four stores are open. Returns the outcome of a write and a read in each. */
export async function loseThread(folder) {
  const { started } = watchThreads();
  const slicesOf = { 'on that thread': 1, 'on another': 1, 'on all': POOL_SIZE, 'on none yet': 1 };
  const stores = {};
  for (const [name, slices] of Object.entries(slicesOf)) {
    stores[name] = await openNumbered(folder, name, slices);
    await stores[name].db.put('before', name);
  }
  await stores['on none yet'].env.close();
  stores['on none yet'] = await openNumbered(folder, 'on none yet');
  await started[0].terminate();

  const outcomes = {};
  for (const [name, { db }] of Object.entries(stores)) {
    outcomes[name] = [await outcomeOf(() => db.put('after', name)), await outcomeOf(() => db.get('before'))];
  }
  for (const name of Object.keys(stores)) {
    await stores[name].env.close();
    const { env, db } = await openNumbered(folder, name);
    await db.put('again', name);
    const after = outcomes[name][0] === 'ok' ? name : undefined;
    assert.deepEqual(await db.getMany(['before', 'after', 'again']), [name, after, name]);
    assert.equal((await env.verify()).ok, true);
    await env.close();
  }
  return outcomes;
}
