import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SHOP_FILES, workspace } from '../support/command-line.js';
import { tempFolder } from '../support/fixture.js';
import { inRepository, runProgram } from '../support/programs.js';

const read = (page) => fs.readFileSync(inRepository(page), 'utf8');

test.each(['README.md', 'docs/scaling.md', 'docs/sharing.md', 'docs/level.md', 'docs/recipes.md'])(
  'the code in %s prints what its comments say',
  async (page) => {
    const code = Array.from(read(page).matchAll(/^```js\n(.*?)^```/gms), ([, block]) => block).join('\n');
    const cwd = tempFolder();
    fs.mkdirSync(path.join(cwd, 'node_modules'));
    fs.symlinkSync(inRepository(''), path.join(cwd, 'node_modules/slicedb'), 'junction');
    fs.writeFileSync(path.join(cwd, 'example.mjs'), code);

    const stdout = Array.from(code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm), ([, line]) => `${line}\n`).join('');
    expect(stdout).not.toBe('');
    const program = path.relative(inRepository(''), path.join(cwd, 'example.mjs'));
    expect(await runProgram(program, [], { cwd })).toEqual({ code: 0, stdout, stderr: '' });
  },
);

test("the README's commands run", async () => {
  const { ok } = workspace(SHOP_FILES);
  const outputs = [];
  for (const [, line] of read('README.md').matchAll(/^npx slicedb (.*)$/gm)) outputs.push((await ok(line)).stdout);
  expect(outputs.join('')).toMatch(/Zulu Nut.*"parents"/);
});

test('every link between the pages leads somewhere', () => {
  const pages = ['README.md', ...fs.readdirSync(inRepository('docs')).map((name) => `docs/${name}`)];
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, link]) => path.join(path.dirname(page), link)),
    );
  expect(links).toContain('docs/api.md');
  expect(links.filter((link) => !fs.existsSync(inRepository(link)))).toEqual([]);
});
