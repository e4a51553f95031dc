import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { systemCode } from '@slicedb/encoding';
import { listFolder } from '@slicedb/folder';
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
  try {
    const status = statSync(path);
    if (!status.isDirectory()) return status.size;
    return listFolder(path).reduce((sum, name) => sum + folderSize(join(path, name)), 0);
  } catch (error) {
    // Windows answers EPERM for a deleted file that is still open.
    if (['ENOENT', 'EPERM'].includes(String(systemCode(error)))) return 0;
    throw error;
  }
}
