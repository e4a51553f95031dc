// Runs one seed.
import { prepareHashing } from '@slicedb/encoding';
import { Random } from './random.js';
import { Migration } from './scenarios/migration.js';
import { Sharing } from './scenarios/sharing.js';
import { Use } from './scenarios/use.js';
import { Machine } from './world/machine.js';

/** The seeds that are multiples of this start from a store of format 1. */
export const MIGRATION_EVERY = 100;

/** One seed in ten has several processes. */
export function scenarioOf(seed) {
  if (seed % MIGRATION_EVERY === 0) return Migration;
  return seed % 10 === 7 ? Sharing : Use;
}

export const replayCommand = (seed) => `npm run simulate -- --seed ${seed}`;

/** Of the observers, `tally` hears of each fault and path, `trace` of every event, and `bug` is a planted one. */
export async function simulate(seed, observers = {}) {
  await prepareHashing();
  const unhandled = [];
  const onUnhandled = (error) => unhandled.push(error);
  process.on('unhandledRejection', onUnhandled);
  try {
    const Scenario = scenarioOf(seed);
    await new Scenario(new Machine(new Random(seed), observers)).run();
    await new Promise(setImmediate);
    if (unhandled.length > 0) throw new Error(`A rejection is not handled: ${unhandled[0]?.stack}`);
  } catch (cause) {
    throw new Error(`Seed ${seed} fails. Replay it with: ${replayCommand(seed)}\n${cause.stack}`, { cause });
  } finally {
    process.off('unhandledRejection', onUnhandled);
  }
}
