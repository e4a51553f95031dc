import type { Entrant } from '../contestants/index.ts';
import { loadWorkloads } from './loads.ts';
import { postgresWorkloads } from './postgres.ts';
import { recordWorkloads } from './records.ts';
import type { Size, Workload } from './workload.ts';

export function allWorkloads(scale: number): Workload<Entrant>[] {
  const size: Size = (full) => Math.max(1, Math.round(full * scale));
  return [...loadWorkloads(size), ...recordWorkloads(size), ...postgresWorkloads(size)];
}
