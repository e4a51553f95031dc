// Reads stores of format 1, closed or killed, without LMDB. docs/format.md has the layout.
import { type Backend, breathe, liveTrees, run } from '@slicedb/core';
import { DbError, invalid } from '@slicedb/encoding';
import type { Disk, DiskFile } from '@slicedb/storage';
import type { Manifest } from '../host/host.ts';
import { audit, checkedTable } from './audit.ts';
import { type Recovered, recover } from './recover.ts';
import { Format1View } from './view.ts';

const refusal = (): DbError => new DbError('EACCES', 'A store of format 1 can only be read until it is migrated.');

export class Format1Backend implements Backend {
  readonly embedded = true;
  readonly shared = false;
  readonly readOnly = true;
  readonly sliceCount: number;
  readonly commits = { singleSlice: 0, twoPhase: 0 };
  readonly scratchDirectory = undefined;
  readonly #store: Recovered;
  readonly #view: Format1View;
  /** Undefined once it is closed. */
  #letGo: (() => void) | undefined;

  constructor(store: Recovered, letGo: () => void) {
    this.sliceCount = store.slices.length;
    this.#store = store;
    this.#view = new Format1View(store, () => this.#checkOpen());
    this.#letGo = letGo;
  }

  #checkOpen(): void {
    if (!this.#letGo) throw invalid('The store is closed.');
  }

  /** Nothing is written, so nothing can fail the store. */
  check(): void {}

  view(): Format1View {
    this.#checkOpen();
    return this.#view;
  }

  allocateTree(): never {
    throw refusal();
  }

  commit(): never {
    throw refusal();
  }

  async takeTurn(): Promise<never> {
    throw refusal();
  }

  async startLoad(): Promise<never> {
    throw refusal();
  }

  async compact(): Promise<never> {
    throw refusal();
  }

  async reslice(): Promise<never> {
    throw refusal();
  }

  async #stepThrough(steps: Generator<void, unknown>): Promise<void> {
    do {
      await breathe();
      this.#checkOpen();
    } while (!steps.next().done);
  }

  /** Checks every page of every table, and their totals of entries. It throws DB_VERIFY_BAD. */
  async checkStructure(): Promise<void> {
    for (const { table } of this.#store.slices) await this.#stepThrough(checkedTable(table));
  }

  async verify(): Promise<string[]> {
    const trees = await run(liveTrees(this.view()));
    const problems: string[] = [];
    await this.#stepThrough(audit(this.#store, trees, problems));
    return problems;
  }

  async close(): Promise<void> {
    const letGo = this.#letGo;
    this.#letGo = undefined;
    letGo?.();
  }
}

/**
 * Opens a store whose state is `ready` or `reslicing`, and changes nothing. `prepareHashing()` must have finished.
 * Closing the backend calls `release`; a failure to open it does not.
 */
export function openFormat1(disk: Disk, home: string, manifest: Manifest, release: () => void): Format1Backend {
  const files: DiskFile[] = [];
  const open = (path: string): DiskFile => {
    files.push(disk.open(path, 'read'));
    return files[files.length - 1];
  };
  const closeFiles = (): void => {
    for (const file of files) file.close();
  };
  try {
    return new Format1Backend(recover(open, home, manifest), () => {
      try {
        closeFiles();
      } finally {
        release();
      }
    });
  } catch (error) {
    closeFiles();
    throw error;
  }
}
