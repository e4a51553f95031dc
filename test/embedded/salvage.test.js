import fs from 'node:fs';
import path from 'node:path';
import { open, salvage } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { readPacked, writeFiles } from '../fixtures/format-1-killed/contents.js';
import { workspace } from '../support/command-line.js';
import { damageText, flipBit, indexFiles, isReportedLost, listedFiles } from '../support/damaged-stores.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { assertRows, assertStock, createStock, item, itemRows, numbers, openStock, rowsOf } from '../support/stock.js';
import { asShown, copyFiles, digestsOf } from '../support/store-files.js';
import { expectContents, storedFiles } from '../support/stored-contents.js';
import { templateStore } from '../support/template-store.js';

const ROWS = itemRows(3000);
const VENDORS = 10;
const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

/** Salvages a store, and checks that it stays unchanged. The copy is verified when the test ends. */
async function salvaged(home, options) {
  const before = digestsOf(home);
  const into = tempHome();
  const report = await salvage(home, into, options);
  expect(digestsOf(home)).toEqual(before);
  return { report, env: await openForTest(into) };
}

/** Creates a store with `fill`, and returns a copy of its files as a kill would have left them. */
async function killedStore(fill, home = tempHome()) {
  const env = await open(home, { slices: 2 });
  await fill(env);
  const killed = tempHome();
  copyFiles(home, killed);
  await env.close();
  return killed;
}

const rulesOf = async (env) => (await (await env.database('items')).describe()).indexes;

test('with one bad block in 100,000 indexed records, all that lie outside it are saved', async () => {
  const home = tempHome();
  const rows = itemRows(100_000);
  await (await createStock(await open(home, { slices: 2 }), rows)).env.close();
  const { file } = damageText(home, 'note 54321;');
  const damaged = await openStock(await open(home, { readOnly: true }));
  const isReadable = ([key]) => {
    try {
      return damaged.items.getSync(key) !== undefined;
    } catch {
      return false;
    }
  };
  const [readable, unreadable] = [rows.filter(isReadable), rows.filter((row) => !isReadable(row))];
  const definitions = await rulesOf(damaged.env);
  await damaged.env.close();
  expect(unreadable.length).toBeGreaterThan(10);
  expect(unreadable.length).toBeLessThan(100);

  const phases = new Set();
  const { report, env } = await salvaged(home, { onProgress: ({ phase }) => phases.add(phase) });
  expect(report).toEqual({
    saved: readable.length + VENDORS,
    lost: [
      { database: 'items', slice: Number(path.dirname(file).at(-1)), gte: expect.any(Number), lt: expect.any(Number) },
    ],
    problems: [expect.stringContaining(`${asShown(file)} is damaged`)],
    incomplete: true,
  });
  expect(unreadable.filter(([key]) => !isReportedLost(report.lost, 'items', key))).toEqual([]);
  expect(report.lost[0].lt - report.lost[0].gte).toBeLessThan(3 * unreadable.length);
  assertRows(await rowsOf(await env.database('items')), readable);
  expect([await rulesOf(env), [...phases]]).toEqual([definitions, ['copying', 'indexing']]);
});

test('an intact store is saved whole, with commits that are only in its logs', async () => {
  const home = await killedStore(async (env) => {
    const { items, vendors } = await createStock(env, ROWS);
    await Promise.all([vendors.delete('vendor 3'), items.put(1, item(2))]);
  });
  const { report, env } = await salvaged(home);
  const rows = ROWS.filter(([n]) => n % VENDORS !== 3).with(1, [1, item(2)]);
  expect(report).toEqual({ saved: rows.length + VENDORS - 1, lost: [], problems: [] });
  await assertStock(env, rows);
  await refusal('DB_FOREIGN_CONFLICT', (await env.database('items')).put(3, item(3)));
});

test('a replaced or deleted value does not come back from beneath a damaged block', async () => {
  const home = tempHome();
  const store = await open(home, { slices: 1 });
  await (await store.database('d')).load(numbers(5000).map((n) => [n, `old ${n}`]));
  await store.close();
  const again = await open(home);
  const db = await again.database('d');
  await Promise.all(numbers(50).map((n) => (n % 2 ? db.delete(n * 100) : db.put(n * 100, `new ${n};`))));
  await again.close();
  damageText(home, 'new 10;');

  const { report, env } = await salvaged(home);
  const rows = await rowsOf(await env.database('d'));
  expect(rows.filter(([n, text]) => n % 100 === 0 || text !== `old ${n}`)).toEqual([]);
  // The damaged block spans nearly all keys, but its Bloom filter shows that it had hardly any of them.
  expect(rows.length).toBeGreaterThan(4900);
  expect(numbers(50).filter((n) => !isReportedLost(report.lost, 'd', n * 100))).toEqual([]);
});

