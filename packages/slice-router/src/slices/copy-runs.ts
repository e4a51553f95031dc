import type { TreeId } from '@slicedb/core';
import { BUCKETS, sliceTable } from '@slicedb/encoding';
import type { RunsAt } from '@slicedb/worker';
import type { Slices } from './slices.ts';

/** For a change from `from` slices to `to` slices, returns for each new slice the old slices that hold its buckets. */
export function sourcesOfSlices(from: number, to: number): number[][] {
  const [before, after] = [sliceTable(from), sliceTable(to)];
  const sources = Array.from({ length: to }, () => new Set<number>());
  for (let bucket = 0; bucket < BUCKETS; bucket++) sources[after[bucket]].add(before[bucket]);
  return sources.map((slices) => [...slices]);
}

export interface RunCopy {
  tree: TreeId;
  /** The tree's runs on each source slice. They are all flushed up to `group`. */
  stored: RunsAt[];
  group: number;
  /** For each target slice, the source slices that it reads. */
  sources: number[][];
}

/** Copies a tree's runs. Each target slice reads the source files itself, so no entry passes through this thread. */
export async function copyRuns(slices: Slices, copy: RunCopy, onCopied: (entries: number) => void): Promise<void> {
  const { tree, stored, group } = copy;
  const sliceCount = copy.sources.length;
  let stopped = false;
  await slices.each(async (slice) => {
    const sources = copy.sources[slice].map((source) => stored[source]).filter(({ runs }) => runs.length > 0);
    try {
      for (let done = sources.length === 0; !done && !stopped; ) {
        const step = await slices.change(slice, 'stepCopy', { tree, sources, sliceCount, group });
        done = step.done;
        onCopied(step.copied);
      }
    } catch (error) {
      stopped = true;
      throw error;
    }
  }, sliceCount);
}
