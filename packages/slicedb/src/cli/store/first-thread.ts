import { PoolThread } from '@slicedb/worker';
import { workerEntry } from '../../worker-entry.ts';

/** Every load needs one, so it can start before the arguments have been read. */
export function startFirstThread(): void {
  try {
    PoolThread.startForLoad(workerEntry(), 1);
  } catch {
    // The load tries again, and says what is wrong.
  }
}
