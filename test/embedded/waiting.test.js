// Who waits for whom, and how often work is repeated.
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { countedStore } from '../support/counted-store.js';
import { newStore, tempHome } from '../support/fixture.js';
import { numbers } from '../support/stock.js';

test.each([500, 4000])('%i increments of one key run a few times each', async (count) => {
  const env = await newStore({ durability: 'os' });
  const db = await env.database('d');
  let runs = 0;
  const increment = async (txn) => {
    runs++;
    await db.put('n', ((await db.get('n', { txn })) ?? 0) + 1, { txn });
  };
  await Promise.all(numbers(count).map(() => env.transaction(increment)));
  expect(await db.get('n')).toBe(count);
  expect(runs).toBeLessThanOrEqual(3 * count);
});

test('overlapping loads do not keep a reslice and a backup waiting', async () => {
  const env = await newStore({ durability: 'os' });
  let [loads, isOver] = [0, false];
  async function* slowly() {
    for (const n of numbers(5)) yield [n, await turn(n)];
  }
  const loaders = ['a', 'b', 'c'].map(async (name) => {
    const db = await env.database(name);
    for (; !isOver && loads < 1000; loads++) await db.load(slowly());
  });
  while (loads < 3) await turn();
  const before = loads;
  await env.reslice(3);
  expect(loads - before).toBeLessThanOrEqual(6);
  await env.backup(tempHome());
  expect(loads).toBeLessThan(1000);
  isOver = true;
  await Promise.all(loaders);
});

test('a put that a load holds back keeps only those waiting that it could affect', async () => {
  const { env, backend } = await countedStore();
  const [parents, loaded, other] = await Promise.all(['parents', 'loaded', 'other'].map((name) => env.database(name)));
  await parents.associateForeign(await loaded.associate('parent', { field: 'parent' }), { onDelete: 'abort' });
  await parents.put('p', {});

  // The load stops just before its commit.
  const { startLoad } = backend;
  const stopped = new Promise((resolve) => {
    backend.startLoad = async () => {
      const loader = await startLoad.call(backend);
      const commit = loader.commit.bind(loader);
      loader.commit = (change) => new Promise(resolve).then(() => commit(change));
      return loader;
    };
  });
  const load = loaded.load([[1, { parent: 'p' }]]);
  const goOn = await stopped;

  const done = [];
  const note = (name, call) => call.then(() => done.push(name));
  const held = [note('child', loaded.put(2, { parent: 'p' })), note('parent', parents.put('q', {}))];
  await note('other', other.put(1, 1));
  expect(done).toEqual(['other']);
  goOn();
  await Promise.all([load, ...held]);
  expect(done).toEqual(['other', 'child', 'parent']);
});

test('a long transaction beside a light writer runs three times at most, and writers of other data go on', async () => {
  const env = await newStore({ durability: 'os' });
  const [db, other] = [await env.database('d'), await env.database('other')];
  await db.load(numbers(50_000).map((n) => [n, 0]));
  let [runs, isOver, otherWrites, otherWritesInLastRun] = [0, false, 0, 0];
  const writers = [
    async () => {
      for (let n = 0; !isOver; n++) await db.put(n % 100, -1);
    },
    async () => {
      for (; !isOver; otherWrites++) await other.put(1, otherWrites);
    },
  ].map((write) => write());
  await env.transaction(async (txn) => {
    runs++;
    const before = otherWrites;
    for await (const { key, value } of db.entries({ txn })) await db.put(key, value + 1, { txn });
    otherWritesInLastRun = otherWrites - before;
  });
  isOver = true;
  await Promise.all(writers);
  expect(runs).toBeLessThanOrEqual(3);
  expect(otherWritesInLastRun).toBeGreaterThan(5);
  expect(await db.get(49_999)).toBe(1);
});

const writeAll = (env, db, keys) => env.transaction((txn) => Promise.all(keys.map((key) => db.put(key, 0, { txn }))));

test('a commit that goes as a load conflicts only with those who read its keys', async () => {
  const { env } = await countedStore({ largeCommit: 100 });
  const db = await env.database('d');
  const reads = {
    'another key': (txn) => db.get(3, { txn }),
    'another range': (txn) => db.count({ gt: 4094, lt: 4096, txn }),
    'a range above': (txn) => db.count({ gt: 9998, txn }),
    'its first key': (txn) => db.get(0, { txn }),
    'its last key': (txn) => db.get(9998, { txn }),
    'a range with one': (txn) => db.count({ gt: 4094, lt: 4097, txn }),
  };
  const open = Object.entries(reads).map(([name, read]) => ({ name, read, txn: env.begin() }));
  for (const { name, read, txn } of open) await read(txn).then(() => db.put([name], 1, { txn }));
  await writeAll(
    env,
    db,
    numbers(5000).map((n) => n * 2),
  );
  const lost = [];
  // The first of them write above the third one's range.
  for (const { name, txn } of open.reverse()) await txn.commit().catch(() => lost.unshift(name));
  expect(lost).toEqual(['its first key', 'its last key', 'a range with one']);
});

test('commits that go as loads wait for a turn', async () => {
  const { env } = await countedStore({ largeCommit: 100 });
  const db = await env.database('d');
  let [commits, runs, isOver] = [0, 0, false];
  const writers = numbers(3).map(async () => {
    for (; !isOver; commits++) await writeAll(env, db, numbers(200));
  });
  await env
    .transaction(
      async (txn) => {
        await db.put('copy', await db.get(1, { txn }).then(String), { txn });
        // The first two runs wait until they have lost.
        if (++runs <= 2) for (const before = commits; commits < before + 4; ) await turn();
        else await sleep(100);
      },
      { retries: 3 },
    )
    .finally(() => {
      isOver = true;
    });
  await Promise.all(writers);
  expect(runs).toBeGreaterThan(2);
});

test("a load's source may wait for a call that came after a waiting reslice", async () => {
  const env = await newStore({ durability: 'os' });
  const db = await env.database('d');
  let verified;
  async function* source() {
    await turn();
    yield [1, (await verified).ok];
  }
  const calls = [env.reslice(3), db.load(source())];
  await turn();
  calls.push(env.reslice(2));
  verified = env.verify();
  await Promise.all(calls);
  expect(await db.get(1)).toBe(true);
});
