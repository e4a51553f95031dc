import { dataSet } from '../data/inventory.ts';
import { commitWorkloads, latencyWorkload } from './commits.ts';
import { hotKeyWorkloads } from './hot-keys.ts';
import { loadWorkloads } from './loads.ts';
import { postgresWorkloads } from './postgres.ts';
import { readWorkloads } from './reads.ts';
import { sharingWorkloads } from './sharing.ts';
import { tenantWorkloads } from './tenants.ts';
import type { Size, WorkloadGroups } from './workload.ts';
import { ycsbWorkloads } from './ycsb.ts';

/** Returns every workload, in the order in which they run and are reported. */
export function workloadGroups(scale: number): WorkloadGroups {
  const size: Size = (full) => Math.max(1, Math.round(full * scale));
  const data = dataSet(size(500_000));
  return {
    Loads: loadWorkloads(size),
    Commits: commitWorkloads(size, data),
    'Commit latency, 99th percentile': [latencyWorkload(size, data)],
    "One tenant's large job": tenantWorkloads(size),
    'Hot keys': hotKeyWorkloads(size),
    Reads: readWorkloads(size, data),
    YCSB: ycsbWorkloads(size, data),
    'Several processes': sharingWorkloads(size, data),
    PostgreSQL: postgresWorkloads(size),
  };
}
