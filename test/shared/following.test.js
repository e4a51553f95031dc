import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { writeFiles } from '../fixtures/format-1-killed/contents.js';
import { times } from '../suites/records.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { socketsIn } from '../support/owners.js';
import { asShown, digestsOf, filesIn, formatOf, largestRunFile, runBytes, runFilesIn } from '../support/store-files.js';
import { sharingProcess } from '../support/store-process.js';
import { storedFiles } from '../support/stored-contents.js';
import { nextWarning } from '../support/warnings.js';

const openReplica = (home) => openForTest(home, { readOnly: true, shared: true });

async function put({ env }, key, value) {
  await (await env.database('db')).put(key, value);
}

test.each([true, false])(
  "a replica's read sees every write that was acknowledged in another process (shared: %s)",
  async (shared) => {
    const home = tempHome();
    const writer = await sharingProcess(home, { shared, durability: 'os' });
    await writer.run(put, 'k', 0);
    const env = await openReplica(home);
    const db = await env.database('db');
    const changes = [
      ({ env }) => env.compact(),
      ({ env }) => env.reslice(3),
      async ({ env }) => (await env.database('db')).load([['loaded', 1]]),
      async ({ env }) => (await env.database('db')).truncate(),
      ({ env }) => env.reslice(1),
    ];
    for (let n = 1; n <= 500; n++) {
      const changing = n % 100 === 50 ? writer.run(changes[(n - 50) / 100]) : undefined;
      if (n === 350) await changing;
      await writer.run(put, 'k', { [`field ${n % 9}`]: n });
      expect(db.getSync('k')).toEqual({ [`field ${n % 9}`]: n });
      await changing;
    }
    expect([env.sliceCount, await db.count()]).toEqual([1, 1]);
    await refusal('EACCES', db.put('k', 0));
  },
);

test('a replica of a closed store changes nothing, keeps nobody out, and sees writers that come and go', async () => {
  const home = tempHome();
  const write = async (n) => {
    const env = await open(home, { slices: 2 });
    await put({ env }, 'k', n);
    await env.close();
  };
  await write(0);
  const before = digestsOf(home);
  const db = await (await openReplica(home)).database('db');
  expect([db.getSync('k'), digestsOf(home), socketsIn(home)]).toEqual([0, before, []]);
  for (const n of [1, 2, 3]) {
    await write(n);
    expect(db.getSync('k')).toBe(n);
  }
});

test('the commit watermark of a dead owner is ignored', async () => {
  const home = tempHome();
  const watermark = path.join(home, 'slicedb.note');
  const writer = await sharingProcess(home);
  await writer.run(put, 'k', 'old');
  const asAfterPowerCuts = [fs.readFileSync(watermark), Buffer.alloc(4096, 'noise'), Buffer.alloc(0)];
  await writer.run(put, 'k', 'new');
  await writer.kill();
  for (const bytes of asAfterPowerCuts) {
    fs.writeFileSync(watermark, bytes);
    expect(await (await (await openReplica(home)).database('db')).get('k')).toBe('new');
  }
});

test('a snapshot and a backup outlast the files that the owner deletes, and keep no file in its folder', async () => {
  const home = tempHome();
  const writer = await openForTest(home, { slices: 2 });
  const rows = await writer.database('db');
  await rows.load(times(20_000, (i) => [i, `value ${i}`]));
  const env = await openReplica(home);
  const [db, snapshot] = [await env.database('db'), env.snapshot()];
  await rows.truncate();
  await writer.compact();
  expect(runBytes(home)).toBeLessThan(10_000);
  expect([await db.count(), await db.get(19_999, { snapshot })]).toEqual([0, 'value 19999']);
  expect(await db.values({ snapshot }).toArray()).toHaveLength(20_000);

  await rows.load(times(20_000, (i) => [i, 'again']));
  await writer.compact();
  const backedUp = env.backup(`${home}-copy`);
  for (const file of runFilesIn(home)) fs.renameSync(file, `${file}.away`);
  await backedUp;
  for (const file of filesIn(home).filter((name) => name.endsWith('.away'))) fs.renameSync(file, file.slice(0, -5));
  expect(await (await (await openForTest(`${home}-copy`)).database('db')).count()).toBe(20_000);
});

test('damage is reported, by verify or by open', async () => {
  const home = tempHome();
  const writer = await sharingProcess(home);
  await writer.run(async ({ env }) => (await env.database('db')).load([[1, 'x'.repeat(5000)]]));
  await writer.run(({ env }) => env.compact());
  const env = await open(home, { readOnly: true, shared: true });
  const file = largestRunFile(home);
  fs.writeFileSync(file, fs.readFileSync(file).fill('y', 100, 110));
  expect((await env.verify()).problems.join()).toContain(asShown(file));
  await env.close();
  fs.rmSync(file);
  await refusal('DB_VERIFY_BAD', open(home, { readOnly: true, shared: true }));
});

test('a store of format 1 is read as it is, and migrated by the first to share it', async () => {
  const home = writeFiles(storedFiles(1), tempHome());
  const reader = await openReplica(home);
  const names = await reader.databaseNames();
  await reader.close();
  expect(formatOf(home)).toBe(1);
  const both = await Promise.all([0, 1].map(() => openForTest(home, { shared: true })));
  expect([formatOf(home), ...(await Promise.all(both.map((env) => env.databaseNames())))]).toEqual([2, names, names]);
});

test("a replica's handle on a dropped index never reads an index that a later writer makes", async () => {
  const home = tempHome();
  const change = async (work) => {
    const env = await open(home, { slices: 1 });
    await work(await env.database('db'));
    await env.close();
  };
  await change((db) => db.put(1, { a: 'one', b: 'other' }).then(() => db.associate('a', { field: 'a' })));
  const stale = await (await (await openReplica(home)).database('db')).associate('a');
  await change((db) => db.dropIndex('a'));
  await change((db) => db.associate('b', { field: 'b' }));
  expect((await refusal('EINVAL', () => stale.keys().toArray())).message).toMatch(/no longer exists/);
});

test('an idle replica that can no longer follow the store gives a warning', async () => {
  const home = tempHome();
  const writer = await open(home, { slices: 1 });
  await put({ env: writer }, 'k', 0);
  await writer.close();
  const replica = await openReplica(home);
  const warning = nextWarning(/^Following the commits/);
  fs.writeFileSync(path.join(home, 'slice-0', 'runs'), 'not a slice manifest');
  expect((await warning).cause).toMatchObject({ code: 'DB_VERIFY_BAD' });
  await replica.close();
});
