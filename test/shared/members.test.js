import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { open } from 'slicedb';
import { SliceLevel } from 'slicedb/level';
import { expect, test } from 'vitest';
import { times } from '../suites/records.js';
import { startScenario } from '../support/child.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { socketsIn } from '../support/owners.js';
import { listedTrees } from '../support/store-files.js';
import { sharingProcess } from '../support/store-process.js';

const join = (home, options) => openForTest(home, { shared: true, slices: 2, ...options });

test('an unshared instance has the store to itself, or gets EBUSY, also while a shared store has no owner', async () => {
  const home = tempHome();
  const unshared = await open(home, { slices: 2 });
  expect((await refusal('EBUSY', join(home))).message).toContain('not shared');
  await unshared.close();
  const [owner, other] = [await join(home), await join(home)];
  for (const close of [() => {}, () => owner.close()]) {
    await close();
    for (const readOnly of [false, true])
      expect((await refusal('EBUSY', open(home, { readOnly }))).message).toContain('shared: true');
  }
  await refusal('DB_SLICE_CORRUPT', join(home, { slices: 3 }));
  await other.close();
  await refusal('ENOENT', join(`${home}-not`, { create: false }));
  expect([socketsIn(home), fs.readdirSync(`${home}/slicedb-scratch`), fs.existsSync(`${home}-not`)]).toEqual([
    [],
    [],
    false,
  ]);
});

test('processes that start together make one store, one database and one index', async () => {
  const home = tempHome();
  const others = await Promise.all(times(3, () => sharingProcess(home)));
  const inAll = (work) => Promise.all(others.map((other, name) => other.run(work, name)));
  await inAll(async (context, name) => {
    context.db = await context.env.database('db');
    await context.db.load(Array.from({ length: 5000 }, (_, n) => [[name, n], { n }]));
  });
  await inAll(async (context) => {
    context.index = await context.db.associate('n', ({ n }) => n);
  });
  await inAll(({ db }, name) => db.put([name, 'last'], { n: -1 }));
  expect(await inAll(({ index }) => index.count())).toEqual([15_003, 15_003, 15_003]);
});

test('an index or rule that one instance adds applies to the others at once', async () => {
  const home = tempHome();
  const envs = [await join(home), await join(home), await join(home)];
  const [first, second, third] = await Promise.all(envs.map((env) => env.database('users')));
  await second.associate('mail', { field: 'mail' }, { unique: true });
  await third.put(1, { mail: 'a' });
  await refusal('DB_KEYEXIST', first.put(2, { mail: 'a' }));
  const teams = await envs[2].database('teams');
  await teams.associateForeign(await third.associate('team', { field: 'team' }), { onDelete: 'cascade' });
  for (const users of [first, second]) await refusal('DB_FOREIGN_CONFLICT', users.put(3, { team: 'none' }));
  await first.associate('domain', ({ mail }) => mail);
  await refusal('DB_SECONDARY_BAD', second.put(4, { mail: 'b' }));
});

test('several instances append to one queue, and each record is consumed once', async () => {
  const home = tempHome();
  const envs = [await join(home), await join(home), await join(home)];
  const queues = await Promise.all(envs.map((env) => env.database('jobs', { type: 'queue', recordLength: 16 })));
  const numbers = await Promise.all(times(300, (i) => queues[i % 3].append(i)));
  const consumed = await Promise.all(times(300, (i) => queues[i % 3].consume()));
  expect(new Set(numbers).size).toBe(300);
  expect(consumed.map(({ value }) => value).sort((a, b) => a - b)).toEqual(times(300, (i) => i));
});

test('a process that is stopped while its load has a table lock delays a write briefly, and finishes later', async () => {
  const home = tempHome();
  const db = await (await join(home)).database('db');
  let onNews;
  const stopped = new Promise((resolve) => {
    onNews = resolve;
  });
  const other = await sharingProcess(home, {}, { onNews });
  const loaded = other.run(async ({ env }) => {
    let stops = 0;
    const onProgress = ({ phase }) => {
      if (phase !== 'writing' || stops++ > 0) return;
      process.send({ news: 'stopping' });
      process.kill(process.pid, 'SIGSTOP');
    };
    return (await env.database('db')).load([['loaded', 1]], { onProgress });
  });
  await stopped;
  await db.put('put', 1);
  expect(await db.keys().toArray()).toEqual(['put']);
  other.child.kill('SIGCONT');
  expect([await loaded, await db.keys().toArray()]).toEqual([{ loaded: 1 }, ['loaded', 'put']]);
});

