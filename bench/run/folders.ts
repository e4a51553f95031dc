import { createHash } from 'node:crypto';
import { closeSync, cpSync, createReadStream, fsyncSync, openSync, readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Returns the bytes allocated to a folder's files, so the holes of a sparse file do not count. */
export const sizeOnDisk = (folder: string): number =>
  filesIn(folder).reduce((bytes, path) => bytes + statSync(path).blocks * 512, 0);

/** Copies a folder, except for sockets. The copy is synced, so that its writeback cannot disturb a timed run. */
export function copyFolder(from: string, to: string): void {
  cpSync(from, to, { recursive: true, filter: (path) => !statSync(path).isSocket() });
  for (const path of filesIn(to)) {
    const file = openSync(path, 'r+');
    fsyncSync(file);
    closeSync(file);
  }
}

/** Returns a hash of the names and contents of a folder's files. */
export async function fingerprint(folder: string): Promise<string> {
  const hash = createHash('sha256');
  for (const path of filesIn(folder).sort()) {
    hash.update(`${relative(folder, path)}\0${statSync(path).size}\0`);
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  }
  return hash.digest('hex');
}
