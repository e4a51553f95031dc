// The entry point of the deterministic simulation: it chooses the scenario for a seed and runs it.
import { prepareHashing } from '@slicedb/encoding';
import { Random } from './random.js';
import { Migration } from './scenarios/migration.js';
import { Sharing } from './scenarios/sharing.js';
import { SingleProcess } from './scenarios/single-process.js';
import { Machine } from './simulator/machine.js';

/** Seeds that are multiples of this number run the migration scenario, which starts from a store of format 1. */
export const MIGRATION_EVERY = 100;

/** Returns the scenario class for a seed. One seed in ten runs several processes on a shared store. */
export function scenarioOf(seed) {
  if (seed % MIGRATION_EVERY === 0) return Migration;
  return seed % 10 === 7 ? Sharing : SingleProcess;
}

export const replayCommand = (seed) => `npm run simulate -- --seed ${seed}`;

/**
 * Runs one seed, and rejects if any check fails. All `observers` are optional:
 * - `tally(label)` is called for each fault injected and each notable code path reached.
 * - `trace(...parts)` is called for every event.
 * - `bug` is a bug to plant (see planted-bugs.js).
 */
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