test('a damaged large value loses only its record', async () => {
  const home = tempHome();
  const store = await open(home, { slices: 1 });
  await (await store.database('d')).load(numbers(5).map((n) => [n, `<${n}>`.padEnd(20_000)]));
  await store.close();
  damageText(home, '<2>');
  const { report } = await salvaged(home);
  expect(report).toMatchObject({ saved: 4, lost: [{ database: 'd', slice: 0, gte: 2, lt: 3 }] });
});

describe('every record is saved', () => {
  const itemFile = (home) => listedFiles(home).sort((a, b) => b.size - a.size)[0];
  const ofTree = (home, id) => listedFiles(home).find(({ tree }) => tree === id).path;
  test.each([
    ["without an index's file", (home) => fs.rmSync(indexFiles(home)[0].path)],
    ['without the manifest of slice 0', (home) => fs.rmSync(`${home}/slice-0/runs`)],
    ['with a damaged manifest of slice 1', (home) => flipBit(`${home}/slice-1/runs`, 200)],
    ["without the store's manifest", (home) => fs.rmSync(`${home}/slicedb.json`)],
    ["without the catalog's file", (home) => fs.rmSync(ofTree(home, 2))],
    ['with damaged field names', (home) => flipBit(ofTree(home, 4), 20)],
    ["with a flipped bit in a file's root", (home) => flipBit(itemFile(home).path, itemFile(home).size - 5)],
    [
      'with a flipped bit in a section',
      (home) => flipBit(itemFile(home).path, itemFile(home).size - itemFile(home).rootLength - 100),
    ],
  ])('%s', async (_, harm) => {
    const home = await newStock();
    harm(home);
    const { report, env } = await salvaged(home);
    expect(report).toEqual({ saved: ROWS.length + VENDORS, lost: [], problems: expect.any(Array) });
    await assertStock(env, ROWS);
    expect(await rulesOf(env)).toMatchObject([{ name: 'name' }, { name: 'vendor', foreign: { parent: 'vendors' } }]);
  });

  test.each([fs.rmSync, fs.truncateSync])('without an empty log, though that cannot be known', async (harm) => {
    const home = await newStock();
    harm(`${home}/slice-0/log-1`);
    const { report, env } = await salvaged(home);
    const problems = [expect.stringMatching(/log-1 is damaged.*Newer commits may be lost/)];
    expect(report).toEqual({ saved: ROWS.length + VENDORS, lost: [], problems, incomplete: true });
    await assertStock(env, ROWS);
  });
});

test("without one slice's log, the other slices' logged commits are saved", async () => {
  const home = await killedStore(async (env) => {
    const db = await env.database('d');
    for (const n of numbers(40)) await db.put(n, n);
    for (const n of numbers(10)) await db.delete(n);
  });
  const whole = await open(home, { readOnly: true });
  const { slices } = (await whole.stat()).databases[0];
  await whole.close();
  fs.rmSync(`${home}/slice-1/log-0`);
  const { report, env } = await salvaged(home);
  expect(report).toMatchObject({ saved: slices[0].records, lost: [], incomplete: true });
  expect((await rowsOf(await env.database('d'))).filter(([key, value]) => key !== value || key < 10)).toEqual([]);
});

test.each([
  ['sync', 'value 40;'],
  ['os', 'value 10;'],
])('with durability %s, a damaged log record that looks like a torn write is reported', async (durability, text) => {
  const home = tempHome();
  const store = await open(home, { slices: 1, durability });
  const db = await store.database('d');
  for (const n of numbers(40)) await db.put(n, `value ${n};`);
  await db.delete(0);
  await db.put(40, 'value 40;');
  const killed = tempHome();
  copyFiles(home, killed);
  await store.close();
  const log = `${killed}/slice-0/log-0`;
  flipBit(log, fs.readFileSync(log).indexOf(text));
  const { report, env } = await salvaged(killed);
  expect(report).toMatchObject({ saved: 39, incomplete: true, problems: [expect.stringMatching(/may be lost/)] });
  expect(await (await env.database('d')).has(0)).toBe(false);
});

test("without the store's manifest, a missing last slice is suspected, and a stray folder is ignored", async () => {
  const [lacking, stray] = [await newStock(), await newStock()];
  for (const home of [lacking, stray]) fs.rmSync(`${home}/slicedb.json`);
  fs.rmSync(`${lacking}/slice-1`, { recursive: true });
  fs.mkdirSync(`${stray}/slice-2`);
  const { report } = await salvaged(lacking);
  expect([report.incomplete, report.problems]).toEqual([
    true,
    expect.arrayContaining([expect.stringMatching(/further slices/)]),
  ]);
  expect((await salvaged(stray)).report).toEqual({ saved: 3010, lost: [], problems: [expect.any(String)] });
});

