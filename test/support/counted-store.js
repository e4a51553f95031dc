// Opens a real store from the packages' source, not from the build, so that a test can read the engine's counters.
import { createEnvironment } from '@slicedb/core';
import { FolderHost } from '@slicedb/folder';
import { DEFAULT_TUNING, openStore } from '@slicedb/slice-router';
import { openForTest, tempHome } from './fixture.js';
import { inRepository } from './programs.js';

const workerEntry = inRepository('dist/slicedb-worker.js');

export async function countedStore(tuning = {}) {
  let backend;
  const env = await openForTest(tempHome(), {}, async (home) => {
    const host = await FolderHost.take(home, { workerEntry, readOnly: false, create: true });
    const options = { defaultSlices: 2, create: true, readOnly: false, sync: false };
    backend = await openStore(host, { ...options, tuning: { ...DEFAULT_TUNING, ...tuning } });
    return createEnvironment(backend, {});
  });
  const { mvcc, flusher } = backend.parts;
  const visited = () => mvcc.entriesRead + mvcc.version.kernel.exports.leapCount();

  /** Returns the number of entries that scans visit during `work`. */
  async function visits(work) {
    const before = visited();
    await work();
    return visited() - before;
  }

  /** Returns the largest number of entries that scans visit in one iteration of the event loop during `work`. */
  async function longestStretch(work) {
    let [last, longest, timer] = [visited(), 0];
    const tick = () => {
      longest = Math.max(longest, visited() - last);
      last = visited();
      timer = setImmediate(tick);
    };
    tick();
    await work().finally(() => clearImmediate(timer));
    return Math.max(longest, visited() - last);
  }

  return { env, backend, visits, longestStretch, flush: () => flusher.flush() };
}
