import type { DiskFile } from '../disk/disk.ts';
import type { RunFolder } from './run-folder.ts';
import type { FileTarget } from './run-writer.ts';

const MOST_SYNCING = 8;
const ignore = (): void => {};

/** The run files that one piece of work makes. Each is synced in the background while the next is written. */
export class NewFiles implements FileTarget {
  readonly #folder: RunFolder;
  readonly #nextNumber: () => number;
  /** Those that nothing else knows of yet. */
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
    // It is awaited later, and must not count as unhandled until then.
    synced.catch(ignore);
    this.#syncing.push(synced);
    return { number, size };
  }

  /** Waits until few files are still open for their sync. */
  async keepUp(): Promise<void> {
    while (this.#syncing.length > MOST_SYNCING) await this.#syncing.shift();
  }

  /** After this, a list or a log may name the finished files. */
  async durable(): Promise<void> {
    while (this.#syncing.length > 0) await this.#syncing.shift();
    if (this.#hasUnsyncedNames) this.#folder.cache.disk.syncDirectory(this.#folder.path);
    this.#hasUnsyncedNames = false;
  }

  /** The files so far are someone else's to delete. */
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