test('the idempotency tokens of closed clients are deleted', async () => {
  const home = tempHome();
  const owner = await join(home);
  for (let i = 0; i < 5; i++) {
    const env = await join(home);
    await (await env.database('db')).put(i, i);
    await env.close();
  }
  const tokenRecords = async () => {
    await owner.compact();
    return listedTrees(home).find(({ tree }) => tree === 8).records;
  };
  // The one record that remains in the token table (tree 8) is the reservation of tree ids.
  await expect.poll(tokenRecords).toBe(1);
});

test("a running owner removes a killed client's socket and temporary files", async () => {
  const home = tempHome();
  await join(home);
  const leftovers = () => [...socketsIn(home), ...fs.readdirSync(`${home}/slicedb-scratch`)];
  const before = leftovers();
  await (await sharingProcess(home)).kill();
  await expect.poll(leftovers, { timeout: 10_000 }).toEqual(before);
});

test('the owner also removes a socket that still listens briefly after its client has disconnected', async () => {
  const home = tempHome();
  await join(home);
  const [before, other] = [socketsIn(home), await join(home)];
  const [early, late] = ['early', 'slicedb-0000000000000.join'].map((name) => `${home}/${name}`);
  const dying = net.createServer((socket) => socket.destroy()).listen(early);
  await once(dying, 'listening');
  // Closing a server unlinks its socket file, but a kill does not. Renaming the file makes the close act like a kill.
  fs.renameSync(early, late);
  dying.once('connection', () => setTimeout(() => dying.close(), 20));
  await other.close();
  await expect.poll(() => socketsIn(home), { timeout: 10_000 }).toEqual(before);
});

test("an idle owner's process stays alive while its write waits for a client's load", async () => {
  const home = tempHome();
  const { child, ended } = startScenario('opening.putWhenLocked', [home]);
  await once(child.stdout, 'data');
  const db = await (await join(home)).database('db');
  let pauses = 0;
  const onProgress = ({ phase }) => {
    if (phase !== 'writing' || pauses++ > 0) return;
    child.stdin.end();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  };
  await db.load([['loaded', 1]], { onProgress });
  expect([(await ended).end, await db.keys().toArray()]).toEqual([0, ['loaded', 'put']]);
});

test('a very large commit conflicts only with transactions that read its keys', async () => {
  const home = tempHome();
  const [owner, other] = [await join(home), await join(home)];
  const [theirs, ours] = [await owner.database('db'), await other.database('db')];
  const readers = [owner.begin(), owner.begin()];
  for (const [i, txn] of readers.entries()) await theirs.put(`saw ${i}`, await theirs.has(-i, { txn }), { txn });
  await other.transaction((txn) => Promise.all(times(17_000, (i) => ours.put(i, i, { txn }))));
  await refusal('DB_LOCK_DEADLOCK', readers[0].commit());
  await readers[1].commit();
});

test("a closing owner serves writes until a client's reslice has ended", async () => {
  const home = tempHome();
  const [owner, other] = [await join(home), await join(home)];
  const db = await other.database('db');
  await db.load(times(5000, (i) => [i, i]));
  const order = [];
  let closed;
  const onProgress = () => {
    closed ??= Promise.all([owner.close(), db.put('k', 1).then(() => order.push('put'))]);
  };
  await other.reslice(8, { onProgress }).then(() => order.push('reslice'));
  await closed;
  expect(order).toEqual(['put', 'reslice']);
});

test('SliceLevel shares a store', async () => {
  const home = tempHome();
  const [a, b] = times(2, () => new SliceLevel(home, { shared: true }));
  await Promise.all([a.put('a', '1'), b.batch([{ type: 'put', key: 'b', value: '2' }])]);
  expect([a.getSync('b'), await b.get('a')]).toEqual(['2', '1']);
  await Promise.all([a.close(), b.close()]);
});
