import { execFile } from 'node:child_process';
import { resolve as resolvePath } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Returns the absolute path for a path relative to the repository's root. */
export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs a Node program, by an absolute path or one in the repository. Resolves with its exit code and output. */
export const runProgram = (path, args = [], options = {}) =>
  new Promise((resolve) => {
    execFile(
      process.execPath,
      [resolvePath(inRepository(''), path), ...args],
      { maxBuffer: 2 ** 26, ...options },
      (error, stdout, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
