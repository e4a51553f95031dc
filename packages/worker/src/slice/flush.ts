// A flush writes logged commit groups as one new run for each tree that they change. It takes effect atomically when
// the slice manifest is replaced. After a crash before that, recovery repeats it.
//
// A flush reads the older runs only to keep each tree's size exact, and to leave out needless tombstones. If those runs
// are damaged it does without them, and marks the tree's size as an estimate. So damage never stops a flush.

import type { TreeId } from '@slicedb/core';
import { Keep, type Merge, Stack } from '@slicedb/kernels';
import type { Run, SliceState, StoredTree, VersionSet } from '@slicedb/storage';
import { VERSION_EDITS_TREE, VersionEdits } from '@slicedb/storage';
import { SortedOutput } from '../sorted-output.ts';
import type { Steps } from './job.ts';

const MAX_SORTED = 2 ** 27;

class FlushWriter {
  readonly #versionSet: VersionSet;
  readonly #output: SortedOutput;
  readonly #edits = new VersionEdits();

  constructor(versionSet: VersionSet, bytes: number) {
    this.#versionSet = versionSet;
    const tuning = { ...versionSet.tuning, sortBytes: MAX_SORTED };
    this.#output = new SortedOutput(versionSet, versionSet.folder.cache.kernelFor(bytes), MAX_SORTED, tuning);
  }

  /** Returns undefined if it met damage. It then adds the tree to `unreadable`, and the flush must start again. */
  async *write(
    batches: Uint8Array[],
    state: SliceState,
    keepsDeletions: boolean,
    unreadable: Set<TreeId>,
  ): Steps<Set<TreeId> | undefined> {
    // The writes are numbered in log order, so that the last write to each key wins.
    let line = 0;
    for (const batch of batches) line += this.#output.sorter.add(batch, line, 1);
    this.#readEdits(state.group);

    let read = 0;
    for (const tree of this.#output.sorter.streams.filter((tree) => !this.#edits.dropped.has(tree))) {
      const merge = this.#output.sorter.take(tree);
      const isCounted = !unreadable.has(tree);
      merge.keep(keepsDeletions || !isCounted ? Keep.deletions : Keep.live);
      try {
        // The older runs are looked up again for each step, because compaction may replace them between steps.
        while (!this.#step(merge, isCounted ? this.#treeSoFar(tree).runs : [])) yield;
      } catch (error) {
        if (!isCounted || !this.#versionSet.quarantine(error)) throw error;
        unreadable.add(tree);
        return undefined;
      }
      this.#edits.add(tree, {
        records: merge.records,
        bytes: merge.bytes,
        uncounted: isCounted ? 0 : 1,
        runs: this.#output.writer.finish(state.group),
      });
      await this.#output.files.keepUp();
      read += merge.read;
      if (read < this.#versionSet.tuning.stepEntries) continue;
      read = 0;
      yield;
    }
    await this.#output.files.durable();
    this.#versionSet.commit(
      this.#edits.trees.map((tree) => [tree, this.#treeSoFar(tree)]),
      this.#output.files,
      state,
    );
    return this.#edits.dropped;
  }

  /** Writes some more of a tree's run, and returns true at its end. Each key is looked up in the `older` runs. */
  #step(merge: Merge, older: Run[]): boolean {
    const beneath = new Stack(this.#output.sorter.kernel, this.#versionSet.folder, older);
    try {
      merge.setBaseRuns(beneath);
      return this.#output.writer.step(merge) === 'ended';
    } finally {
      beneath.free();
    }
  }

  #readEdits(group: number): void {
    const edits = this.#output.sorter.take(VERSION_EDITS_TREE);
    edits.collect();
    edits.step();
    for (const edit of edits.takeEntries()) this.#edits.read(edit, group);
  }

  #treeSoFar(tree: TreeId): StoredTree {
    return this.#edits.appliedTo(tree, this.#versionSet.tree(tree));
  }

  close(): void {
    this.#output.close();
  }
}

/**
 * Flushes the batches, and returns the trees that they dropped. A tombstone for a key that the slice does not have is
 * normally left out. `keepsDeletions` keeps such tombstones, because a reslice may still copy the key into an older
 * run.
 */
export async function* flush(
  versionSet: VersionSet,
  batches: Uint8Array[],
  state: SliceState,
  keepsDeletions: boolean,
): Steps<Set<TreeId>> {
  const bytes = batches.reduce((sum, batch) => sum + batch.length, 0);
  for (const unreadable = new Set<TreeId>(); ; yield) {
    const writer = new FlushWriter(versionSet, bytes);
    try {
      const dropped = yield* writer.write(batches, state, keepsDeletions, unreadable);
      if (dropped) return dropped;
    } finally {
      writer.close();
    }
  }
}
