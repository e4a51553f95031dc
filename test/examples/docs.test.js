import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SHOP_FILES, workspace } from '../support/command-line.js';
import { tempFolder } from '../support/fixture.js';
import { inRepository, runProgram } from '../support/programs.js';

const read = (page) => fs.readFileSync(inRepository(page), 'utf8');

test.each([
  'README.md',
  'docs/scaling.md',
  'docs/sharing.md',
  'docs/level.md',
  'docs/recipes.md',
  'docs/tenants.md',
  'docs/api-loads.md',
])('the code in %s prints what its comments say', async (page) => {
  const code = Array.from(read(page).matchAll(/^```js\n(.*?)^```/gms), ([, block]) => block).join('\n');
  const cwd = tempFolder();
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(inRepository(''), path.join(cwd, 'node_modules/slicedb'), 'junction');
  fs.writeFileSync(path.join(cwd, 'example.mjs'), code);

  const stdout = Array.from(code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm), ([, line]) => `${line}\n`).join('');
  expect(stdout).not.toBe('');
  const program = path.relative(inRepository(''), path.join(cwd, 'example.mjs'));
  expect(await runProgram(program, [], { cwd })).toEqual({ code: 0, stdout, stderr: '' });
});

test("the README's commands succeed, and print what they should", async () => {
  const { run } = workspace(SHOP_FILES);
  const results = [];
  for (const [, line] of read('README.md').matchAll(/^npx slicedb (.*)$/gm)) results.push(await run(line));
  expect(results).toHaveLength(4);
  const [vendors, items, found, stat] = results.map(({ code, stdout, stderr }) => ({
    code,
    stdout: stdout.split('\n').slice(0, -1),
    stderr: stderr
      .replace(/ in [\d.]+ s\./, ' in TIME.')
      .split('\n')
      .slice(0, -1),
  }));

  expect(vendors).toEqual({
    code: 0,
    stdout: [],
    stderr: [
      'Columns: name (text), city (text), zip (text).',
      "Column 'zip' is text, since line 2 has '01234'. --types zip:number makes it a number column.",
      "Loaded 2 rows into 'vendors' in TIME.",
    ],
  });
  expect(items).toEqual({
    code: 0,
    stdout: [],
    stderr: ['Columns: sku (text), name (text), price (number), vendor (text).', "Loaded 4 rows into 'items' in TIME."],
  });

  const nutFrom = (vendor, sku, price) =>
    JSON.stringify({ key: sku, value: { sku, name: 'Zulu Nut', price, vendor: vendor.name }, parents: { vendor } });
  expect(found).toEqual({
    code: 0,
    stdout: [
      nutFrom({ name: 'Acme', city: 'Duluth', zip: '01234' }, 'A-1', 1.2),
      nutFrom({ name: 'Bolt & Co', city: 'Köln', zip: '50667' }, 'B-1', 1.25),
    ],
    stderr: [],
  });

  // A new store has one slice for each core, so the number of slices depends on the machine.
  const slices = Number(/on (\d+) slices?$/.exec(stat.stdout[0])?.[1]);
  expect(stat).toEqual({
    code: 0,
    stdout: [
      expect.stringMatching(/^2 databases, 6 records, 211 B of keys and values, on \d+ slices?$/),
      '',
      'items: 4 records, 140 B, btree',
      '  key      sku',
      '  columns  sku (text), name (text), price (number), vendor (text)',
      '  index    name: 4 entries',
      '  index    vendor: 3 entries',
      '  rule     vendor refers to vendors; on delete cascade',
      '',
      'vendors: 2 records, 71 B, btree',
      '  key      name',
      '  columns  name (text), city (text), zip (text)',
      '',
      ...Array.from({ length: slices }, (_, n) =>
        expect.stringMatching(new RegExp(`^slice +${n} +[█░]{30} +[\\d.]+% +\\d +\\d+ B$`)),
      ),
    ],
    stderr: [],
  });
});
