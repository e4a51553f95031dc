import { createHash } from 'node:crypto';
import { closeSync, cpSync, createReadStream, fsyncSync, openSync, readdirSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Blocks in use, so that a sparse file counts for what it takes. */
export const sizeOnDisk = (folder: string): number =>
  filesIn(folder).reduce((bytes, path) => bytes + statSync(path).blocks * 512, 0);

/** Synced, so that the system does not write the copy back during a timing. A store's sockets cannot be copied. */
export function copyFolder(from: string, to: string): void {
  cpSync(from, to, { recursive: true, filter: (path) => !statSync(path).isSocket() });
  for (const path of filesIn(to)) {
    const file = openSync(path, 'r+');
    fsyncSync(file);
    closeSync(file);
  }
}

/** The same for two folders only if their files have the same names and bytes. */
export async function fingerprint(folder: string): Promise<string> {
  const hash = createHash('sha256');
  for (const path of filesIn(folder).sort()) {
    hash.update(`${relative(folder, path)}\0${statSync(path).size}\0`);
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  }
  return hash.digest('hex');
}
