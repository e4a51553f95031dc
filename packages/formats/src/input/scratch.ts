import { mkdir, mkdtemp, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { warnOfFailure } from '@slicedb/core';
import { inheritFolderPermissions, removeTree } from '@slicedb/storage';
import { fileError } from './file-errors.ts';
import type { TextFile } from './file-window.ts';

/** Holds the temporary copies of one load's input. They are removed when the load ends or the process exits. */
export class Scratch {
  readonly #parent: string;
  readonly #isInStore: boolean;
  #folder: string | undefined;
  #files = 0;
  readonly #removeAtExit = () => this.remove();

  constructor(parent: string | undefined) {
    this.#parent = parent ?? tmpdir();
    this.#isInStore = parent !== undefined;
  }

  /**
   * Writes `chunks` to a new temporary file. Any system error is reported as a failed write, so `chunks` must convert
   * its own errors to DbErrors.
   */
  async write(name: string, chunks: AsyncIterable<Uint8Array>): Promise<TextFile> {
    try {
      const path = join(await this.#ensureFolder(), String(this.#files++));
      const handle = await open(path, 'w');
      try {
        for await (const chunk of chunks) await handle.writeFile(chunk);
        return { path, name, end: (await handle.stat()).size };
      } finally {
        await handle.close();
      }
    } catch (error) {
      throw fileError(`write a temporary copy of ${name} in ${this.#parent}`, error);
    }
  }

  /** Never throws, because the load may have committed. */
  remove(): void {
    try {
      if (this.#folder) removeTree(this.#folder);
    } catch (error) {
      warnOfFailure(`Deleting the temporary folder ${this.#folder}`, error);
    }
    process.off('exit', this.#removeAtExit);
  }

  async #ensureFolder(): Promise<string> {
    if (this.#folder) return this.#folder;
    await mkdir(this.#parent, { recursive: true });
    this.#folder = await mkdtemp(join(this.#parent, 'slicedb-input-'));
    process.on('exit', this.#removeAtExit);
    // If this process is killed, the store's user has to be able to delete the folder.
    if (this.#isInStore) inheritFolderPermissions(this.#folder);
    return this.#folder;
  }
}
