import fs from 'node:fs';
import type { DiskFile } from './disk.ts';
import { explain } from './failures.ts';
import { openFile } from './node-paths.ts';
import { createLikeStore } from './node-permissions.ts';

/** One system call transfers less than 2 GiB, so larger reads and writes are split. */
const LARGEST_CALL = 2 ** 30;
const ZERO_PAGE = new Uint8Array(4096);

export class NodeFile implements DiskFile {
  readonly #path: string;
  readonly #fd: number;

  constructor(path: string, flags: string) {
    this.#path = path;
    const open = (mode?: number): number => openFile(path, flags, mode);
    this.#fd = flags.startsWith('w') ? createLikeStore(path, open) : open();
  }

  size(): number {
    return fs.fstatSync(this.#fd).size;
  }

  read(target: Uint8Array, position: number): number {
    let done = 0;
    for (let count = 1; count > 0 && done < target.length; done += count) {
      count = fs.readSync(this.#fd, target, done, Math.min(target.length - done, LARGEST_CALL), position + done);
    }
    return done;
  }

  write(parts: Uint8Array[], position: number): void {
    try {
      let written = fs.writevSync(this.#fd, parts, position);
      // If the write was short, writing the rest either succeeds or throws the reason, such as a full disk.
      let start = position;
      for (const part of parts) {
        for (let done = written; done < part.length; ) {
          done += fs.writeSync(this.#fd, part, done, Math.min(part.length - done, LARGEST_CALL), start + done);
        }
        written = Math.max(0, written - part.length);
        start += part.length;
      }
    } catch (error) {
      throw explain(this.#path, error);
    }
  }

  /**
   * Writes one page at a time. Linux caches a long write as one large folio, and each later small write into that folio
   * would make all of it dirty.
   */
  writeZeros(position: number, length: number): void {
    for (let at = position, end = position + length; at < end; ) {
      const zeros = ZERO_PAGE.subarray(0, Math.min(end - at, ZERO_PAGE.length - (at % ZERO_PAGE.length)));
      this.write([zeros], at);
      at += zeros.length;
    }
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.#fd, size);
  }

  /**
   * A failed sync is never reported as ENOSPC. The file's contents are unknown afterwards, so callers must not retry.
   */
  sync(): void {
    fs.fdatasyncSync(this.#fd);
  }

  syncInBackground(): Promise<void> {
    return new Promise((resolve, reject) => fs.fdatasync(this.#fd, (error) => (error ? reject(error) : resolve())));
  }

  close(): void {
    fs.closeSync(this.#fd);
  }
}
