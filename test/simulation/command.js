// The command behind `npm run simulate`. It runs many seeds and real kills in parallel, or replays one seed.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Command, InvalidArgumentError } from 'commander';
import { KILLS_PER_STORE, killRepeatedly } from './kills/parent.js';
import { replayCommand, simulate } from './simulation.js';
import { abbreviate } from './workload/history-checker.js';

const MAX_FAILURES = 10;
/** A seed that runs this long is assumed to be stuck in a loop that never yields to the scheduler. */
const STUCK_MS = 60_000;

const counts = new Map();
const tally = (name, times = 1) => counts.set(name, (counts.get(name) ?? 0) + times);
const figure = (number) => number.toLocaleString('en');
const memory = () => `${figure(Math.round(process.memoryUsage.rss() / 2 ** 20))} MiB`;
let failures = 0;

function fail(message) {
  failures++;
  process.exitCode = 1;
  console.error(`\n${message}\n`);
}

/** Starts a thread that simulates seeds. `taken` counts the seeds that all threads have claimed so far. */
function runThread(from, count, taken) {
  const current = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(new URL('./seed-thread.js', import.meta.url), {
    workerData: { from, count, taken, current },
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
  const failCurrent = (how) =>
    fail(`Seed ${from + current[0]} ${how}. Replay it with: ${replayCommand(from + current[0])}`);
  let seen;
  const watchdog = setInterval(() => {
    if (seen === Atomics.load(current, 0)) {
      failCurrent('hangs');
      void thread.terminate();
    }
    seen = Atomics.load(current, 0);
  }, STUCK_MS);
  thread.on('error', (error) => failCurrent(`crashes its thread (${error.stack})`));
  thread.on('message', ({ failure, counts: reached = [] }) => {
    if (failure) fail(failure);
    if (failures >= MAX_FAILURES) Atomics.store(taken, 0, count);
    for (const [name, times] of reached) tally(name, times);
  });
  return new Promise((resolve) => thread.on('exit', resolve)).finally(() => clearInterval(watchdog));
}

async function runSeeds({ from, seeds, jobs }) {
  const taken = new Int32Array(new SharedArrayBuffer(4));
  const progress = setInterval(
    () => console.error(`${figure(Atomics.load(taken, 0))} of ${figure(seeds)} seeds, in ${memory()}`),
    30_000,
  );
  await Promise.all(Array.from({ length: jobs }, () => runThread(from, seeds, taken)));
  clearInterval(progress);
}

async function runKills({ from, kills, jobs }) {
  const bundle = new URL('./', import.meta.url);
  let [seed, left] = [from, kills];
  const job = async () => {
    while (left > 0 && failures < MAX_FAILURES) {
      const batch = Math.min(left, KILLS_PER_STORE);
      left -= batch;
      await killRepeatedly(bundle, seed++, batch, tally).catch((error) => fail(error.message));
    }
  };
  await Promise.all(Array.from({ length: jobs }, job));
}

/** Runs the seeds or the real kills, and returns their line of the summary. */
async function timed(count, what, run) {
  const [start, before] = [performance.now(), failures];
  if (count > 0) await run();
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  if (failures >= MAX_FAILURES) return `${what}: stopped after ${failures} failures in all`;
  const verdict = failures === before ? 'all passed' : `${failures - before} failed`;
  return `${figure(count)} ${what} in ${seconds} s: ${verdict}`;
}

const wholeNumber = (least) => (text) => {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least}.`);
};

const options = new Command('npm run simulate --')
  .option('--seeds <count>', 'how many seeds to simulate', wholeNumber(0), 100_000)
  .option('--from <seed>', 'the first seed, for the kills too', wholeNumber(0), 1)
  .option('--seed <seed>', 'replay this seed alone, and print every event', wholeNumber(0))
  .option('--kills <count>', 'how many real processes to kill', wholeNumber(0), 500)
  .option('--jobs <count>', 'how many to run at once', wholeNumber(1), availableParallelism())
  .parse()
  .opts();

if (options.seed === undefined) {
  const verdicts = [
    await timed(options.seeds, 'seeds', () => runSeeds(options)),
    await timed(options.kills, 'real kills', () => runKills(options)),
  ];
  for (const name of [...counts.keys()].sort()) console.log(`${figure(counts.get(name)).padStart(12)}  ${name}`);
  console.log(`\n${verdicts.join('\n')}`);
} else {
  const show = (part) => (typeof part === 'string' ? part : abbreviate(part));
  const lines = [];
  // Lines are printed only at the end, because the simulation replaces the process's timers while it runs.
  const trace = (...parts) => lines.push(parts.map(show).join(' '));
  const failure = await simulate(options.seed, {
    trace,
    tally: (name) => /^(crash|fault)/.test(name) && trace(name),
  }).catch((error) => error);
  console.log(lines.join('\n'));
  if (failure) fail(failure.message);
  else console.log(`Seed ${options.seed} passes.`);
}
