import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

const RUNNER = fileURLToPath(new URL('./scenarios/run.js', import.meta.url));
const FAULTY_DISK = fileURLToPath(new URL('./faulty-disk.cjs', import.meta.url));
/** POSIX counts a file size limit in these. */
const BLOCK = 512;

/**
 * Starts Node. A child that hangs fails its test by the test's time limit, and is then killed. `descriptorLimit` is a
 * hard one, as Node raises a soft one. `disk` is what faulty-disk.cjs takes.
 */
export function startNode(args, { fileLimit, descriptorLimit, disk } = {}) {
  const command = [process.execPath, ...(disk ? ['--require', FAULTY_DISK] : []), ...args];
  const limit = (flags) => command.unshift('sh', '-c', `ulimit ${flags} && exec "$@"`, 'sh');
  if (fileLimit !== undefined) limit(`-S -f ${fileLimit / BLOCK}`);
  if (descriptorLimit !== undefined) limit(`-n ${descriptorLimit}`);
  const child = spawn(command[0], command.slice(1), { env: { ...process.env, FAULTY_DISK: JSON.stringify(disk) } });
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      seen[name] += text;
    });
  }
  const ended = new Promise((resolve) =>
    child.on('close', (code, signal) => resolve({ end: code ?? signal, ...seen })),
  );
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  return { child, ended };
}

/** Calls `name`, which is `module.function` in the scenarios folder, in a process of its own. */
export const startScenario = (name, args, { flags = [], ...options } = {}) =>
  startNode([...flags, RUNNER, name, ...args.map((arg) => JSON.stringify(arg))], options);

/** Gives what the scenario reported last. Its process must end by itself, in the way that `end` says. */
export async function runScenario(name, args, { end = 0, ...options } = {}) {
  const result = await startScenario(name, args, options).ended;
  expect(result.end, `${result.stderr}\n${result.stdout.slice(-1000)}`).toBe(end);
  return JSON.parse(result.stdout.trimEnd().split('\n').at(-1) || 'null');
}
