/** The shape of results.json. A new field must be optional, because the stored results lack it. */

export type Unit = 's' | 'ms' | '/s';

/** The version of each peer, by the peer's name. */
export type Versions = Record<string, string>;

/** The summary of all runs of one case in one workload. */
export interface Figure {
  name: string;
  peer?: string;
  runs: number;
  median: number;
  min: number;
  max: number;
  peakBytes?: number;
  diskBytes?: number;
  /** The size on disk after the work, divided by the size before it. */
  growth?: number;
  /** The bytes that the process wrote to disk, divided by the number of puts. */
  bytesPerPut?: number;
  /** The main thread's fraction of the CPU time. */
  mainShare?: number;
  /** Further medians in the workload's unit, by column heading. */
  details: Record<string, number>;
}

/** The speed of a workload's first case relative to another case. A ratio above 1 means that the first is faster. */
export interface Comparison {
  baseline: string;
  ratio: number;
}

export interface Measured {
  title: string;
  unit: Unit;
  figures: Figure[];
  comparisons: Comparison[];
}

/** A workload's measurements, with the conditions under which they were taken. */
export interface Result extends Measured {
  name: string;
  projected?: boolean;
  comparesTime?: boolean;
  /** The command-line flags that affected the measurements, such as `--runs 1`. Empty for the defaults. */
  flags: string;
  machine: string;
  peers: Versions;
}
