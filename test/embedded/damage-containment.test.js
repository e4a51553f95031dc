// Damage to one database or index must not stop the others, a flush, or a recovery.
import fs from 'node:fs';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { workspace } from '../support/command-line.js';
import { damageText, flipBit, indexFiles, listedFiles } from '../support/damaged-stores.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { assertStock, createStock, item, itemRows, numbers, openStock } from '../support/stock.js';
import { asShown, copyFiles, mostRuns } from '../support/store-files.js';
import { templateStore } from '../support/template-store.js';
import { warningsAbout } from '../support/warnings.js';

const COUNT = 2000;
const HIT = 1000;
const textOf = (n) => `<${n}>`.padEnd(100, '.');

const newStore = templateStore(async (home) => {
  const env = await open(home, { slices: 2 });
  await (await env.database('a')).load(numbers(COUNT).map((n) => [n, textOf(n)]));
  await (await env.database('b')).put('first', 1);
  await env.close();
});

/** Returns a store whose database `a` has a damaged block. */
async function damagedStore() {
  const home = await newStore();
  return { home, warnings: warningsAbout(home), ...damageText(home, `<${HIT}>`) };
}

async function using(home, work) {
  const env = await open(home);
  try {
    return await work({ env, a: await env.database('a'), b: await env.database('b') });
  } finally {
    await env.close();
  }
}

test('a put or a delete over a damaged block takes effect, and stops neither a flush nor a recovery', async () => {
  const { home, warnings, file } = await damagedStore();
  const killed = tempHome();
  const neighbour = await using(home, async ({ a }) => {
    const errors = await Promise.all(numbers(COUNT).map((n) => a.get(n).catch((error) => error)));
    const key = errors.findIndex((error, n) => error instanceof Error && n !== HIT);
    await a.put(HIT, 'healed');
    // A delete must say whether the key was there, which is not known.
    await refusal('DB_VERIFY_BAD', a.delete(key));
    await a.put(key, 'healed');
    await a.delete(key);
    copyFiles(home, killed);
    return key;
  });
  const atRecovery = warningsAbout(killed);
  for (const folder of [home, killed]) {
    await using(folder, async ({ a, b }) => {
      expect(await a.getMany([HIT, neighbour, 0])).toEqual(['healed', undefined, textOf(0)]);
      await Promise.all([a.put(COUNT, 'new'), b.put('second', 2)]);
    });
  }
  expect(warnings()).toEqual([expect.stringContaining(`${asShown(file)} is damaged`)]);
  expect(atRecovery()).toEqual([expect.stringContaining("records of database 'a'")]);
});

test('a count that damage has made uncertain is refused, and is exact again once the file is restored', async () => {
  const { home, restore } = await damagedStore();
  await using(home, ({ a }) => Promise.all([a.put(HIT, 'healed'), a.put(COUNT, 'new'), a.delete(0), a.put(1, 'one')]));
  await using(home, async ({ a, b }) => {
    expect(await refusal('DB_VERIFY_BAD', a.count())).toMatchObject({ database: 'a' });
    expect(await b.count()).toBe(1);
  });
  restore();
  await using(home, async ({ env, a }) => {
    expect(await a.count()).toBe(COUNT);
    await env.compact();
    expect([await a.count(), await env.verify()]).toEqual([COUNT, { ok: true, problems: [] }]);
  });
  expect(fs.readFileSync(`${home}/slice-0/runs`, 'utf8') + fs.readFileSync(`${home}/slice-1/runs`)).not.toMatch(
    'uncounted',
  );
});

test('a compaction that meets damage warns once, the others go on, and the database can be removed', async () => {
  const { home, warnings, file } = await damagedStore();
  await using(home, async ({ env, a, b }) => {
    // Each load adds a run, and these make a full compaction of `a` due. They stay clear of the damaged block.
    for (const _ of numbers(4)) await a.load(numbers(HIT - 100).map((n) => [n, textOf(-n)]));
    await expect.poll(warnings).toHaveLength(1);
    for (const round of numbers(30)) {
      await b.load(numbers(20).map((n) => [n + 20 * round, round]));
      await a.load(numbers(20).map((n) => [n, round]));
    }
    await expect.poll(() => mostRuns(home)).toBeLessThan(14);
    expect([await b.count(), await a.get(0)]).toEqual([601, 29]);
    expect(await refusal('DB_VERIFY_BAD', env.compact())).toMatchObject({ database: 'a' });
    await env.removeDatabase('a');
    expect(await env.verify()).toEqual({ ok: true, problems: [] });
    await env.reslice(3);
  });
  expect(warnings()).toEqual([expect.stringMatching(/compaction .* failed: .* records of database 'a'/)]);
  expect(fs.existsSync(file)).toBe(false);
});

