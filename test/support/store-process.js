import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/**
 * Opens a store in another process. `run(work, ...args)` calls `work(context, ...args)` in that process. The function
 * is sent as source text, so it cannot use the test's variables. `context.env` is the store, and anything else that is
 * put on `context` stays there for later calls. Messages of the form `{ news }` from the process go to `onNews`.
 */
export function storeProcess(location, options, { onNews, ...forkOptions } = {}) {
  const child = fork(new URL('./child-store.js', import.meta.url), [JSON.stringify([location, options])], {
    execArgv: [],
    serialization: 'advanced',
    ...forkOptions,
  });
  const exited = once(child, 'exit');
  const calls = [];
  child.on('message', ({ id, result, error, news }) => {
    if (id === undefined) onNews(news);
    else if (error) calls[id].reject(Object.assign(new Error(), error));
    else calls[id].resolve(result);
  });
  return {
    child,
    exited,
    run: (work, ...args) =>
      new Promise((resolve, reject) => {
        child.send({ id: calls.push({ resolve, reject }) - 1, source: String(work), args }, () => {});
        exited.then(([code, signal]) => reject(new Error(`The process ended with ${signal ?? code}`)));
      }),
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}

/** Starts a process that opens the store with `shared: true`. The process is killed when the test ends. */
export async function sharingProcess(home, options, forkOptions) {
  const other = storeProcess(home, { shared: true, slices: 2, ...options }, forkOptions);
  onTestFinished(other.kill);
  await other.run(() => {});
  return other;
}
