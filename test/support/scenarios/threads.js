import { setTimeout as sleep } from 'node:timers/promises';

/** Tracks the worker threads that the process starts after this call. */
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
