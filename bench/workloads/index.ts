import type { Entrant } from '../contestants/index.ts';
import { dataSet } from '../data/inventory.ts';
import { commitWorkloads } from './commits.ts';
import { loadWorkloads } from './loads.ts';
import { postgresWorkloads } from './postgres.ts';
import { readWorkloads } from './reads.ts';
import { sharingWorkloads } from './sharing.ts';
import type { Size, Workload } from './workload.ts';
import { ycsbWorkloads } from './ycsb.ts';

export function allWorkloads(scale: number): Workload<Entrant>[] {
  const size: Size = (full) => Math.max(1, Math.round(full * scale));
  const data = dataSet(size(500_000));
  return [
    ...loadWorkloads(size),
    ...commitWorkloads(size, data),
    ...readWorkloads(size, data),
    ...ycsbWorkloads(size, data),
    ...sharingWorkloads(size, data),
    ...postgresWorkloads(size),
  ];
}
