import type { TreeId } from '@slicedb/core';
import { type NewFiles, RunWriter, type Shelf, Sorter, type StoredTree, type TreeChanges } from '@slicedb/storage';

/** Fills a new slice with whole trees, one after another, whose entries come in key order. */
export class Filling {
  readonly #shelf: Shelf<unknown>;
  readonly #files: NewFiles;
  readonly #sorter: Sorter;
  readonly #writer: RunWriter;
  readonly #trees: TreeChanges = [];

  constructor(shelf: Shelf<unknown>) {
    const { cache, path } = shelf.folder;
    const kernel = cache.kernelFor(Number.POSITIVE_INFINITY);
    this.#shelf = shelf;
    this.#files = shelf.newFiles();
    this.#sorter = new Sorter(kernel, Number.POSITIVE_INFINITY, shelf.tuning, () => cache.disk.openTemporary(path));
    this.#writer = new RunWriter(kernel, this.#files, shelf.tuning);
  }

  #endTree(): void {
    this.#trees.at(-1)?.[1].runs.push(...this.#writer.finish(0));
  }

  #current(tree: TreeId): StoredTree {
    if (this.#trees.at(-1)?.[0] !== tree) {
      this.#endTree();
      this.#trees.push([tree, { records: 0, bytes: 0, runs: [] }]);
    }
    return this.#trees[this.#trees.length - 1][1];
  }

  async add(tree: TreeId, batch: Uint8Array): Promise<void> {
    const stored = this.#current(tree);
    this.#sorter.add(batch, 0);
    const transfer = this.#sorter.take(tree);
    this.#writer.writeAll(transfer);
    stored.records += transfer.records;
    stored.bytes += transfer.bytes;
    this.#sorter.clear();
    await this.#files.keepUp();
  }

  async finish(): Promise<void> {
    this.#endTree();
    await this.#files.durable();
    this.#shelf.commit(this.#trees, this.#files);
  }

  close(): void {
    this.#writer.free();
    this.#sorter.clear();
    this.#files.discard();
  }
}
