import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest, tempHome } from '../support/fixture.js';
import { assertStock, itemRows, numbers } from '../support/stock.js';
import { unlistedRunFiles } from '../support/store-files.js';

test('a program that forgets to close anything exits, with its writes safe', async () => {
  const home = tempHome();
  await runScenario('exiting.forgetEverything', [home]);
  await assertStock(await openForTest(home), itemRows(201));
});

test('process.exit() during open() ends the process', async () => {
  const home = tempHome();
  await runScenario('exiting.duringOpen', [home], { end: 7 });
  await assertStock(await openForTest(home), itemRows(200));
});

describe.each([
  ['process.exit()', 7],
  ['an uncaught exception', 1],
])('%s ends the process', (ending, end) => {
  test('during a flush, with every acknowledged write safe', async () => {
    const home = tempHome();
    const last = await runScenario('exiting.duringFlush', [home, ending], { end });
    const env = await openForTest(home);
    const blobs = await env.database('blobs');
    expect([last + 1, last + 2]).toContain(await blobs.count());
    for (const n of numbers(last + 1)) expect(Buffer.alloc(2 ** 19, n).equals(await blobs.get(n))).toBe(true);
    await assertStock(env, itemRows(200));
  });

  test('during a load, which leaves no trace', async () => {
    const home = tempHome();
    await runScenario('exiting.duringLoad', [home, ending], { end });
    await assertStock(await openForTest(home), itemRows(200));
    const others = fs.readdirSync(`${home}/slice-0`).filter((name) => !/^\d+\.(run|spare)$/.test(name));
    expect(others.sort()).toEqual(['log-0', 'log-1', 'runs', 'runs.spare']);
    expect(unlistedRunFiles(home)).toEqual([]);
  });
});
