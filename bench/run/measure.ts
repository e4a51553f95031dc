import type { Entrant } from '../contestants/index.ts';
import type { Figure, Measured, Versions } from '../report/results.ts';
import { judgeAll, LEAST_RUNS } from '../workloads/targets.ts';
import type { Run, Workload } from '../workloads/workload.ts';
import type { Arena } from './arena.ts';

/** Unless a number of runs is asked for, a peer that no target names runs once if that takes longer than this. */
const PATIENCE_SECONDS = 12;

interface Conditions {
  arena: Arena;
  peers: Versions;
  runs?: number;
  onRun(contestant: Entrant, round: number): void;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function summarize({ name, peer }: Entrant, runs: Run[]): Figure {
  const of = (field: Exclude<keyof Run, 'details'>) => runs.flatMap((run) => run[field] ?? []);
  const details = Object.keys(runs[0].details ?? {}).map((label) => [
    label,
    median(runs.flatMap((run) => run.details?.[label] ?? [])),
  ]);
  return {
    name,
    peer,
    runs: runs.length,
    median: median(of('value')),
    min: Math.min(...of('value')),
    max: Math.max(...of('value')),
    peakBytes: Math.max(0, ...of('peakBytes')) || undefined,
    diskBytes: median(of('diskBytes')) || undefined,
    growth: median(of('growth')) || undefined,
    bytesPerPut: median(of('bytesPerPut')) || undefined,
    mainShare: peer ? undefined : Math.min(1, median(of('mainShare'))) || undefined,
    details: Object.fromEntries(details),
  };
}

/** The contestants take turns, so that a change in the machine's speed falls on them all. */
export async function measure(
  workload: Workload<Entrant>,
  { arena, peers, runs, onRun }: Conditions,
): Promise<Measured> {
  const { title, unit, targets = [] } = workload;
  const mayRunOnce = ({ name, peer }: Entrant) => peer && !targets.some(({ rival }) => rival === name);
  const contestants = workload.contestants.filter(({ peer }) => !peer || peer in peers);
  const done = new Map<Entrant, Run[]>(contestants.map((contestant) => [contestant, []]));
  for (let round = 1; round <= (runs ?? LEAST_RUNS); round++) {
    for (const [contestant, results] of done) {
      if (runs === undefined && mayRunOnce(contestant) && (results[0]?.seconds ?? 0) > PATIENCE_SECONDS) continue;
      onRun(contestant, round);
      results.push(await workload.run(arena, contestant, round));
    }
  }
  const figures = [...done].map(([contestant, results]) => summarize(contestant, results));
  return { title, unit, figures, verdicts: judgeAll(targets, figures, unit) };
}
