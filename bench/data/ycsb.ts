import { type DataSet, scatter } from './inventory.ts';

export type StepKind = 'get' | 'scan' | 'update' | 'insert';

interface Mix {
  about: string;
  writes: number;
  read: StepKind;
  write?: StepKind;
}

interface Plan {
  /** `amount` is the new quantity for an update, and the number of records for a scan. */
  steps: { kind: StepKind; row: number; amount: number }[];
  rows: number;
  quantities: Map<number, number>;
}

/** YCSB's core workloads. Each has the fraction of steps that write, and the kinds of its reads and writes. */
export const MIXES: Record<string, Mix> = {
  a: { about: 'half reads, half updates', writes: 0.5, read: 'get', write: 'update' },
  b: { about: '95% reads, 5% updates', writes: 0.05, read: 'get', write: 'update' },
  c: { about: 'reads only', writes: 0, read: 'get' },
  e: { about: '95% scans of up to 100 records, 5% inserts', writes: 0.05, read: 'scan', write: 'insert' },
};

const ZIPF_EXPONENT = 0.99;
const uniform = (step: number, seed: number): number => scatter(step, seed) / 2 ** 32;

/** Returns a function that maps a number in [0, 1) to a row. Low rows are the most popular, and have scattered keys. */
function zipfian(rows: number): (random: number) => number {
  const cumulative = new Float64Array(rows);
  for (let row = 0, sum = 0; row < rows; row++) cumulative[row] = sum += (row + 1) ** -ZIPF_EXPONENT;
  return (random) => {
    const wanted = random * cumulative[rows - 1];
    let [low, high] = [0, rows - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (cumulative[middle] < wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** Returns the steps of a run, with the row count and the updated quantities that the store should have afterwards. */
export function planYcsb(mix: string, data: DataSet, count: number): Plan {
  const { writes, read, write } = MIXES[mix];
  const popularRow = zipfian(data.rows);
  const quantities = new Map<number, number>();
  let { rows } = data;
  const steps = Array.from({ length: count }, (_, step) => {
    const kind = write && uniform(step, 5) < writes ? write : read;
    const row = kind === 'insert' ? rows++ : popularRow(uniform(step, 6));
    const amount = 1 + (scatter(step, 7) % 100);
    if (kind === 'update') quantities.set(row, amount);
    return { kind, row, amount };
  });
  return { steps, rows, quantities };
}