test.skipIf(process.platform === 'win32')('the copy is as private as the store, which gains no file', async () => {
  const [home, into, link] = [await newStock(), tempHome(), tempHome()];
  const owner = process.getuid() === 0 ? 1234 : process.getuid();
  fs.rmSync(`${home}/slicedb.lock`);
  fs.chmodSync(home, 0o700);
  fs.chmodSync(`${home}/slice-0/log-0`, 0o600);
  for (const own of [home, `${home}/slice-0/log-0`]) fs.chownSync(own, owner, process.getgid());
  fs.symlinkSync(home, link);
  const names = fs.readdirSync(home);
  await refusal('EINVAL', salvage(home, `${link}/saved`));
  await salvage(home, into);
  const all = [into, ...fs.readdirSync(into, { recursive: true }).map((name) => `${into}/${name}`)];
  expect(all.filter((file) => fs.statSync(file).uid !== owner || fs.statSync(file).mode & 0o77)).toEqual([]);
  expect(fs.readdirSync(home)).toEqual(names);
});

test('a slice that is gone is reported for each database, and orphans stay without their rule', async () => {
  const home = await newStock();
  fs.rmSync(`${home}/slice-1`, { recursive: true });
  const { report, env } = await salvaged(home);
  expect(report.lost).toEqual([
    { database: 'items', slice: 1 },
    { database: 'vendors', slice: 1 },
  ]);
  expect(report.problems.at(-1)).toMatch(/foreign key of the index 'vendor' .* was dropped.* refers to 'vendor \d'/);
  const { items, vendors, byVendor } = await openStock(env);
  expect([await byVendor.count(), await items.count()]).toEqual(Array(2).fill(report.saved - (await vendors.count())));
  expect(await items.count()).toBeGreaterThan(ROWS.length / 3);
  expect((await rulesOf(env)).map(({ foreign }) => foreign)).toEqual([undefined, undefined]);
});

test('without the catalog and its spare, the report says that databases are missing', async () => {
  const home = await newStock();
  for (const { path: file } of listedFiles(home).filter(({ tree }) => tree === 2))
    for (const name of [file, file.replace(/run$/, 'spare')]) fs.rmSync(name);
  const { report } = await salvaged(home);
  expect(report).toMatchObject({ saved: 0, incomplete: true });
  expect(report.problems.join('\n')).toMatch(/databases may be missing.*About \d+ entries were left out/s);
});

describe('an index with a key creator', () => {
  const schema = async (env) => {
    const [owners, pets] = [await env.database('owners'), await env.database('pets', { sliceBy: (key) => key % 3 })];
    const byOwner = await pets.associate('owner', (pet) => pet.owner, { unique: true });
    await owners.associateForeign(byOwner, { onDelete: 'cascade' });
    return { owners, pets, byOwner };
  };
  const newPets = templateStore(async (home) => {
    const env = await open(home, { slices: 2 });
    const { owners, pets } = await schema(env);
    await owners.load(numbers(50).map((n) => [n, `owner ${n};`]));
    await pets.load(numbers(50).map((n) => [n, { owner: n }]));
    await env.close();
  });

  test('is dropped and reported if its function is not given, and the program builds it again', async () => {
    const { report, env } = await salvaged(await newPets());
    const problems = [expect.stringMatching(/index 'owner' of database 'pets', with its foreign key, was dropped/)];
    expect(report).toEqual({ saved: 100, lost: [], problems });
    expect(await (await schema(env)).byOwner.get(7)).toEqual({ owner: 7 });
  });

  test('is dropped and reported if its function throws', async () => {
    const failing = async (env) => (await env.database('owners')).associate('added', (owner) => owner.no.such);
    const { report } = await salvaged(await newPets(), { schema: failing });
    expect(report.problems[0]).toMatch(/^The index 'added' of database 'owners' was dropped. Cannot read properties/);
  });

  test('is rebuilt with the function that the schema gives, even if its rule no longer holds', async () => {
    const intact = await salvaged(await newPets(), { schema });
    expect(intact.report).toEqual({ saved: 100, lost: [], problems: [] });
    const { owners, pets } = await schema(intact.env);
    await owners.delete(7);
    expect(await pets.count()).toBe(49);

    const home = await newPets();
    damageText(home, 'owner 7;');
    const { report, env } = await salvaged(home, { schema });
    expect(report.problems.at(-1)).toMatch(/^The foreign key of the index 'owner' of database 'pets' was dropped/);
    expect((await env.stat()).databases[1]).toMatchObject({ records: 50, indexes: [{ entries: 50 }] });
  });
});

