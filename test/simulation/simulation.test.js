import v8 from 'node:v8';
import vm from 'node:vm';
import { expect, test } from 'vitest';
import { Random } from './random.js';
import { SingleProcess } from './scenarios/single-process.js';
import { MIGRATION_EVERY, scenarioOf, simulate } from './simulation.js';
import { Scheduler } from './simulator/scheduler.js';
import { abbreviate } from './workload/history-checker.js';

const SEEDS = 200;
const MIGRATIONS = 8;

test(`${SEEDS} seeds and ${MIGRATIONS} more migrations pass, and reach every kind of fault`, {
  timeout: 600_000,
}, async () => {
  const reached = new Set();
  const run = (seed) => simulate(seed, { tally: (name) => reached.add(name) });
  for (let seed = 1; seed <= SEEDS; seed++) await run(seed);
  for (let i = 1; i <= MIGRATIONS; i++) await run(SEEDS + i * MIGRATION_EVERY);
  const wanted = [
    ...['prepare', 'stepFlush', 'stepCompaction', 'stepCopy', 'syncLog', 'manifest', 'close'].map(
      (request) => `crash inside ${request}`,
    ),
    ...['failed write', 'failed sync', 'dead thread', 'damaged block'].map((fault) => `fault: ${fault}`),
    ...['no descriptors, open', 'files in use, rename'].map((fault) => `fault: ${fault}`),
    ...['a memtable', 'a batch', 'sending'].map((step) => `fault: exception, ${step}`),
    'checked: a salvage that loses records',
    'request stepReplaced',
    ...['log', 'run file', 'slice manifest'].map((what) => `fault: full disk, ${what}`),
    ...['abort', 'stepStage', 'encodeStored', 'encodePiece', 'correctSizes', 'fill'].map((name) => `request ${name}`),
    ...['compact', 'loadFile', 'setSlicing'].map((kind) => `call acknowledged: ${kind}`),
    ...['write torn', 'create lost', 'rename lost', 'remove lost'].map((fate) => `unsynced ${fate}`),
    'backup: finished',
    'backup: unfinished, and refuses to open',
    'migration: a process leaves format 1',
    'migration: a process leaves format 2, migrated',
    'path: a file is read by the row kernel',
    'path: a run has several files',
    'path: a compaction pauses part way through a run',
    'open: in the middle of a reslice',
    'checked: a prefix of the commits',
    'path: a sort spills',
    'path: a large delete locks keys',
    'path: a job catches up with writes',
    'path: transactions commit as a group',
    'path: a commit waits for a flush',
    'path: a transaction takes a priority lease',
    ...['shared', 'exclusive', 'replica'].map((role) => `open: ${role}, multi-process`),
    ...['holding a priority lease', 'holding a table lock'].map((when) => `fault: frozen ${when}`),
    ...['load', 'reslice', 'backup'].map((kind) => `shared call acknowledged: ${kind}`),
    'fault: broken channel',
    'exit: power cut, multi-process',
    'path: a client takes over as owner',
    'path: files change between two disk calls of a replica',
  ];
  const missing = () => wanted.filter((name) => !reached.has(name));
  // Any change to the code changes what each seed does, so the rarest faults and paths may need some more seeds.
  for (let seed = SEEDS + 1; seed <= 5 * SEEDS && missing().length > 0; seed++)
    if (scenarioOf(seed) === SingleProcess) await run(seed);
  expect(missing()).toEqual([]);
});

test('a seed produces the same trace every time, and different seeds produce different traces', async () => {
  const traceOf = async (seed) => {
    const events = [];
    await simulate(seed, { trace: (...event) => events.push(abbreviate(event)) });
    return events.join('\n');
  };
  const traces = [];
  for (let seed = 0; seed < 10; seed++) traces.push(await traceOf(seed));
  for (let seed = 9; seed >= 0; seed--) expect(await traceOf(seed)).toBe(traces[seed]);
  expect(new Set(traces).size).toBe(10);
});

test('a finished seed leaks no memory, whatever its processes were doing when they died', async () => {
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc');
  const machines = [];
  const bug = { plant: ({ machine }) => void machines.push(new WeakRef(machine)) };
  for (let seed = 1; seed <= 40; seed++) await simulate(seed, { bug });
  await new Promise(setImmediate);
  collect();
  // V8 may keep a reference to the last code that it ran, so one machine may survive.
  expect(new Set(machines.flatMap((machine) => machine.deref() ?? [])).size).toBeLessThanOrEqual(1);
});

test('a hang is a failure', async () => {
  const run = (main) => new Scheduler(new Random(1)).run(main, () => false);
  await expect(run(() => new Promise(() => {}))).rejects.toThrow('no event is scheduled that could end them');
  const spin = async () => {
    for (;;) await new Promise((resolve) => setImmediate(resolve));
  };
  await expect(run(spin)).rejects.toThrow('still busy');
});
