import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { countOn, eventually } from './postgres-backend.js';

let started = 0;

/**
 * Opens the store in another process, which is killed when the test ends. `run(work, ...args)` calls
 * `work(context, ...args)` there. It goes as text, so it sees none of the test's variables. The context has `env`, and
 * keeps whatever is put into it.
 */
export function otherProcess(urls, options = {}) {
  const name = `other-${process.pid}-${++started}`;
  const child = fork(new URL('./postgres-child.js', import.meta.url), [JSON.stringify([urls, options])], {
    execArgv: [],
    env: { ...process.env, PGAPPNAME: name },
    serialization: 'advanced',
  });
  const exited = once(child, 'exit');
  const calls = [];
  child.on('message', ({ id, result, error }) =>
    error ? calls[id].reject(Object.assign(new Error(), error)) : calls[id].resolve(result),
  );
  exited.then(([code, signal]) => {
    for (const { reject } of calls) reject(new Error(`The process ended with ${signal ?? code}`));
  });

  const itsSessions = `FROM pg_stat_activity WHERE application_name = '${name}' AND datname = current_database()`;
  const sessions = () => countOn(urls, `SELECT count(*) ${itsSessions}`);
  /** Resolves once the servers have noticed. */
  async function kill() {
    child.kill('SIGKILL');
    await exited;
    await eventually(sessions).toBe(0);
  }
  onTestFinished(kill);

  return {
    run: (work, ...args) =>
      new Promise((resolve, reject) => {
        child.send({ id: calls.push({ resolve, reject }) - 1, source: String(work), args });
      }),
    resume: () => child.kill('SIGCONT'),
    cutOffHome: () => countOn([urls[0]], `SELECT count(pg_terminate_backend(pid)) ${itsSessions}`),
    sessions,
    kill,
  };
}
