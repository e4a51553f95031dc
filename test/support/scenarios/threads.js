import { setTimeout as sleep } from 'node:timers/promises';

/** Keeps track of the threads that are started from now on. */
export function watchThreads() {
  const started = [];
  const running = new Set();
  process.on('worker', (worker) => {
    started.push(worker);
    running.add(worker);
    worker.once('exit', () => running.delete(worker));
  });
  return {
    started,
    async allEnded() {
      while (running.size > 0) await sleep(20);
    },
  };
}
