import { appendFileSync, cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../support/fixture.js';
import { inRepository, runProgram } from '../support/programs.js';

const lines = ({ stdout }) => stdout.split('\n').slice(0, -1);
const inFolder =
  (cwd) =>
  (program, ...args) =>
    runProgram(`examples/inventory/${program}.js`, args, { cwd });

test('one program loads the sample, and the other lists its items with their vendors', async () => {
  const run = inFolder(tempFolder());
  expect(await run('load')).toEqual({ code: 0, stdout: 'Loaded 5 vendors and 20 items.\n', stderr: '' });
  expect(lines(await run('list'))).toHaveLength(20);
  expect(lines(await run('list', '-i', 'Zulu Nut'))).toEqual([
    expect.stringMatching(/^HM-204 +Zulu Nut +nuts +35 at +4\.50 +High Mesa Orchards, Paonia CO/),
    expect.stringMatching(/^RN-404 +Zulu Nut +nuts +120 at +4\.20 +Riverbend Nuts, Chico CA/),
    expect.stringMatching(/^SC-506 +Zulu Nut +nuts +18 at +4\.85 +Sunbelt Citrus, Vero Beach FL/),
  ]);
  expect(await run('list', '-i', 'Fig')).toEqual({ code: 1, stdout: '', stderr: 'No item is named "Fig".\n' });
  expect((await run('load')).code).toBe(0);
  expect(lines(await run('list'))).toHaveLength(20);
});

test.each([
  ['Fig#NF-001#0.90#10#fruits#Nowhere Farms', /Nowhere Farms/],
  ['Fig#NF-001#0.90', /inventory\.txt, line 21/],
  ['Fig#NF-001#cheap#10#fruits#Prairie Mill', /cheap/],
])('a file with the line %s is refused whole', async (line, message) => {
  const folder = tempFolder();
  const run = inFolder(folder);
  cpSync(inRepository('examples/inventory/data'), join(folder, 'data'), { recursive: true });
  appendFileSync(join(folder, 'data/inventory.txt'), `${line}\n`);
  expect(await run('load', '-d', 'data')).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(await run('list')).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('listing creates no store', async () => {
  const folder = tempFolder();
  expect((await inFolder(folder)('list')).code).toBe(1);
  expect(readdirSync(folder)).toEqual([]);
});

test('the tour shows each step and leaves nothing behind', async () => {
  const folder = tempFolder();
  const tour = await runProgram('examples/inventory/tour.js', [], {
    cwd: folder,
    env: { ...process.env, TMPDIR: folder },
  });
  expect(tour).toMatchObject({ code: 0, stderr: '' });

  const [, , found, refused, deleted, loaded] = tour.stdout.split(/^\d\. .*/m);
  expect(found.match(/Zulu Nut +nuts/g)).toHaveLength(3);
  expect(refused).toMatch(/DB_FOREIGN_CONFLICT.*Nowhere Farms/);
  expect(deleted).toContain('16 of 20 items are left');
  expect(deleted.match(/Zulu Nut +nuts/g)).toHaveLength(2);
  expect(loaded).toMatch(/300,000 rows in .* rows a second/);
  const rowsBySlice = [...loaded.matchAll(/% +([\d,]+) rows/g)].map(([, rows]) => Number(rows.replaceAll(',', '')));
  expect(rowsBySlice.reduce((sum, rows) => sum + rows)).toBe(300_000);
  expect(readdirSync(folder)).toEqual([]);
});
