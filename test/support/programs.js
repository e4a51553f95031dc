import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs one of the repository's Node programs to its end, whatever its exit code. */
export const runProgram = (path, args = [], options = {}) =>
  new Promise((resolve) => {
    execFile(
      process.execPath,
      [inRepository(path), ...args],
      { maxBuffer: 2 ** 26, ...options },
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
