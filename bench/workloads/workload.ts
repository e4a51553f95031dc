import type { Contestant, Entrant } from '../contestants/index.ts';
import type { Unit } from '../report/results.ts';
import type { Arena } from '../run/arena.ts';
import type { Target } from './targets.ts';

/** One run of one contestant. `value` and `details` are in the workload's unit. */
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

export interface Workload<C extends Entrant = Contestant> {
  name: string;
  title: string;
  unit: Unit;
  contestants: C[];
  /** `round` lets two workloads that need the very same run share it. */
  run(arena: Arena, contestant: C, round: number): Promise<Run>;
  targets?: Target[];
  /** Says why it cannot run here. */
  obstacle?(): string | false;
  /** Puts it in the table of projected scaling. */
  projected?: boolean;
}

/** Scales a full size to that of this run. */
export type Size = (full: number) => number;
