import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readPacked, writeFiles } from '../fixtures/format-1-killed/contents.js';
import { shop, workspace } from '../support/command-line.js';
import { openForTest, refusal } from '../support/fixture.js';
import { declareAll, fillAll, observe, spelledOut } from '../support/random-stores.js';
import { expectContents, storedFiles } from '../support/stored-contents.js';

async function storeIn({ path }, name, fill) {
  const env = await openForTest(path(name), { slices: 2, durability: 'os' });
  await fill(env);
  await env.close();
}

/** Exports the store `a` and imports it as `b`. Returns the output of the export. */
async function roundTrip({ ok }, flags = '') {
  const exported = await ok('export a');
  await ok(`import b - ${flags}`, { input: exported.stdout });
  return exported;
}

test.each([1, 2])('a store of every access method, binding and type comes back equal (seed %i)', async (seed) => {
  const space = workspace();
  await storeIn(space, 'a', async (env) => fillAll(await declareAll(env, seed), seed));
  const { stdout, stderr } = await roundTrip(space, `--slices ${2 * seed - 1}`);
  expect(stdout).not.toMatch(/[^\n\P{Cc}]|\p{Bidi_Control}/u);
  expect(stderr).toMatch(/'people'.* the slice callback, .*the nullify function of its index 'team'/);
  expect((await space.ok('export b')).stdout).toBe(stdout);

  const [a, b] = await Promise.all(
    ['a', 'b'].map(async (name) => declareAll(await openForTest(space.path(name), { durability: 'os' }), seed)),
  );
  expect(await observe(b)).toEqual(await observe(a));
  for (const { databases } of [a, b]) await databases.get('people').delete(299);
  expect(await observe(b)).toEqual(await observe(a));
});

test('stores of format 1 survive an export and import, and a dotted index field stays literal', async () => {
  const [released, dotted] = [workspace(), workspace()];
  writeFiles(storedFiles(1), released.path('a'));
  writeFiles(readPacked(new URL('../fixtures/format-1-dotted/store.json.gz', import.meta.url)), dotted.path('a'));
  await Promise.all([roundTrip(released), roundTrip(dotted)]);
  await expectContents(await openForTest(released.path('b')));
  const { databases } = await (await openForTest(dotted.path('b'))).stat();
  expect(databases).toMatchObject([
    { name: 'columns', indexes: [{ literal: true, entries: 2 }] },
    { name: 'nested', indexes: [{ literal: true, entries: 0 }] },
  ]);
});

test('large values go in short lines, and come back whole', async () => {
  const MiB = 2 ** 20;
  const values = [
    `x${'😀'.repeat(0.6 * MiB)}`,
    { $a: new Map([[new Float64Array(MiB / 4).fill(0.1), new Set(['s'.repeat(MiB), 1n])]]), b: [undefined] },
    Array.from({ length: 3000 }, (_, i) => Buffer.alloc(500, i)),
  ];
  const space = workspace();
  await storeIn(space, 'a', async (env) => (await env.database('d')).load(values.entries()));
  const { stdout } = await roundTrip(space);
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThan(1.5 * MiB);
  expect(stdout).not.toContain('\\ud83d');
  const db = await (await openForTest(space.path('b'))).database('d');
  expect(spelledOut(await db.values().toArray())).toEqual(spelledOut(values));
});

test('an export of some databases keeps their foreign keys, which the import checks or drops', async () => {
  const { ok, fails, path } = await shop();
  const [items, vendors] = await Promise.all([ok('export shop items'), ok('export shop vendors')]);
  expect(items.stderr).toMatch(/warning: The index 'vendor' of 'items' refers to 'vendors', which is left out/);
  writeFileSync(path('items.gz'), gzipSync(items.stdout));
  const [, , , dropped] = await Promise.all([
    fails('export shop itmes', 1, /Did you mean 'items'/),
    fails('import none items.gz', 1, /Import 'vendors' first, or give --drop-dangling-rules/),
    ok('import both -', { input: vendors.stdout }).then(() => ok('import both items.gz')),
    ok('import loose items.gz --drop-dangling-rules -q'),
    ok('put other vendors Apex 1'),
  ]);
  await fails('import other -', 1, /the record 'A-2' refers to 'Acme'/, { input: items.stdout });
  expect(dropped.stderr).toMatch(/^warning: .*That rule was dropped.\n$/);

  const [both, loose, original] = await Promise.all(['both', 'loose', 'shop'].map((name) => openForTest(path(name))));
  const describeItems = async (env) => (await env.database('items')).describe();
  expect(await describeItems(both)).toEqual(await describeItems(original));
  expect((await describeItems(loose)).indexes.map(({ foreign }) => foreign)).toEqual([undefined, undefined]);
  await refusal('DB_FOREIGN_CONFLICT', both.removeDatabase('vendors'));
});

test('get --exact and put --exact keep the types that plain JSON output warns about losing', async () => {
  const space = workspace();
  const value = { at: new Date(0), big: 2n ** 70n, $oid: '\x9b', seen: new Set([undefined]) };
  await storeIn(space, 's', async (env) => {
    await (await env.database('d')).put('k', value);
    await env.database('json', { value: 'json' });
    await (await env.database('formulas')).put('-k', { f: '=1', n: -1 });
  });
  const lines = ['get s d k --exact', 'get s d k', 'scan s d', 'scan s formulas --format csv', 'scan s formulas'];
  const [exact, plain, scanned, csv, whole] = await Promise.all(lines.map((line) => space.ok(line)));
  expect(exact).toMatchObject({
    stdout:
      '{"at":{"$Date":"1970-01-01T00:00:00.000Z"},"big":{"$bigint":"1180591620717411303424"},"$$oid":"\\u009b",' +
      '"seen":{"$Set":[{"$undefined":true}]}}\n',
    stderr: '',
  });
  for (const { stderr } of [plain, scanned])
    expect(stderr).toMatch(/^warning: .*\(Date, bigint, Set, undefined\). get --exact and export do.\n$/);
  expect([csv.stderr, whole.stderr]).toEqual([expect.stringMatching(/before 2 cells .*--raw/), '']);

  await space.ok(`put s d copy '${exact.stdout.trim()}' --exact`);
  await space.fails(`put s json k '${exact.stdout.trim()}' --exact`, 1, /JSON, which does not keep every type/);
  await space.fails(`put s d k '{"$oid":"1"}' --exact`, 2, /no type '\$oid'.*two \$/);
  expect(await (await (await openForTest(space.path('s'))).database('d')).get('copy')).toStrictEqual(value);
});
