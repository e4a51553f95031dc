import type { DataSet } from '../data/inventory.ts';
import { MIXES, planYcsb } from '../data/ycsb.ts';
import { CALLERS, LIBRARIES, rate, read, write } from './loaded-store.ts';
import type { Size, Workload } from './workload.ts';

/** The number of operations in each mix. */
const STEPS: Record<string, number> = { a: 60_000, b: 200_000, c: 200_000, e: 10_000 };

export const ycsbWorkloads = (size: Size, data: DataSet): Workload[] =>
  Object.entries(MIXES).map(([mix, { about, writes }]) => ({
    name: `ycsb-${mix}`,
    title: `YCSB ${mix.toUpperCase()}: ${about}`,
    unit: '/s',
    cases: LIBRARIES,
    async run(runner, engine) {
      const count = size(STEPS[mix]);
      const input = { data, mix, count, callers: CALLERS };
      if (writes === 0) return rate(count, await read(runner, engine, 'ycsb', input));
      const { rows, quantities } = planYcsb(mix, data, count);
      return rate(count, await write(runner, engine, 'ycsb', input, { rows, quantities }));
    },
    baselines: ['better-sqlite3'],
  }));
