// Tests the simulation itself: for each planted bug, some seed must fail with the bug and pass without it.
import { expect, test } from 'vitest';
import { PLANTED_BUGS } from './planted-bugs.js';
import { Migration } from './scenarios/migration.js';
import { Sharing } from './scenarios/sharing.js';
import { SingleProcess } from './scenarios/single-process.js';
import { scenarioOf, simulate } from './simulation.js';

test.each(Object.keys(PLANTED_BUGS))('catches %s, and says how to replay it', { timeout: 600_000 }, async (name) => {
  const failureOf = (seed, bug) => simulate(seed, { bug }).catch((error) => error);
  const bug = PLANTED_BUGS[name];
  const scenario = bug.inMigration ? Migration : bug.inSharing ? Sharing : SingleProcess;
  for (let seed = bug.firstSeed ?? 1, left = 3000; left > 0; seed++) {
    if (scenarioOf(seed) !== scenario) continue;
    left--;
    const failure = await failureOf(seed, bug);
    // A history checker that gives up has not shown that anything is wrong.
    if (!failure || failure.message.includes('The search reached its limit')) continue;
    expect(failure.message).toContain(`npm run simulate -- --seed ${seed}\n`);
    // The seed must fail on a check, and not because the planted code itself throws or hangs.
    expect(String(failure.cause)).not.toMatch(/^(Type|Range|Reference)Error|A hang|not handled/);
    expect(await failureOf(seed, {})).toBeUndefined();
    return;
  }
  expect.fail('No seed catches it.');
});
