/** The shape of results.json. A field that is added must be optional, since the kept results lack it. */

export type Unit = 's' | 'ms' | '/s';

/** Each peer's version, by its name. */
export type Versions = Record<string, string>;

/** One contestant's runs of one workload. */
export interface Figure {
  name: string;
  peer?: string;
  runs: number;
  median: number;
  min: number;
  max: number;
  peakBytes?: number;
  diskBytes?: number;
  /** The size on disk after the work, as a multiple of that before it. */
  growth?: number;
  /** What the process wrote to the disk. */
  bytesPerPut?: number;
  mainShare?: number;
  /** From an earlier run of the suite, so it did not take turns with the others. */
  earlier?: boolean;
  details: Record<string, number>;
}

export interface Verdict {
  found: string;
  goal?: string;
  met?: boolean;
  rival?: string;
  ratio?: number;
  times?: number;
}

export interface Measured {
  title: string;
  unit: Unit;
  figures: Figure[];
  verdicts: Verdict[];
}

export interface Result extends Measured {
  name: string;
  projected?: boolean;
  scale: number;
  command: string;
  machine: string;
  peers: Versions;
}
