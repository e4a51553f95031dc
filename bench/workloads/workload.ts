import type { Case, Engine } from '../engines/index.ts';
import type { Unit } from '../report/results.ts';
import type { Runner } from '../run/runner.ts';

/** The measurements from one run of one case. `value` and `details` are in the workload's unit. */
export interface Run {
  value: number;
  seconds?: number;
  peakBytes?: number;
  diskBytes?: number;
  growth?: number;
  bytesPerPut?: number;
  mainShare?: number;
  details?: Record<string, number>;
}

/** A task that several cases perform, so that their speeds can be compared. */
export interface Workload<C extends Case = Engine> {
  name: string;
  title: string;
  unit: Unit;
  /** The first case is the subject of every comparison. */
  cases: C[];
  /** Runs one case once. `repetition` counts from 1, and lets workloads that need an identical run memoize it. */
  run(runner: Runner, benchCase: C, repetition: number): Promise<Run>;
  /** The names of the cases that the summary compares the first case with, besides the fastest peer. */
  baselines?: string[];
  /** Whether the summary shows a ratio of times instead of speeds, because the cases do different amounts of work. */
  comparesTime?: boolean;
  /** Returns the reason why the workload cannot run on this machine, such as "needs two cores", or false. */
  skipReason?(): string | false;
  /** Whether the workload appears in the table of projected speed-ups on more cores. */
  projected?: boolean;
}

/** Workloads, by the heading under which the report lists their figures. */
export type WorkloadGroups = Record<string, Workload<Case>[]>;

/** Multiplies a full size by `--scale`. */
export type Size = (full: number) => number;
