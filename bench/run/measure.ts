import type { Case } from '../engines/index.ts';
import { compare } from '../report/comparisons.ts';
import type { Figure, Measured, Versions } from '../report/results.ts';
import type { Run, Workload } from '../workloads/workload.ts';
import type { Runner } from './runner.ts';

const DEFAULT_RUNS = 3;

/** Without `--runs`, a peer that is not a baseline runs only once if its first run takes longer than this. */
const SLOW_RUN_SECONDS = 12;

interface Conditions {
  runner: Runner;
  peers: Versions;
  runs?: number;
  onRun(benchCase: Case, repetition: number): void;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function summarize({ name, peer }: Case, runs: Run[]): Figure {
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

/** Runs a workload. The cases' runs are interleaved, so that a change in the machine's speed affects them all. */
export async function measure(workload: Workload<Case>, { runner, peers, runs, onRun }: Conditions): Promise<Measured> {
  const { title, unit, baselines = [] } = workload;
  const mayRunOnce = ({ name, peer }: Case) => peer && !baselines.includes(name);
  const cases = workload.cases.filter(({ peer }) => !peer || peer in peers);
  const done = new Map<Case, Run[]>(cases.map((benchCase) => [benchCase, []]));
  for (let repetition = 1; repetition <= (runs ?? DEFAULT_RUNS); repetition++) {
    for (const [benchCase, results] of done) {
      if (runs === undefined && mayRunOnce(benchCase) && (results[0]?.seconds ?? 0) > SLOW_RUN_SECONDS) continue;
      onRun(benchCase, repetition);
      results.push(await workload.run(runner, benchCase, repetition));
    }
  }
  const figures = [...done].map(([benchCase, results]) => summarize(benchCase, results));
  return { title, unit, figures, comparisons: compare(figures, baselines, unit) };
}