test('every call that meets damage names the database, and says what to do', async () => {
  const { home, file } = await damagedStore();
  await using(home, async ({ env, a }) => {
    const calls = [
      () => a.get(HIT),
      () => a.getSync(HIT),
      () => a.values().toArray(),
      () => a.count({ gte: 1 }),
      () => a.update(HIT, () => 0),
      () => a.load([[HIT, 0]]),
      () => a.associate('length', (text) => text.length),
      () => env.backup(`${home}-copy`),
      () => env.reslice(1),
      () => env.reslice(3),
    ];
    for (const call of calls) {
      const { database, index, message } = await refusal('DB_VERIFY_BAD', call);
      expect([database, index], String(call)).toEqual(['a', undefined]);
      expect(message).toContain(`${asShown(file)} is damaged`);
      expect(message).toMatch(/records of database 'a'.*slicedb salvage/);
    }
    expect((await env.verify()).problems).toEqual([expect.stringMatching(/records of database 'a'.*slicedb salvage/)]);
  });
});

test('the commands delete and drop in a store whose damage keeps a count from being known', async () => {
  const { home } = await damagedStore();
  await using(home, ({ a }) => a.put(HIT, 'healed'));
  const { run, path } = workspace();
  copyFiles(home, path('shop'));
  const results = [];
  for (const line of ['delete shop b first', 'drop shop b', 'drop shop a', 'verify shop'])
    results.push(await run(line));
  expect(results.map(({ code, stdout, stderr }) => [code, (stdout + stderr).trim().split('\n').at(-1)])).toEqual([
    [0, "Deleted 1 record from 'b'."],
    [0, "Dropped the database 'b', with 0 records."],
    [0, "Dropped the database 'a'."],
    [0, 'ok'],
  ]);
});

test('damaged counters stop neither opening nor removing a database that has no record numbers', async () => {
  const home = await newStore();
  await using(home, async ({ env }) => env.database('c').then(() => env.removeDatabase('c')));
  flipBit(listedFiles(home).find(({ tree }) => tree === 6).path, 3);
  const warnings = warningsAbout(home);
  await using(home, ({ env }) => env.removeDatabase('b'));
  expect(warnings()[0]).toMatch(/^Reading the counters/);
});

test('a client of a shared store learns the database from an error that the owner met', async () => {
  const { home } = await damagedStore();
  const [owner, client] = [await open(home, { shared: true }), await open(home, { shared: true })];
  expect(await refusal('DB_VERIFY_BAD', client.reslice(3))).toMatchObject({ database: 'a' });
  await client.close();
  await owner.close();
});

test('a reslice that damage stops leaves loads into other databases working', async () => {
  const { home } = await damagedStore();
  await using(home, async ({ env, b }) => {
    for (const count of [1, 3]) {
      await refusal('DB_VERIFY_BAD', env.reslice(count));
      await b.load([[count, 'loaded']]);
    }
    expect([env.sliceCount, await b.count()]).toEqual([2, 3]);
  });
});

test.each([{}, { shared: true, readOnly: true }])(
  'damage in an index says that a rebuild mends it: %o',
  async (how) => {
    const home = tempHome();
    const rows = itemRows(600);
    await (await createStock(await open(home, { slices: 2 }), rows)).env.close();
    warningsAbout(home);
    const { path } = indexFiles(home).find((file) => fs.readFileSync(file.path).includes('name '));
    flipBit(path, 10);

    const damaged = await openStock(await open(home, how));
    const error = await refusal('DB_VERIFY_BAD', damaged.byName.entries().toArray());
    expect(error).toMatchObject({ database: 'items', index: 'name' });
    expect(error.message).toMatch(/index 'name' of database 'items'.*Dropping and rebuilding the index mends it/);
    expect(error.message).not.toMatch(/backup/);
    await damaged.env.close();

    const { env, items } = await openStock(await openForTest(home));
    await Promise.all(rows.map(([n]) => items.put(n, item(n + 1))));
    await items.dropIndex('name');
    await items.associate('name', { field: 'name' });
    await assertStock(
      env,
      rows.map(([n]) => [n, item(n + 1)]),
    );
  },
);
