import { expect, test } from 'vitest';
import { tempFolder } from '../support/fixture.js';
import { runProgram } from '../support/programs.js';

test("abstract-level's own suite passes whole", { timeout: 900_000 }, async ({ signal }) => {
  const { code, stdout, stderr } = await runProgram('test/support/level-suite.js', [tempFolder()], { signal });
  expect(stdout.match(/^not ok .*(\n {2}.*)*/gm) ?? []).toEqual([]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(Number(/^# pass +(\d+)/m.exec(stdout)[1])).toBeGreaterThan(5000);
});
