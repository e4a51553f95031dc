import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/**
 * Opens the store in another process. `run(work, ...args)` calls `work(context, ...args)` there. It goes as text, so it
 * sees none of the test's variables. The context has `env`, and keeps whatever is put into it. What the process sends
 * by itself, as `{ news }`, goes to `onNews`.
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

/** One that has joined a shared store, and is killed when the test ends. */
export async function member(home, options, forkOptions) {
  const other = storeProcess(home, { shared: true, slices: 2, ...options }, forkOptions);
  onTestFinished(other.kill);
  await other.run(() => {});
  return other;
}
