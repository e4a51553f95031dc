import { type Mutation, SHAPES_TREE, TOKENS_TREE, type TreeId } from '@slicedb/core';
import { BatchWriter, ENTRY_HEADER, sliceTable } from '@slicedb/encoding';
import { logVersionEdit } from '@slicedb/storage';
import type { Sequence } from '../read/slice-view.ts';
import type { IngestedRuns } from '../read/version.ts';

/**
 * These system trees hold the field lists of records ("shapes") and idempotency tokens. Writes to them are ignored when
 * a commit is counted as single-slice or two-phase.
 */
export const isBookkeepingTree = (tree: TreeId): boolean => tree === SHAPES_TREE || tree === TOKENS_TREE;

/** One slice's writes in a commit group. */
interface Batch {
  writer: BatchWriter;
  /** The last change that wrote to the batch, counted within the group, and the batch's length before that change. */
  change: number;
  lengthBefore: number;
}

/** Changes that are logged together, and that all commit or all fail. */
export class CommitGroup {
  readonly batches = new Map<number, Batch>();
  readonly counts = { singleSlice: 0, twoPhase: 0 };
  readonly durable: Promise<void>;
  /** An estimate of the time that the group's changes took to plan. */
  planningMs = 0;
  bytes = 0;
  /** True if any change in the group must survive a power cut. */
  sync = false;
  sequence: Sequence;
  resolve: () => void = () => {};
  reject: (error: unknown) => void = () => {};

  readonly #expectedBatchBytes: number;
  #change = 0;

  constructor(sequence: Sequence, expectedBatchBytes: number) {
    this.#expectedBatchBytes = expectedBatchBytes;
    this.sequence = sequence;
    this.durable = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  /**
   * Adds a whole change to the slices' batches, or throws and adds nothing. During a reslice, `mirrorCount` is the new
   * slice count, and each write goes to its slice in both layouts.
   */
  add(
    sequence: Sequence,
    writes: Mutation[],
    ingests: readonly IngestedRuns[],
    droppedTrees: readonly TreeId[],
    sliceCount: number,
    mirrorCount = sliceCount,
  ): void {
    this.#change++;
    try {
      const spansSlices = this.#addWrites(writes, sliceTable(sliceCount), sliceTable(mirrorCount));
      this.#addVersionEdits(ingests, droppedTrees, Math.max(sliceCount, mirrorCount));
      this.counts[spansSlices || (ingests.length > 0 && sliceCount > 1) ? 'twoPhase' : 'singleSlice']++;
      this.sequence = sequence;
    } catch (error) {
      this.#removeLastChange();
      throw error;
    }
  }

  /** Returns true if the user's data in the writes belongs to several slices. */
  #addWrites(writes: Mutation[], owners: Uint8Array, mirrors: Uint8Array): boolean {
    let only: number | undefined;
    let several = false;
    for (const { tree, key, bucket, value } of writes) {
      const slice = owners[bucket];
      this.#writerFor(slice).add(tree, key, bucket, value);
      if (mirrors[bucket] !== slice) this.#writerFor(mirrors[bucket]).add(tree, key, bucket, value);
      this.bytes += ENTRY_HEADER + key.length + (value?.length ?? 0);
      if (isBookkeepingTree(tree)) continue;
      only ??= slice;
      several ||= slice !== only;
    }
    return several;
  }

  #addVersionEdits(ingests: readonly IngestedRuns[], droppedTrees: readonly TreeId[], memberCount: number): void {
    for (const { tree, added } of ingests) {
      for (const [slice, stored] of added.entries())
        if (stored.runs.length > 0) logVersionEdit(this.#writerFor(slice), { tree, added: stored });
    }
    for (const tree of droppedTrees)
      for (let slice = 0; slice < memberCount; slice++) logVersionEdit(this.#writerFor(slice), { tree });
  }

  #writerFor(slice: number): BatchWriter {
    let batch = this.batches.get(slice);
    if (!batch) {
      batch = { writer: new BatchWriter(this.#expectedBatchBytes), change: this.#change, lengthBefore: 0 };
      this.batches.set(slice, batch);
    } else if (batch.change !== this.#change) {
      batch.change = this.#change;
      batch.lengthBefore = batch.writer.length;
    }
    return batch.writer;
  }

  #removeLastChange(): void {
    for (const [slice, { writer, change, lengthBefore }] of this.batches) {
      if (change !== this.#change) continue;
      writer.length = lengthBefore;
      if (lengthBefore === 0) this.batches.delete(slice);
    }
  }

  /** Returns a participant's batch. No change may be added afterwards. */
  take(slice: number): Buffer {
    return this.#writerFor(slice).take();
  }
}
