import type { TreeId } from '@slicedb/core';
import { type BatchEntry, readBatch } from '@slicedb/encoding';
import { Stack } from '@slicedb/kernels';
import type { LoggedGroup, SliceState, VersionSet } from '@slicedb/storage';

/** Each lookup may read a block from the disk, and a commit waits until the step has ended. */
const LOOKUPS_PER_STEP = 256;

/**
 * Estimates how many bytes of a slice's runs its logged writes replace or delete, which is the space that a flush and a
 * compaction could free. Each write is looked up once, however often the estimate is asked for.
 */
export class ReplacedBytes {
  /** The flush point that the totals refer to. */
  #flushed: SliceState | undefined;
  readonly #totals = new Map<TreeId, number>();
  /** The place of the next record to examine, among the log's unflushed records. */
  #next = 0;
  #writes: Iterator<BatchEntry> | undefined;

  step(versionSet: VersionSet, records: readonly LoggedGroup[]): { done: boolean; bytes: number } {
    if (versionSet.state !== this.#flushed) {
      this.#flushed = versionSet.state;
      this.#totals.clear();
      this.#next = 0;
      this.#writes = undefined;
    }
    const writes = this.#take(records);
    for (const tree of new Set(writes.map((write) => write.tree))) this.#examine(versionSet, tree, writes);
    let bytes = 0;
    // A key that is written twice is counted twice, so the tree's size is the limit.
    for (const [tree, total] of this.#totals) bytes += Math.min(total, versionSet.tree(tree).bytes);
    return { done: writes.length < LOOKUPS_PER_STEP, bytes };
  }

  #take(records: readonly LoggedGroup[]): BatchEntry[] {
    const writes: BatchEntry[] = [];
    while (writes.length < LOOKUPS_PER_STEP) {
      const next = this.#writes?.next();
      if (next && !next.done) writes.push(next.value);
      else if (this.#next < records.length) this.#writes = readBatch(records[this.#next++].writes);
      else break;
    }
    return writes;
  }

  #examine(versionSet: VersionSet, tree: TreeId, writes: BatchEntry[]): void {
    const { folder } = versionSet;
    const stack = new Stack(folder.cache.kernel, folder, versionSet.tree(tree).runs);
    try {
      for (const { key } of writes.filter((write) => write.tree === tree)) {
        const length = stack.valueLengthOf(key);
        if (length !== undefined) this.#totals.set(tree, (this.#totals.get(tree) ?? 0) + key.length + length);
      }
    } catch (error) {
      if (!versionSet.quarantine(error)) throw error;
    } finally {
      stack.free();
    }
  }
}
