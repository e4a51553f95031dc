import { type Kernel, Stack } from '@slicedb/kernels';
import { type Run, RunFolder, type ThreadCache } from '@slicedb/storage';

/** Tells a thread where to read one slice's runs of a tree. The coordinator keeps the files while they are in use. */
export interface RunsAt {
  folder: string;
  runs: readonly Run[];
  /** Entries in this bucket and above are ignored, since they belong to other slices during a reslice. */
  bucketLimit: number;
}

export const stackOf = (kernel: Kernel, cache: ThreadCache, { folder, runs, bucketLimit }: RunsAt): Stack =>
  new Stack(kernel, new RunFolder(cache, folder), runs, bucketLimit);
