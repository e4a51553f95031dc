import type { DiskFile } from '../disk/disk.ts';
import type { RunFolder } from './run-folder.ts';
import type { FileTarget } from './run-writer.ts';

const MAX_SYNCING = 8;
const ignore = (): void => {};

/** The run files that one flush, merge or load creates. Each is synced in the background while the next is written. */
export class NewFiles implements FileTarget {
  readonly #folder: RunFolder;
  readonly #nextNumber: () => number;
  /** The numbers of the files that `discard` would delete, because nothing else refers to them yet. */
  #own: number[] = [];
  #current: { number: number; file: DiskFile; size: number } | undefined;
  readonly #syncing: Promise<void>[] = [];
  #hasUnsyncedNames = false;

  constructor(folder: RunFolder, nextNumber: () => number) {
    this.#folder = folder;
    this.#nextNumber = nextNumber;
  }

  append(bytes: Uint8Array): void {
    if (!this.#current) {
      const number = this.#nextNumber();
      this.#own.push(number);
      this.#hasUnsyncedNames = true;
      this.#current = { number, file: this.#folder.cache.disk.open(this.#folder.pathOf(number), 'create'), size: 0 };
    }
    this.#current.file.write([bytes], this.#current.size);
    this.#current.size += bytes.length;
  }

  endFile(): { number: number; size: number } {
    if (!this.#current) throw new Error('No run file is being written');
    const { number, file, size } = this.#current;
    this.#current = undefined;
    const synced = file.syncInBackground().finally(() => file.close());
    // `keepUp` or `durable` awaits this later. Until then a failure must not count as an unhandled rejection.
    synced.catch(ignore);
    this.#syncing.push(synced);
    return { number, size };
  }

  /** Waits until few syncs are pending, which bounds the number of open files. */
  async keepUp(): Promise<void> {
    while (this.#syncing.length > MAX_SYNCING) await this.#syncing.shift();
  }

  /** Waits until the finished files are durable. Only then may a manifest or a log record refer to them. */
  async durable(): Promise<void> {
    while (this.#syncing.length > 0) await this.#syncing.shift();
    if (this.#hasUnsyncedNames) this.#folder.cache.disk.syncDirectory(this.#folder.path);
    this.#hasUnsyncedNames = false;
  }

  /** Passes ownership of the files written so far to the caller, so that `discard` leaves them alone. */
  handOver(): void {
    this.#own = [];
  }

  /** Deletes the files that were not handed over. */
  discard(): void {
    this.#current?.file.close();
    this.#current = undefined;
    for (const number of this.#own.splice(0)) this.#folder.remove(number);
  }
}
