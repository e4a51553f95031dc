import { onTestFinished } from 'vitest';
import { countOn, eventually } from './postgres-backend.js';
import { storeProcess } from './store-process.js';

let started = 0;

/**
 * Opens the store in another process, which is killed when the test ends. The result has:
 * - `run(work, ...args)`: calls `work` in that process, as `storeProcess` describes.
 * - `resume()`: continues the process after a SIGSTOP.
 * - `disconnectFromCoordinator()`: ends the process's sessions on the coordinator server, which is the first.
 * - `sessions()`: counts the process's sessions on all servers.
 * - `kill()`: kills the process, and resolves once the servers have ended its sessions.
 */
export function otherProcess(urls, options = {}) {
  const name = `other-${process.pid}-${++started}`;
  const other = storeProcess(urls, options, { env: { ...process.env, PGAPPNAME: name } });
  const itsSessions = `FROM pg_stat_activity WHERE application_name = '${name}' AND datname = current_database()`;
  const sessions = () => countOn(urls, `SELECT count(*) ${itsSessions}`);
  async function kill() {
    await other.kill();
    await eventually(sessions).toBe(0);
  }
  onTestFinished(kill);

  return {
    run: other.run,
    resume: () => other.child.kill('SIGCONT'),
    disconnectFromCoordinator: () => countOn([urls[0]], `SELECT count(pg_terminate_backend(pid)) ${itsSessions}`),
    sessions,
    kill,
  };
}
