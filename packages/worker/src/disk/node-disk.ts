import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { hasCode } from '@slicedb/encoding';
import { damaged, explain, NodeFile, nodeDisk, systemCode } from '@slicedb/storage';
import { diskFull } from '../../../storage/src/disk/failures.ts';
import { USER_KEYS_START } from '../tree/cells.ts';
import type { DiskFile, OpenMode, SliceDisk, TableFile, TableSnapshot, TableSource, TableWriter } from './disk.ts';
import type { ExitGuard } from './exit-guard.ts';
import { LmdbPages } from './lmdb-pages.ts';
import { isBareIoError, LmdbTable, MAX_READERS, mayBeDiskFull } from './lmdb-table.ts';

const TABLE_FILE = 'data.mdb';
const LOCK_FILE_SIZE = 4096 + MAX_READERS * 64;
const TEMPORARY = /^temp-/;

function openExisting(path: string, mode: OpenMode): NodeFile {
  try {
    return new NodeFile(path, mode === 'create' ? 'w+' : mode === 'write' ? 'r+' : 'r');
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? damaged(path, 'it is missing') : explain(path, error);
  }
}

/** LMDB maps its lock file, and touching a page of it for which the disk has no room is SIGBUS. */
function allocateLockFile(path: string, mode: OpenMode): void {
  try {
    const size = fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    if (size < LOCK_FILE_SIZE) fs.appendFileSync(path, Buffer.alloc(LOCK_FILE_SIZE - size));
  } catch (error) {
    if (mode !== 'read' || systemCode(error) !== 'EROFS') throw error;
  }
}

/** A slice's LMDB file, checked before LMDB sees it. */
class CheckedTable implements TableFile {
  readonly #path: string;
  readonly #file: DiskFile;
  readonly #guard: ExitGuard;
  readonly #lmdb: LmdbTable;

  constructor(path: string, file: DiskFile, mode: OpenMode, guard: ExitGuard) {
    this.#path = path;
    this.#file = file;
    this.#guard = guard;
    if (mode === 'create') {
      // lmdb crashes if it cannot write its first pages, so find out beforehand.
      file.write([Buffer.alloc(65536)], 0);
      file.truncate(0);
    } else {
      const pages = new LmdbPages(file, path);
      // Opening reads only the store's own entries, which come first.
      for (const _ of pages.check(pages.mayBeTruncated ? undefined : USER_KEYS_START));
    }
    allocateLockFile(`${path}-lock`, mode);
    this.#lmdb = this.#changing(() => new LmdbTable(path, mode === 'read'));
  }

  #changing<T>(work: () => T): T {
    try {
      return this.#guard.protect(work);
    } catch (error) {
      throw mayBeDiskFull(error) && (!isBareIoError(error) || !this.#canGrow()) ? diskFull(this.#path, error) : error;
    }
  }

  /** Zeros after LMDB's last page do no harm. */
  #canGrow(): boolean {
    try {
      this.#file.write([Buffer.alloc(65536)], this.#file.size());
      return true;
    } catch (error) {
      return !hasCode(error, 'ENOSPC');
    }
  }

  snapshot(): TableSnapshot {
    return this.#lmdb.snapshot();
  }

  write<T>(work: (writer: TableWriter) => T): T {
    return this.#changing(() => this.#lmdb.write(work));
  }

  *checkStructure(): Generator<void, void> {
    const onDisk = openExisting(this.#path, 'read');
    let pin: TableSnapshot | undefined;
    try {
      const pages = new LmdbPages(onDisk, this.#path);
      // Keeps LMDB from reusing the pages between the steps.
      pin = this.snapshot();
      yield* pages.check();
    } finally {
      pin?.close();
      onDisk.close();
    }
  }

  close(): void {
    this.#lmdb.close();
    this.#file.close();
  }
}

export function tempFile(directory: string): DiskFile {
  const path = join(directory, `temp-${randomUUID()}`);
  try {
    const file = new NodeFile(path, 'wx+');
    fs.unlinkSync(path);
    return file;
  } catch (error) {
    throw explain(path, error);
  }
}

/** Opens a slice's folder. With `create`, it replaces whatever is there. */
export function openSliceDisk(directory: string, mode: OpenMode, guard: ExitGuard): SliceDisk {
  const opened: DiskFile[] = [];
  const openFile = (name: string): DiskFile => {
    opened.push(openExisting(join(directory, name), mode));
    return opened[opened.length - 1];
  };
  try {
    if (mode === 'create') {
      fs.rmSync(directory, { recursive: true, force: true });
      fs.mkdirSync(directory);
    }
    const logs: SliceDisk['logs'] = [openFile('log-0'), openFile('log-1')];
    const table = new CheckedTable(join(directory, TABLE_FILE), openFile(TABLE_FILE), mode, guard);
    if (mode === 'create') for (const path of [directory, dirname(directory)]) nodeDisk.syncDirectory(path);
    if (mode === 'write') {
      for (const name of fs.readdirSync(directory)) if (TEMPORARY.test(name)) fs.rmSync(join(directory, name));
    }
    return { name: directory, table, logs, tempFile: () => tempFile(directory) };
  } catch (error) {
    for (const file of opened) file.close();
    throw explain(directory, error);
  }
}

/** For the coordinator's thread, once the slice's own thread has opened the folder. */
export const openTableForReading = (directory: string): TableSource => new LmdbTable(join(directory, TABLE_FILE), true);
