// A real store, opened from the packages' source so that a test can count its work.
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

  /** How many entries scans look at during `work`. */
  async function visits(work) {
    const before = visited();
    await work();
    return visited() - before;
  }

  /** The most that they look at between two turns of the event loop. */
  async function longestStretch(work) {
    let [last, longest, timer] = [visited(), 0];
    const turn = () => {
      longest = Math.max(longest, visited() - last);
      last = visited();
      timer = setImmediate(turn);
    };
    turn();
    await work().finally(() => clearImmediate(timer));
    return Math.max(longest, visited() - last);
  }

  return { env, backend, visits, longestStretch, checkpoint: () => flusher.flush() };
}
