import { availableParallelism, constants, cpus, totalmem, type } from 'node:os';
import type { Entrant } from './contestants/index.ts';
import { ROOT } from './paths.ts';
import { formatBytes } from './report/numbers.ts';
import { publish } from './report/publish.ts';
import type { Result } from './report/results.ts';
import { figuresTable, projectionTable, verdictsTable } from './report/tables.ts';
import { Arena } from './run/arena.ts';
import { stopChildren } from './run/child-process.ts';
import { measure } from './run/measure.ts';
import { preparePeers } from './run/peers.ts';
import { choose, readSettings, type Settings, USAGE } from './settings.ts';
import { allWorkloads } from './workloads/index.ts';
import type { Workload } from './workloads/workload.ts';

const MACHINE = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${formatBytes(totalmem())}, ${type()}, Node ${process.versions.node}`;

const showProgress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

/** The command that repeats one workload. */
function commandFor(name: string, { runs, scale, slices }: Settings): string {
  const flags = { only: name, runs, scale: scale !== 1 && scale, slices: slices !== availableParallelism() && slices };
  const given = Object.entries(flags).filter(([, value]) => value);
  return `npm run bench -- ${given.map(([flag, value]) => `--${flag} ${value}`).join(' ')}`;
}

function openArena({ folder, slices }: Settings): Arena {
  const arena = new Arena({ parent: folder, slices });
  process.on('exit', () => {
    stopChildren();
    arena.remove();
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return arena;
}

/** A workload that fails does not stop the others, and sets the exit code. */
async function runAll(
  workloads: Workload<Entrant>[],
  settings: Settings,
  keep: (results: Result[]) => void,
): Promise<Result[]> {
  const peers = preparePeers(settings.peers);
  const arena = openArena(settings);
  const results: Result[] = [];
  for (const workload of workloads) {
    const { name, title, projected } = workload;
    console.log(`\n${title} (${name})`);
    const onRun = (contestant: Entrant, round: number) => showProgress(`${contestant.name}, run ${round}`);
    try {
      const obstacle = workload.obstacle?.();
      if (obstacle) {
        console.log(`Left out: it ${obstacle}.`);
        continue;
      }
      const start = performance.now();
      const measuring = measure(workload, { arena, peers, runs: settings.runs, onRun });
      const measured = await measuring.finally(() => showProgress(''));
      const conditions = { scale: settings.scale, command: commandFor(name, settings), machine: MACHINE, peers };
      results.push({ name, projected, ...measured, ...conditions });
      console.log(figuresTable(measured));
      console.log(`With preparation and checks, this took ${Math.ceil((performance.now() - start) / 1000)} s.`);
      keep(results);
    } catch (error) {
      console.error(`${name} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
  return results;
}

function summarize(results: Result[], { scale }: Settings): void {
  const sections = {
    [scale === 1 ? 'Against the targets' : 'Ratios (the targets are for the full sizes)']: verdictsTable(results),
    "Speed-up over one core: a projection from the coordinator's share": projectionTable(results),
  };
  for (const [heading, table] of Object.entries(sections)) if (table) console.log(`\n${heading}\n${table}`);
}

async function main(): Promise<void> {
  const settings = readSettings();
  const workloads = allWorkloads(settings.scale);
  const names = workloads.map(({ name }) => name);
  if (settings.help) {
    const list = workloads.map(({ name, title }) => `  ${name.padEnd(20)}${title}`);
    return console.log(`${USAGE}\n\nWorkloads:\n${list.join('\n')}`);
  }
  if (settings.redraw) return publish(ROOT, [], workloads);

  const chosen = choose(settings.only, names);
  console.log(MACHINE);
  const keep = (results: Result[]) => settings.write && publish(ROOT, results, workloads);
  const wanted = workloads.filter(({ name }) => chosen.includes(name));
  summarize(await runAll(wanted, settings, keep), settings);
}

await main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
