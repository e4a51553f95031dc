import fs from 'node:fs';
import { sliceOfFolder } from '@slicedb/slice-router';
import { PoolThread, poolSize } from '@slicedb/worker';
import { workerEntry } from '../../worker-entry.ts';

/**
 * Starts a load's worker threads, so that they boot while the main thread is still importing the command's code. The
 * number of threads is only an estimate, since the store is not open yet.
 */
export function startThreadsForLoad(home: string, slices: number | undefined): void {
  if (home.includes('://')) return;
  let stored = 0;
  try {
    stored = fs.readdirSync(home).filter((name) => sliceOfFolder(name) >= 0).length;
  } catch {
    // Either the store is new, or opening it will report the problem.
  }
  PoolThread.startForLoad(workerEntry(), stored || (slices ?? poolSize()));
}
