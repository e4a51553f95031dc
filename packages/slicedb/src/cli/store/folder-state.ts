import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { removeEmptyFolder, removeTree } from '@slicedb/storage';

/**
 * Records what exists at a path. Returns a function that removes whatever was added to the folder since, and also the
 * folder and its parents if they did not exist before and are empty.
 */
export function rememberFolder(path: string): () => void {
  const folder = resolve(path);
  const missing: string[] = [];
  for (let at = folder; !existsSync(at); at = dirname(at)) missing.push(at);
  const entries = () => (existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : []);
  const before = new Set(entries());
  return () => {
    for (const entry of entries()) if (!before.has(entry)) removeTree(join(folder, entry));
    for (const made of missing) if (existsSync(made)) removeEmptyFolder(made);
  };
}

/** Returns the total size of the files under a folder. A file that is deleted meanwhile counts as empty. */
export function folderSize(path: string): number {
  const entries = readdirSync(path, { recursive: true, encoding: 'utf8' });
  const found = entries.map((name) => statSync(join(path, name), { throwIfNoEntry: false }));
  return found.reduce((sum, status) => sum + (status?.isFile() ? status.size : 0), 0);
}
