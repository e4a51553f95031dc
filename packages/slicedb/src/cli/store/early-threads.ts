import fs from 'node:fs';
import { sliceOfFolder } from '@slicedb/slice-router';
import { PoolThread, poolSize } from '@slicedb/worker';
import { workerEntry } from '../../worker-entry.ts';

/** Lets a load's threads start up while this one is still loading its own code. It only guesses how many it will take. */
export function startThreadsForLoad(home: string, slices: number | undefined): void {
  if (home.includes('://')) return;
  let stored = 0;
  try {
    stored = fs.readdirSync(home).filter((name) => sliceOfFolder(name) >= 0).length;
  } catch {
    // It is new, or the opening will say what is wrong.
  }
  PoolThread.startForLoad(workerEntry(), stored || (slices ?? poolSize()));
}
