// Writes logged rounds as a new run on top of each tree that they change. One switch of the list ends it, and until then
// recovery would begin it again.

import type { TreeId } from '@slicedb/core';
import { Keep, Stack } from '@slicedb/kernels';
import type { Shelf, StoredTree } from '@slicedb/storage';
import type { Steps } from './job.ts';
import type { SliceState } from './slice-state.ts';
import { SortedOutput } from './sorted-output.ts';
import { NOTES, TreeNotes } from './tree-notes.ts';

const MOST_SORTED = 2 ** 27;

class CheckpointWriter {
  readonly #shelf: Shelf<SliceState>;
  readonly #output: SortedOutput;
  readonly #notes = new TreeNotes();

  constructor(shelf: Shelf<SliceState>, bytes: number) {
    this.#shelf = shelf;
    const tuning = { ...shelf.tuning, sortBytes: MOST_SORTED };
    this.#output = new SortedOutput(shelf, shelf.folder.cache.kernelFor(bytes), MOST_SORTED, tuning);
  }

  async *write(batches: Uint8Array[], state: SliceState, keepsDeletions: boolean): Steps<Set<TreeId>> {
    // The writes are numbered in the order in which they were logged, so that the last one to a key counts.
    let line = 0;
    for (const batch of batches) line += this.#output.sorter.add(batch, line, 1);
    this.#readNotes(state.round);

    let read = 0;
    for (const tree of this.#output.sorter.streams.filter((tree) => !this.#notes.forgotten.has(tree))) {
      const transfer = this.#output.sorter.take(tree);
      transfer.keep(keepsDeletions ? Keep.deletions : Keep.live);
      // Compaction may replace the runs between two steps.
      for (let ended = false; !ended; ) {
        const beneath = new Stack(this.#output.sorter.kernel, this.#shelf.folder, this.#treeSoFar(tree).runs);
        try {
          transfer.layOver(beneath);
          ended = this.#output.writer.step(transfer) === 'ended';
        } finally {
          beneath.free();
        }
        if (!ended) yield;
      }
      this.#notes.add(tree, {
        records: transfer.records,
        bytes: transfer.bytes,
        runs: this.#output.writer.finish(state.round),
      });
      await this.#output.files.keepUp();
      read += transfer.read;
      if (read < this.#shelf.tuning.stepEntries) continue;
      read = 0;
      yield;
    }
    await this.#output.files.durable();
    this.#shelf.commit(
      this.#notes.trees.map((tree) => [tree, this.#treeSoFar(tree)]),
      this.#output.files,
      state,
    );
    return this.#notes.forgotten;
  }

  #readNotes(round: number): void {
    const notes = this.#output.sorter.take(NOTES);
    notes.collect();
    notes.step();
    for (const note of notes.takeEntries()) this.#notes.read(note, round);
  }

  #treeSoFar(tree: TreeId): StoredTree {
    return this.#notes.appliedTo(tree, this.#shelf.tree(tree));
  }

  close(): void {
    this.#output.close();
  }
}

/**
 * Gives the trees that it has forgotten. `keepsDeletions` keeps those of keys that the slice does not have, for a copy
 * that will go beneath them.
 */
export async function* checkpoint(
  shelf: Shelf<SliceState>,
  batches: Uint8Array[],
  state: SliceState,
  keepsDeletions: boolean,
): Steps<Set<TreeId>> {
  const writer = new CheckpointWriter(
    shelf,
    batches.reduce((sum, batch) => sum + batch.length, 0),
  );
  try {
    return yield* writer.write(batches, state, keepsDeletions);
  } finally {
    writer.close();
  }
}
