import { PoolThread } from '@slicedb/worker';
import { workerEntry } from '../../worker-entry.ts';

/** Starts one worker thread. Every load needs at least one, so this can run before the arguments are parsed. */
export function startFirstThread(): void {
  try {
    PoolThread.startForLoad(workerEntry(), 1);
  } catch {
    // The load tries to start the thread again, and reports the error.
  }
}
