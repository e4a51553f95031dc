import { expect, test } from 'vitest';
import { PLANTED_BUGS } from './planted-bugs.js';
import { Random } from './random.js';
import { simulate } from './simulation.js';
import { brief } from './workload/history.js';
import { Scheduler } from './world/scheduler.js';

const SEEDS = 300;

test(`${SEEDS} seeds pass, and reach every kind of fault`, { timeout: 600_000 }, async () => {
  const reached = new Set();
  for (let seed = 1; seed <= SEEDS; seed++) await simulate(seed, { tally: (name) => reached.add(name) });
  const wanted = [
    ...['prepare', 'stepCheckpoint', 'syncLog', 'manifest', 'close'].map((request) => `crash inside ${request}`),
    ...['failed write', 'failed sync', 'dead thread', 'full disk, log', 'full disk, table'].map(
      (fault) => `fault: ${fault}`,
    ),
    ...['abort', 'stepStage', 'encodeStored', 'importBatch', 'purge', 'loggedWrites'].map((name) => `request ${name}`),
    'unsynced write torn',
    'opening: in the middle of a reslice',
    'checked: a prefix of the commits',
    'path: a sort spills',
    'path: a commit waits for a checkpoint',
    'path: a transaction runs alone',
  ];
  expect(wanted.filter((name) => !reached.has(name))).toEqual([]);
});

test('a seed gives the same trace every time, and another seed another', async () => {
  const traceOf = async (seed) => {
    const events = [];
    await simulate(seed, { trace: (...event) => events.push(brief(event)) });
    return events.join('\n');
  };
  const traces = [];
  for (let seed = 0; seed < 10; seed++) traces.push(await traceOf(seed));
  for (let seed = 9; seed >= 0; seed--) expect(await traceOf(seed)).toBe(traces[seed]);
  expect(new Set(traces).size).toBe(10);
});

test.each(Object.keys(PLANTED_BUGS))('catches %s, and says how to replay it', { timeout: 600_000 }, async (name) => {
  const failureOf = (seed, bug) => simulate(seed, { bug }).catch((error) => error);
  for (let seed = 1; seed <= 3000; seed++) {
    const failure = await failureOf(seed, PLANTED_BUGS[name]);
    if (!failure) continue;
    expect(failure.message).toContain(`npm run simulate -- --seed ${seed}\n`);
    // Not by an accident of the planting.
    expect(String(failure.cause)).not.toMatch(/^(Type|Range|Reference)Error|A hang|not handled/);
    expect(await failureOf(seed, {})).toBeUndefined();
    return;
  }
  expect.fail('No seed catches it.');
});

test('a hang is a failure', async () => {
  const run = (main) => new Scheduler(new Random(1)).run(main, () => false);
  await expect(run(() => new Promise(() => {}))).rejects.toThrow('nothing is left that could end them');
  const spin = async () => {
    for (;;) await new Promise((resolve) => setImmediate(resolve));
  };
  await expect(run(spin)).rejects.toThrow('still busy');
});
