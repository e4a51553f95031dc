// Opens, renames and deletes files by path, with the same results on Windows as on other systems.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DbError, systemCode } from '@slicedb/encoding';

/** The codes with which Windows refuses a call while another program, such as a virus scanner, has the file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_MS = { total: 5000, longestPause: 100 };
/** Recovery deletes the files with this prefix that a crash has left in a slice's folder. */
const TEMPORARY_PREFIX = 'temp-';

const isWindows = (): boolean => process.platform === 'win32';

/** On Windows, repeats `call` while the file is in use. The thread blocks meanwhile, as it would on a slow disk. */
export function retryWhileInUse<T>(path: string, call: () => T): T {
  for (let waited = 0, pause = 1; ; waited += pause, pause = Math.min(2 * pause, RETRY_MS.longestPause)) {
    try {
      return call();
    } catch (cause) {
      const code = String(systemCode(cause));
      if (!isWindows() || !IN_USE.includes(code)) throw cause;
      if (waited >= RETRY_MS.total) {
        const finding = `Cannot use ${path} (${code}): another program has it open, or there is no permission.`;
        throw new DbError('EACCES', `${finding} Close that program, or check the permissions.`, { cause });
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

export const openFile = (path: string, flags: string, mode?: number): number =>
  retryWhileInUse(path, () => fs.openSync(path, flags, mode));

export const renameFile = (from: string, to: string): void =>
  retryWhileInUse(`${from} or ${to}`, () => fs.renameSync(from, to));

/** Math.random is enough for a name that is rarely in use. Loading node:crypto would slow thread start-up. */
export const temporaryPathIn = (directory: string): string =>
  join(directory, `${TEMPORARY_PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`);

function ignoring(codes: string[], call: () => void): void {
  try {
    call();
  } catch (error) {
    if (!codes.includes(String(systemCode(error)))) throw error;
  }
}

/**
 * Deletes a file, if it exists.
 *
 * Windows may keep the name of a deleted file until every process has closed the file, and answers EPERM to each use of
 * that name. A replica can hold a file for as long as it likes, so the file is first moved to a name that nobody needs.
 */
export function removeFile(path: string): void {
  ignoring(['ENOENT'], () => {
    if (!isWindows()) return fs.unlinkSync(path);
    const moved = basename(path).startsWith(TEMPORARY_PREFIX) ? path : temporaryPathIn(dirname(path));
    if (moved !== path) retryWhileInUse(path, () => fs.renameSync(path, moved));
    retryWhileInUse(path, () => ignoring(['EPERM'], () => fs.unlinkSync(moved)));
  });
}

/** Deletes a folder if it exists and is empty. */
export function removeEmptyFolder(path: string): void {
  ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST'], () => retryWhileInUse(path, () => fs.rmdirSync(path)));
}

function removeFolder(path: string): void {
  ignoring(['ENOENT'], () => {
    for (const entry of retryWhileInUse(path, () => fs.readdirSync(path, { withFileTypes: true })))
      (entry.isDirectory() ? removeFolder : removeFile)(join(path, entry.name));
  });
  removeEmptyFolder(path);
}

/**
 * Deletes a file, or a folder with its contents, and follows no links. On Windows, a folder stays behind if another
 * process still has one of its deleted files open.
 *
 * Use this in place of `fs.rmSync`. On Windows with Node 23 to 24.13, that does nothing or crashes the process if the
 * path is not ASCII.
 */
export function removeTree(path: string): void {
  ignoring(['ENOENT', 'ENOTDIR'], () => {
    const isFolder = retryWhileInUse(path, () => fs.lstatSync(path)).isDirectory();
    (isFolder ? removeFolder : removeFile)(path);
  });
}
