import { readdirSync } from 'node:fs';
import { build } from 'tsdown';
import { beforeAll, expect, test } from 'vitest';
import { tempFolder } from '../support/fixture.js';
import { inRepository, runProgram } from '../support/programs.js';

// The trials run in child processes, which cannot load TypeScript, so the benchmark is built first.
beforeAll(() => build({ config: inRepository('bench/tsdown.config.js') }));

test.each([
  ['pg-load', ['slicedb, two servers', 'plain COPY', 'COPY, then indexes']],
  ['pg-put-64', ['slicedb, two servers', 'plain INSERT, a pool of 64', 'batched INSERT']],
])('the benchmark runs %s at a tiny size, and leaves nothing behind', async (only, cases) => {
  const folder = tempFolder();
  const flags = ['--only', only, '--peers', 'postgresql', '--scale', '0.002', '--runs', '1', '--folder', folder];
  const { code, stdout, stderr } = await runProgram('bench/dist/main.js', flags);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  for (const name of cases) expect(stdout).toContain(`| ${name} `);
  expect(stdout).not.toMatch(/NaN|undefined/);
  expect(readdirSync(folder)).toEqual([]);
});
