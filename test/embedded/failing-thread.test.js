import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest } from '../support/fixture.js';
import * as saboteurs from '../support/scenarios/saboteurs.js';
import { assertStock, createStock, itemRows, numbers } from '../support/stock.js';
import { templateStore } from '../support/template-store.js';

/** Enough rows that an index on them is built in the slices' threads, not on the calling thread. */
const ROWS = itemRows(600);
const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

async function expectRecovered(home, acknowledged) {
  const env = await openForTest(home);
  const counters = await (await env.database('counters')).getMany(numbers(8));
  // The commit that was in progress may or may not have happened, but it must be atomic.
  expect(new Set(counters).size).toBe(1);
  expect([acknowledged, acknowledged + 1]).toContain(counters[0] ?? 0);
  await assertStock(env, ROWS);
}

test.each(Object.keys(saboteurs))('%s fails every call, and the store closes and opens again', async (saboteur) => {
  const home = await newStock();
  await expectRecovered(home, await runScenario('failing-thread.sabotage', [home, saboteur, 'close']));
});

test.each(['uncaughtException', 'exitInManifestTree'])(
  'after %s, the process ends without close()',
  async (saboteur) => {
    const home = await newStock();
    await expectRecovered(home, await runScenario('failing-thread.sabotage', [home, saboteur, 'forget']));
  },
);
