// Reads stores of format 1, closed or killed, without LMDB. docs/format.md has the layout.
import { liveTrees, ReadOnlyBackend, run, yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import type { Manifest } from '@slicedb/slice-router';
import type { Disk, DiskFile } from '@slicedb/storage';
import { type Recovered, recover } from './recover.ts';
import { checkedTable, scrubStore } from './scrub.ts';
import { Format1View } from './view.ts';

export class Format1Backend extends ReadOnlyBackend {
  readonly shared = false;
  readonly sliceCount: number;
  readonly #store: Recovered;
  readonly #view: Format1View;
  /** Undefined once it is closed. */
  #letGo: (() => void) | undefined;

  constructor(store: Recovered, letGo: () => void) {
    super();
    this.sliceCount = store.slices.length;
    this.#store = store;
    this.#view = new Format1View(store, () => this.#checkOpen());
    this.#letGo = letGo;
  }

  #checkOpen(): void {
    if (!this.#letGo) throw invalid('The store is closed.');
  }

  view(): Format1View {
    this.#checkOpen();
    return this.#view;
  }

  async #stepThrough(steps: Generator<void, unknown>): Promise<void> {
    do {
      await yieldToEventLoop();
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
    await this.#stepThrough(scrubStore(this.#store, trees, problems));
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
