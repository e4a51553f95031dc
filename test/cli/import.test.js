import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { shop, workspace } from '../support/command-line.js';
import { openForTest } from '../support/fixture.js';

const manual = readFileSync(new URL('../../docs/export.md', import.meta.url), 'utf8');
const EXAMPLE = /```jsonl\n(.*?)```/s.exec(manual)[1];
const SCHEMA = (keyOf) => `export default async (env) => (await env.database('tools')).associate('initial', ${keyOf});`;

async function expectOnlyShop({ path }) {
  const env = await openForTest(path('shop'));
  const { databases } = await env.stat();
  expect(databases.map(({ name, records }) => `${name} ${records}`)).toEqual(['items 4', 'vendors 2']);
  await env.close();
}

test("the manual's export is imported, with its code or without, and exported as it was", async () => {
  const { ok, fails } = workspace({ 'e.jsonl': EXAMPLE, 'schema.mjs': SCHEMA('(tool) => tool.name[0]') });
  const fromWindows = `\ufeff${EXAMPLE.replaceAll('\n', '\r\n')}\r\n`;
  const [{ stderr }] = await Promise.all([
    ok('import a -', { input: fromWindows }),
    ok('import b e.jsonl --schema schema.mjs'),
  ]);
  expect(stderr).toMatch(/Imported 3 records into 2 databases.*\n.*'tools'.*the key creator of its index 'initial'/);
  await fails('import a e.jsonl', 1, /already has 'makers', 'tools'.*\n.*slicedb drop/);
  for (const { stdout } of await Promise.all([ok('export a'), ok('export b')])) expect(stdout).toBe(EXAMPLE);
});

test.each([
  ['a repeated key', ['"key":2,', '"key":1,'], /line 6: The key 1 for database 'tools' repeats that of line 5/],
  ['a missing parent', ['"key":"Acme"', '"key":"Apex"'], /'maker' of database 'tools', the record 1 refers to 'Acme'/],
  ['an entry without its record', ['"primaryKey":2', '"primaryKey":9'], /line 7: .*lists 9, which has no record/],
  ['options that do not go together', ['"recno"', '"queue"'], /line 3: .*a queue needs a recordLength/],
  ['a key of the wrong type', ['"key":2,', '"key":"2",'], /line 6: In database 'tools', a key is a whole record/],
])('%s is named, and nothing stays of the import', async (_what, [old, replacement], message) => {
  const space = await shop();
  await space.fails('import shop -', 1, message, { input: EXAMPLE.replace(old, replacement) });
  await expectOnlyShop(space);
});

test('a schema module that disagrees with the export rolls the import back', async () => {
  const space = await shop({ 'e.jsonl': EXAMPLE, 'schema.mjs': SCHEMA('(tool) => tool.name') });
  await space.fails('import shop e.jsonl --schema schema.mjs', 1, /which this key creator does not give/);
  await expectOnlyShop(space);
});

test('gzip that is cut short makes no store', async () => {
  const { fails, listing } = workspace();
  await fails('import new/s -', 1, /cut short/, { input: gzipSync(EXAMPLE).subarray(0, -4) });
  expect(listing()).toEqual([]);
});

test('Ctrl-C leaves nothing, also while the input stalls', async () => {
  const { start, listing } = workspace();
  const { child, ended } = start('import s -');
  child.stdin.write(EXAMPLE.split('\n').slice(0, 5).join('\n'));
  await vi.waitFor(() => expect(listing()).toContain('s'), { timeout: 20_000 });
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ code: 130, stderr: 'Interrupted. Nothing was changed.\n' });
  expect(listing()).toEqual([]);
});

test('the next import names the databases that a killed import left, and drop removes them', async () => {
  const { start, ok, path, listing } = workspace();
  const { child, ended } = start('import s - --slices 1');
  child.stdin.write(`${EXAMPLE.split('\n').slice(0, 5).join('\n')}\n`);
  const written = () => listing().flatMap((name) => (/log-\d+$/.test(name) ? readFileSync(path(name), 'latin1') : []));
  await vi.waitFor(() => expect(written().join()).toContain('tools (unfinished'), { timeout: 20_000 });
  child.kill('SIGKILL');
  await ended;
  const { stderr } = await ok('import s -', { input: EXAMPLE });
  const left = stderr.match(/'\w+ \(unfinished import \w+\)'/g);
  expect(left.length).toBeGreaterThan(0);
  for (const name of left) await ok(`drop s ${name}`);
  expect((await ok('export s')).stdout).toBe(EXAMPLE);
});
