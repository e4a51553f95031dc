import type { DataSet } from '../data/inventory.ts';
import { MIXES, planYcsb } from '../data/ycsb.ts';
import { CALLERS, LIBRARIES, rate, read, write } from './loaded-store.ts';
import { against } from './targets.ts';
import type { Size, Workload } from './workload.ts';

const STEPS: Record<string, number> = { a: 60_000, b: 200_000, c: 200_000, e: 10_000 };

export const ycsbWorkloads = (size: Size, data: DataSet): Workload[] =>
  Object.entries(MIXES).map(([mix, { about, writes }]) => ({
    name: `ycsb-${mix}`,
    title: `YCSB ${mix.toUpperCase()}: ${about}`,
    unit: '/s',
    contestants: LIBRARIES,
    async run(arena, contestant) {
      const count = size(STEPS[mix]);
      const input = { data, mix, count, callers: CALLERS };
      if (writes === 0) return rate(count, await read(arena, contestant, 'ycsb', input));
      const { rows, quantities } = planYcsb(mix, data, count);
      return rate(count, await write(arena, contestant, 'ycsb', input, { rows, quantities }));
    },
    targets: [against('better-sqlite3', 1)],
  }));
