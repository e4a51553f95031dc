/** The benchmark's command line: `npm run bench`. */
import { availableParallelism, constants, cpus, totalmem, type } from 'node:os';
import type { Case } from './engines/index.ts';
import { ROOT } from './paths.ts';
import { formatBytes } from './report/numbers.ts';
import { publish } from './report/publish.ts';
import type { Result } from './report/results.ts';
import { figuresTable, projectionTable, summaryTable } from './report/tables.ts';
import { stopChildren } from './run/child-process.ts';
import { measure } from './run/measure.ts';
import { preparePeers } from './run/peers.ts';
import { Runner } from './run/runner.ts';
import { choose, readSettings, type Settings, USAGE } from './settings.ts';
import { workloadGroups } from './workloads/index.ts';
import type { Workload } from './workloads/workload.ts';

const MACHINE = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${formatBytes(totalmem())}, ${type()}, Node ${process.versions.node}`;

const showProgress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

/** Returns the flags that affect the measurements and differ from their defaults. */
function flagsOf({ runs, scale, slices }: Settings): string {
  const flags = { runs, scale: scale !== 1 && scale, slices: slices !== availableParallelism() && slices };
  const given = Object.entries(flags).filter(([, value]) => value);
  return given.map(([flag, value]) => `--${flag} ${value}`).join(' ');
}

/** Creates a runner whose child processes and temporary folder are removed when this process ends. */
function createRunner({ folder, slices }: Settings): Runner {
  const runner = new Runner({ parent: folder, slices });
  process.on('exit', () => {
    stopChildren();
    runner.remove();
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return runner;
}

/** Runs the workloads, and calls `save` after each. A failed workload sets the exit code, but the others still run. */
async function runAll(
  workloads: Workload<Case>[],
  settings: Settings,
  save: (results: Result[]) => void,
): Promise<Result[]> {
  const peers = preparePeers(settings.peers);
  const runner = createRunner(settings);
  const results: Result[] = [];
  for (const workload of workloads) {
    const { name, title, projected, comparesTime } = workload;
    console.log(`\n${title} (${name})`);
    const onRun = (benchCase: Case, repetition: number) => showProgress(`${benchCase.name}, run ${repetition}`);
    try {
      const skipReason = workload.skipReason?.();
      if (skipReason) {
        console.log(`Left out: it ${skipReason}.`);
        continue;
      }
      const start = performance.now();
      const measuring = measure(workload, { runner, peers, runs: settings.runs, onRun });
      const measured = await measuring.finally(() => showProgress(''));
      const conditions = { flags: flagsOf(settings), machine: MACHINE, peers };
      results.push({ name, projected, comparesTime, ...measured, ...conditions });
      console.log(figuresTable(measured));
      console.log(`With preparation and checks, this took ${Math.ceil((performance.now() - start) / 1000)} s.`);
      save(results);
    } catch (error) {
      console.error(`${name} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
  return results;
}

function summarize(results: Result[]): void {
  const sections = {
    Summary: summaryTable(results),
    "Speed-up over one core, projected from the main thread's share": projectionTable(results),
  };
  for (const [heading, table] of Object.entries(sections)) if (table) console.log(`\n${heading}\n${table}`);
}

async function main(): Promise<void> {
  const settings = readSettings();
  const groups = workloadGroups(settings.scale);
  const workloads = Object.values(groups).flat();
  const names = workloads.map(({ name }) => name);
  if (settings.help) {
    const list = workloads.map(({ name, title }) => `  ${name.padEnd(20)}${title}`);
    return console.log(`${USAGE}\n\nWorkloads:\n${list.join('\n')}`);
  }
  if (settings.redraw) return publish(ROOT, [], groups);

  const chosen = choose(settings.only, names);
  console.log(MACHINE);
  const save = (results: Result[]) => settings.write && publish(ROOT, results, groups);
  const wanted = workloads.filter(({ name }) => chosen.includes(name));
  summarize(await runAll(wanted, settings, save));
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
