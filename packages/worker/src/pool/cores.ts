import fs from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

function read(path: string): string {
  try {
    return fs.readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** Returns one cgroup's CPU limit, for cgroups v1 or v2. It is NaN or negative if the cgroup has no limit. */
function quotaOf(folder: string, isVersion2: boolean): number {
  const [quota, period] = isVersion2
    ? read(`${folder}/cpu.max`).split(' ')
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  return Number.parseInt(quota, 10) / Number.parseInt(period, 10);
}

/** Returns how many CPUs a container or service may use: the lowest limit of its cgroup and that cgroup's ancestors. */
export function cpuQuota(root = ''): number {
  const quotas: number[] = [];
  for (const [, controllers, path] of read(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    const isVersion2 = controllers === '';
    if (!isVersion2 && !controllers.split(',').includes('cpu')) continue;
    for (let group = path, last = ''; group !== last; last = group, group = posix.dirname(group)) {
      quotas.push(quotaOf(`${root}/sys/fs/cgroup/${isVersion2 ? '' : 'cpu'}${group}`, isVersion2));
    }
  }
  return Math.min(...quotas.filter((quota) => quota > 0));
}

let cores: number | undefined;

/** Node 20's `availableParallelism` ignores cgroup quotas, so they are applied here. */
export function usableCores(): number {
  cores ??= Math.min(availableParallelism(), Math.ceil(cpuQuota()));
  return cores;
}
