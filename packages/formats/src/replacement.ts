import { statSync } from 'node:fs';
import { warnOfFailure } from '@slicedb/core';
import { openFile, removeFile, renameFile } from '@slicedb/storage';

/**
 * Replaces a file in a way that can be undone. The new file is written under a temporary name, and the old one is kept
 * under another until `keep`. `keep` and `undo` warn instead of throwing, because their caller's outcome is settled.
 */
export class Replacement {
  readonly #path: string;
  readonly #newPath: string;
  readonly #oldPath: string;
  #hasOld = false;
  #isInstalled = false;

  constructor(path: string) {
    const stem = `${path}.${crypto.randomUUID().slice(0, 8)}`;
    this.#path = path;
    this.#newPath = `${stem}.tmp`;
    this.#oldPath = `${stem}.old`;
  }

  /** Creates the new file under its temporary name, and returns its descriptor. An earlier `install` is undone. */
  create(): number {
    this.#restore();
    return openFile(this.#newPath, 'wx');
  }

  install(): void {
    if (statSync(this.#path, { throwIfNoEntry: false })?.isFile()) {
      renameFile(this.#path, this.#oldPath);
      this.#hasOld = true;
    }
    renameFile(this.#newPath, this.#path);
    this.#isInstalled = true;
  }

  keep(): void {
    try {
      if (this.#hasOld) removeFile(this.#oldPath);
    } catch (error) {
      warnOfFailure(`Deleting ${this.#oldPath}`, error);
    }
    this.#hasOld = false;
    this.#isInstalled = false;
  }

  /** Does nothing after `keep`. */
  undo(): void {
    try {
      this.#restore();
      removeFile(this.#newPath);
    } catch (error) {
      warnOfFailure(this.#hasOld ? `Restoring ${this.#path} from ${this.#oldPath}` : `Removing ${this.#path}`, error);
    }
  }

  #restore(): void {
    if (this.#hasOld) renameFile(this.#oldPath, this.#path);
    else if (this.#isInstalled) removeFile(this.#path);
    this.#hasOld = false;
    this.#isInstalled = false;
  }
}
