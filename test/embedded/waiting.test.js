// Tests which operations wait for which others, and how often a transaction is retried.
import { setImmediate as nextIteration, setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { countedStore } from '../support/counted-store.js';
import { newStore, tempHome } from '../support/fixture.js';
import { numbers } from '../support/stock.js';

test.each([500, 4000])('%i increments of one key take at most three attempts on average', async (count) => {
  const env = await newStore({ durability: 'os' });
  const db = await env.database('d');
  let attempts = 0;
  const increment = async (txn) => {
    attempts++;
    await db.put('n', ((await db.get('n', { txn })) ?? 0) + 1, { txn });
  };
  await Promise.all(numbers(count).map(() => env.transaction(increment)));
  expect(await db.get('n')).toBe(count);
  expect(attempts).toBeLessThanOrEqual(3 * count);
});

test('overlapping loads do not keep a reslice and a backup waiting', async () => {
  const env = await newStore({ durability: 'os' });
  let [loads, isOver] = [0, false];
  async function* slowly() {
    for (const n of numbers(5)) yield [n, await nextIteration(n)];
  }
  const loaders = ['a', 'b', 'c'].map(async (name) => {
    const db = await env.database(name);
    for (; !isOver && loads < 1000; loads++) await db.load(slowly());
  });
  while (loads < 3) await nextIteration();
  const before = loads;
  await env.reslice(3);
  expect(loads - before).toBeLessThanOrEqual(6);
  await env.backup(tempHome());
  expect(loads).toBeLessThan(1000);
  isOver = true;
  await Promise.all(loaders);
});

test('a put that waits for a load delays only the writes that it could affect', async () => {
  const { env, backend } = await countedStore();
  const [parents, loaded, other] = await Promise.all(['parents', 'loaded', 'other'].map((name) => env.database(name)));
  await parents.associateForeign(await loaded.associate('parent', { field: 'parent' }), { onDelete: 'abort' });
  await parents.put('p', {});

  // Pause the load just before its commit, while it holds its table locks.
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
  const track = (name, call) => call.then(() => done.push(name));
  const blocked = [track('child', loaded.put(2, { parent: 'p' })), track('parent', parents.put('q', {}))];
  await track('other', other.put(1, 1));
  expect(done).toEqual(['other']);
  goOn();
  await Promise.all([load, ...blocked]);
  expect(done).toEqual(['other', 'child', 'parent']);
});

test('a long transaction beside a light writer takes at most three attempts, and writers of other data go on', async () => {
  const env = await newStore({ durability: 'os' });
  const [db, other] = [await env.database('d'), await env.database('other')];
  await db.load(numbers(50_000).map((n) => [n, 0]));
  let [attempts, isOver, otherWrites, otherWritesInLastAttempt] = [0, false, 0, 0];
  const writers = [
    async () => {
      for (let n = 0; !isOver; n++) await db.put(n % 100, -1);
    },
    async () => {
      for (; !isOver; otherWrites++) await other.put(1, otherWrites);
    },
  ].map((write) => write());
  await env.transaction(async (txn) => {
    attempts++;
    const before = otherWrites;
    for await (const { key, value } of db.entries({ txn })) await db.put(key, value + 1, { txn });
    otherWritesInLastAttempt = otherWrites - before;
  });
  isOver = true;
  await Promise.all(writers);
  expect(attempts).toBeLessThanOrEqual(3);
  expect(otherWritesInLastAttempt).toBeGreaterThan(5);
  expect(await db.get(49_999)).toBe(1);
});

const writeAll = (env, db, keys) => env.transaction((txn) => Promise.all(keys.map((key) => db.put(key, 0, { txn }))));

test('a large commit that runs as a load conflicts only with transactions that read its keys', async () => {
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
  const conflicted = [];
  // Commit in reverse order, because the first two transactions write array keys, which lie in 'a range above'.
  for (const { name, txn } of open.reverse()) await txn.commit().catch(({ code }) => conflicted.unshift([name, code]));
  expect(conflicted).toEqual(
    ['its first key', 'its last key', 'a range with one'].map((name) => [name, 'DB_LOCK_DEADLOCK']),
  );
});

test('large commits that run as loads wait for a transaction with a priority lease', async () => {
  const { env } = await countedStore({ largeCommit: 100 });
  const db = await env.database('d');
  let [commits, attempts, isOver] = [0, 0, false];
  const writers = numbers(3).map(async () => {
    for (; !isOver; commits++) await writeAll(env, db, numbers(200));
  });
  await env
    .transaction(
      async (txn) => {
        await db.put('copy', await db.get(1, { txn }).then(String), { txn });
        // The first two attempts wait for other commits, so that they are sure to conflict.
        if (++attempts <= 2) for (const before = commits; commits < before + 4; ) await nextIteration();
        else await sleep(100);
      },
      { retries: 3 },
    )
    .finally(() => {
      isOver = true;
    });
  await Promise.all(writers);
  expect(attempts).toBeGreaterThan(2);
});

test("a load's source may wait for a call that came after a waiting reslice", async () => {
  const env = await newStore({ durability: 'os' });
  const db = await env.database('d');
  let verified;
  async function* source() {
    await nextIteration();
    yield [1, (await verified).ok];
  }
  const calls = [env.reslice(3), db.load(source())];
  await nextIteration();
  calls.push(env.reslice(2));
  verified = env.verify();
  await Promise.all(calls);
  expect(await db.get(1)).toBe(true);
});
