import { type Kernel, Stack } from '@slicedb/kernels';
import { type Run, RunFolder, type ThreadCache } from '@slicedb/storage';

/** A tree's runs on some slice of some store. The coordinator keeps their files for as long as they are needed. */
export interface RunsAt {
  folder: string;
  runs: readonly Run[];
  /** Entries in this bucket and above do not count. */
  bucketLimit: number;
}

export const stackOf = (kernel: Kernel, cache: ThreadCache, { folder, runs, bucketLimit }: RunsAt): Stack =>
  new Stack(kernel, new RunFolder(cache, folder), runs, bucketLimit);
