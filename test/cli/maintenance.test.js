import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shop } from '../support/command-line.js';

test.each([
  ['backup shop other', 'other', 2],
  ['copy shop other --slices 3', 'other', 3],
  ['reslice shop 5', 'shop', 5],
])('%s keeps records, indexes and rules', async (line, home, slices) => {
  const { ok, json } = await shop();
  const records = await json('scan shop items --follow');
  await ok(line);
  expect(await json(`scan ${home} items --follow`)).toEqual(records);
  expect((await json(`stat ${home} --json`))[0].slices).toHaveLength(slices);
  await ok(`delete ${home} vendors Acme`);
  expect(await json(`find ${home} items name 'Zulu Nut' --count`)).toEqual([1]);
  await ok(`verify ${home}`);
});

test('backup and copy overwrite nothing', async () => {
  const { ok, fails, json } = await shop();
  await ok('put other d k 1');
  for (const command of ['backup', 'copy']) await fails(`${command} shop other`, 1, /other/);
  expect(await json('get other d k')).toEqual([1]);
});

test('verify exits with 1 for a changed byte', async () => {
  const { run, path } = await shop();
  const files = readdirSync(path('shop'), { recursive: true }).map((name) => path(`shop/${name}`));
  for (const file of files.filter((name) => statSync(name).isFile())) {
    const content = readFileSync(file, 'latin1');
    if (content.includes('Duluth')) writeFileSync(file, content.replaceAll('Duluth', 'Dulath'), 'latin1');
  }
  expect(await run('verify shop')).toMatchObject({ code: 1, stdout: expect.stringMatching(/checksum|damage/i) });
});
