import type { TreeId } from '@slicedb/core';
import type { StoredTree, TreeChanges, VersionSet } from '@slicedb/storage';
import { SortedOutput } from '../sorted-output.ts';

/** Writes whole trees into a new slice, for a copy or a migration. Each tree's entries must come in key order. */
export class TreeImporter {
  readonly #versionSet: VersionSet;
  readonly #output: SortedOutput;
  readonly #trees: TreeChanges = [];

  constructor(versionSet: VersionSet) {
    const unlimited = Number.POSITIVE_INFINITY;
    this.#versionSet = versionSet;
    this.#output = new SortedOutput(versionSet, versionSet.folder.cache.kernelFor(unlimited), unlimited);
  }

  #endTree(): void {
    this.#trees.at(-1)?.[1].runs.push(...this.#output.writer.finish(0));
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
    this.#output.sorter.add(batch, 0);
    const merge = this.#output.sorter.take(tree);
    this.#output.writer.writeAll(merge);
    stored.records += merge.records;
    stored.bytes += merge.bytes;
    this.#output.sorter.clear();
    await this.#output.files.keepUp();
  }

  async finish(): Promise<void> {
    this.#endTree();
    await this.#output.files.durable();
    this.#versionSet.commit(this.#trees, this.#output.files);
  }

  close(): void {
    this.#output.close();
  }
}
