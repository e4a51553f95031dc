import fs from 'node:fs';
import { dirname } from 'node:path';
import { systemCode } from '@slicedb/encoding';
import type { Disk } from './disk.ts';
import { damaged, explain } from './failures.ts';
import { NodeFile } from './node-file.ts';
import { openFile, removeFile, renameFile, retryWhileInUse, temporaryPathIn } from './node-paths.ts';
import { makeFolderLikeStore } from './node-permissions.ts';

const FLAGS = { create: 'w+', write: 'r+', read: 'r' } as const;

function explaining<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? damaged(path, 'it is missing') : explain(path, error);
  }
}

/**
 * Node cannot sync a folder on Windows, where syncing a file makes its name durable too. The file is opened before the
 * rename, so that a failure to open it leaves the old file in place.
 */
function renameAndSync(from: string, to: string): void {
  const fd = explaining(from, () => openFile(from, 'r+'));
  try {
    explaining(from, () => renameFile(from, to));
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

export const nodeDisk: Disk = {
  open: (path, mode) => explaining(path, () => new NodeFile(path, FLAGS[mode])),

  openTemporary(directory) {
    const path = temporaryPathIn(directory);
    let file: NodeFile | undefined;
    try {
      file = new NodeFile(path, 'wx+');
      removeFile(path);
      return file;
    } catch (error) {
      file?.close();
      throw explain(path, error);
    }
  },

  sizeOf: (path) =>
    explaining(path, () => retryWhileInUse(path, () => fs.statSync(path, { throwIfNoEntry: false })?.size)),

  list: (directory) => explaining(directory, () => fs.readdirSync(directory)),

  rename(from, to) {
    if (process.platform === 'win32') renameAndSync(from, to);
    else explaining(from, () => renameFile(from, to));
  },

  remove(path) {
    try {
      removeFile(path);
    } catch (error) {
      throw explain(path, error);
    }
  },

  makeDirectory(path) {
    explaining(path, () => makeFolderLikeStore(path));
    this.syncDirectory(dirname(path));
  },

  /** This does nothing on Windows, where `rename` and a file's `sync` have made the names durable already. */
  syncDirectory(path) {
    if (process.platform === 'win32') return;
    const fd = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(fd);
    } finally {
      fs.closeSync(fd);
    }
  },
};