test('record numbers are not used twice after their counter is lost', async () => {
  const home = tempHome();
  const store = await open(home, { slices: 1 });
  const log = await store.database('log', { type: 'recno' });
  for (const text of 'abc') await log.append(text);
  await store.close();
  const { path: counters } = listedFiles(home).find(({ tree }) => tree === 6);
  for (const name of [counters, counters.replace(/run$/, 'spare')]) fs.rmSync(name);
  const { report, env } = await salvaged(home);
  expect([report.incomplete, await (await env.database('log')).append('d')]).toEqual([undefined, 4]);
});

test.each([1, 2])('a store of format %i has every kind of value after a salvage', async (format) => {
  const { report, env } = await salvaged(writeFiles(storedFiles(format), tempHome()));
  expect(report.incomplete).toBeUndefined();
  await expectContents(env);
});

test('a damaged store of format 1 loses only keys in the reported ranges', async () => {
  const files = readPacked(new URL('../fixtures/format-1-killed/closed.json.gz', import.meta.url));
  const itemsOf = async (env) => rowsOf(await env.database('items'));
  const whole = await itemsOf(await openForTest(writeFiles(files, tempHome()), { readOnly: true }));
  const home = writeFiles(files, tempHome());
  const table = `${home}/slice-1/data.mdb`;
  const bytes = fs.readFileSync(table, 'latin1');
  const text = whole.map(([, value]) => value.code).findLast((code, i) => i < whole.length / 2 && bytes.includes(code));
  for (const { index } of bytes.matchAll(new RegExp(text, 'g'))) flipBit(table, index);
  const { report, env } = await salvaged(home);
  const saved = await itemsOf(env);
  expect(saved.length).toBeGreaterThan(whole.length / 2);
  const missing = whole.filter(([key]) => !saved.some(([other]) => other === key));
  expect(missing.length).toBeGreaterThan(0);
  expect(missing.filter(([key]) => !isReportedLost(report.lost, 'items', key))).toEqual([]);
  expect(saved).toEqual(whole.filter((row) => !missing.includes(row)));
});

test('a salvage that is refused, cancelled or fails leaves no copy', async () => {
  const [home, into] = [await newStock(), tempHome()];
  await refusal('ENOENT', salvage(tempHome(), into));
  await refusal('EINVAL', salvage(home, `${home}/saved`));
  await refusal('EINVAL', salvage(home, await newStock()));
  await refusal('EINVAL', salvage(home, into, { slices: 3 }));
  await refusal('EINVAL', salvage(home, into, { schema: (env) => env.removeDatabase('items') }));
  for (const stopAt of ['copying', 'indexing']) {
    const cancel = new AbortController();
    const onProgress = ({ phase }) => phase === stopAt && cancel.abort(new Error('enough'));
    await expect(salvage(home, into, { signal: cancel.signal, onProgress })).rejects.toThrow('enough');
    const throwing = ({ phase }) => phase === stopAt && cancel.signal.throwIfAborted();
    await expect(salvage(home, into, { onProgress: throwing })).rejects.toThrow('enough');
  }
  await openForTest(home);
  expect((await refusal('EBUSY', salvage(home, into))).message).toMatch(/Close it everywhere first/);
  expect(fs.existsSync(into)).toBe(false);
});

test('a copy that was killed before its indexes were built refuses to open', async () => {
  const [into, killed] = [tempHome(), tempHome()];
  await salvage(await newStock(), into, { schema: () => copyFiles(into, killed) });
  expect((await refusal('DB_VERIFY_BAD', open(killed))).message).toMatch(/never finished/);
});

test('the command exits with 0 if nothing is lost, and with 3 if the copy may lack records', async () => {
  const { run, path: inFolder } = workspace();
  copyFiles(await newStock(), inFolder('shop'));
  expect(await run('salvage shop whole')).toEqual({
    code: 0,
    stdout: 'Saved 3,010 records to whole. None was lost.\n',
    stderr: '',
  });
  damageText(inFolder('shop'), 'note 1500;');
  const { code, stdout } = await run('salvage shop saved');
  expect([code, ...stdout.trimEnd().split('\n')]).toEqual([
    3,
    expect.stringMatching(/\.run is damaged/),
    expect.stringMatching(/^Records of 'items' on slice \d may be lost, from 1\d+ up to 1\d+\.$/),
    expect.stringMatching(/^Saved 2,9\d\d records to saved. The copy may lack some.$/),
  ]);
  const json = await run('salvage shop as-json --json');
  expect([json.code, JSON.parse(json.stdout)]).toEqual([3, await salvage(inFolder('shop'), tempHome())]);
  expect((await run('salvage shop saved')).code).toBe(1);
});
