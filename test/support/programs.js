import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Returns the absolute path for a path relative to the repository's root. */
export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs one of the repository's Node programs. Resolves with its exit code and output, even if the program fails. */
export const runProgram = (path, args = [], options = {}) =>
  new Promise((resolve) => {
    execFile(
      process.execPath,
      [inRepository(path), ...args],
      { maxBuffer: 2 ** 26, ...options },
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
