import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { systemCode } from '@slicedb/encoding';
import type { Disk } from './disk.ts';
import { damaged, explain } from './failures.ts';
import { NodeFile } from './node-file.ts';

const FLAGS = { create: 'w+', write: 'r+', read: 'r' } as const;

function explaining<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? damaged(path, 'it is missing') : explain(path, error);
  }
}

/**
 * Makes a change and syncs the directory. The directory is opened first, so that a lack of descriptors cannot leave the
 * change made but unsynced. Node cannot sync a directory on Windows.
 */
function syncingDirectory(path: string, change: () => void): void {
  const fd = process.platform === 'win32' ? undefined : explaining(path, () => fs.openSync(path, 'r'));
  try {
    change();
    if (fd !== undefined) fs.fsyncSync(fd);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

export const nodeDisk: Disk = {
  open: (path, mode) => explaining(path, () => new NodeFile(path, FLAGS[mode])),

  openTemporary(directory) {
    // Math.random is enough, because 'wx+' refuses an existing name. Loading node:crypto would slow thread start-up.
    const path = join(directory, `temp-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      const file = new NodeFile(path, 'wx+');
      fs.unlinkSync(path);
      return file;
    } catch (error) {
      throw explain(path, error);
    }
  },

  sizeOf: (path) => explaining(path, () => fs.statSync(path, { throwIfNoEntry: false })?.size),

  list: (directory) => explaining(directory, () => fs.readdirSync(directory)),

  rename: (from, to) => explaining(from, () => fs.renameSync(from, to)),

  renameDurably(from, to) {
    syncingDirectory(dirname(to), () => this.rename(from, to));
  },

  remove(path) {
    try {
      fs.unlinkSync(path);
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw explain(path, error);
    }
  },

  makeDirectory(path) {
    explaining(path, () => fs.mkdirSync(path, { recursive: true }));
    this.syncDirectory(dirname(path));
  },

  syncDirectory: (path) => syncingDirectory(path, () => {}),
};
