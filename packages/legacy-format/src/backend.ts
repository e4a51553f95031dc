// A read-only backend for stores of format 1, whether they were closed cleanly or not. It parses their LMDB files
// itself. docs/format.md describes the layout.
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
  /** Closes the files and releases the store. It is undefined once the backend is closed. */
  #release: (() => void) | undefined;

  constructor(store: Recovered, release: () => void) {
    super();
    this.sliceCount = store.slices.length;
    this.#store = store;
    this.#view = new Format1View(store, () => this.#checkOpen());
    this.#release = release;
  }

  #checkOpen(): void {
    if (!this.#release) throw invalid('The store is closed.');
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

  /** Checks every page and the entry count of each slice's table. Throws DB_VERIFY_BAD on damage. */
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
    const release = this.#release;
    this.#release = undefined;
    release?.();
  }
}

/**
 * Opens a store whose state is `ready` or `reslicing`, without writing to it. `prepareHashing()` must have finished.
 * `release` is called when the backend is closed, but not if opening fails.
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
