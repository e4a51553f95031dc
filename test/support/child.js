// Starts child processes for tests that crash, exit, measure a whole process or run under resource limits.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

const RUNNER = fileURLToPath(new URL('./scenarios/run.js', import.meta.url));
const FAULTY_DISK = fileURLToPath(new URL('./faulty-disk.cjs', import.meta.url));
/** The unit of `ulimit -f`, in bytes. */
const BLOCK = 512;

/**
 * Starts Node with `args`. If the child hangs, its test times out and the child is killed.
 * - `fileLimit` is the largest size of a file, in bytes.
 * - `descriptorLimit` is set as a hard limit, because Node raises a soft one.
 * - `disk` holds the settings for faulty-disk.cjs.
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

/** Runs a function of the scenarios folder in a new process. `name` has the form `module.function`. */
export const startScenario = (name, args, { flags = [], ...options } = {}) =>
  startNode([...flags, RUNNER, name, ...args.map((arg) => JSON.stringify(arg))], options);

/** Runs a scenario, checks that its process ends with the exit code or signal `end`, and returns its last report. */
export async function runScenario(name, args, { end = 0, ...options } = {}) {
  const result = await startScenario(name, args, options).ended;
  // Windows has no signals, and a process that kills itself there has the exit code 1.
  const expected = process.platform === 'win32' && end === 'SIGKILL' ? 1 : end;
  expect(result.end, `${result.stderr}\n${result.stdout.slice(-1000)}`).toBe(expected);
  return JSON.parse(result.stdout.trimEnd().split('\n').at(-1) || 'null');
}
