import { onTestFinished } from 'vitest';
import { countOn, eventually } from './postgres-backend.js';
import { storeProcess } from './store-process.js';

let started = 0;

/** Opens the store in another process, which is killed when the test ends. */
export function otherProcess(urls, options = {}) {
  const name = `other-${process.pid}-${++started}`;
  const other = storeProcess(urls, options, { env: { ...process.env, PGAPPNAME: name } });
  const itsSessions = `FROM pg_stat_activity WHERE application_name = '${name}' AND datname = current_database()`;
  const sessions = () => countOn(urls, `SELECT count(*) ${itsSessions}`);
  /** Resolves once the servers have noticed. */
  async function kill() {
    await other.kill();
    await eventually(sessions).toBe(0);
  }
  onTestFinished(kill);

  return {
    run: other.run,
    resume: () => other.child.kill('SIGCONT'),
    cutOffHome: () => countOn([urls[0]], `SELECT count(pg_terminate_backend(pid)) ${itsSessions}`),
    sessions,
    kill,
  };
}
