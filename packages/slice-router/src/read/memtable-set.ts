import type { ChangedKey, Mutation, ReadSet, TreeId } from '@slicedb/core';
import { type ByteString, entrySize, Field, type KeyRange, onlyKey, viewOf } from '@slicedb/encoding';
import { type Kernel, LATEST, Memtable } from '@slicedb/kernels';
import type { IngestedRuns } from './version.ts';

/**
 * The approximate memory that a write takes beyond its key and value, summed over this thread and the slice's thread.
 */
const OVERHEAD = 120;

/** The writes between two flushes, in one memtable for each tree. Each write is tagged with its sequence number. */
export class MemtableSet {
  bytes = 0;
  lastSeq = 0;
  /**
   * True if a tree was dropped or loaded. A flush is then due, because the tree's files cannot be deleted or compacted
   * until one has run.
   */
  changesTrees = false;
  readonly trees = new Map<TreeId, Memtable>();
  /** The runs that a load has added to each tree. A load flushes first, so at most one load for each tree is listed. */
  readonly ingests = new Map<TreeId, IngestedRuns & { seq: number }>();
  /**
   * The reference count. The MVCC state, the conflict history and each view that uses these memtables hold one each.
   */
  #users = 1;
  readonly #kernel: Kernel;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  #tableOf(tree: TreeId): Memtable {
    let table = this.trees.get(tree);
    if (!table) {
      table = new Memtable(this.#kernel);
      this.trees.set(tree, table);
    }
    return table;
  }

  add(mutation: Mutation, seq: number): void {
    this.#tableOf(mutation.tree).add(mutation, seq);
    this.bytes += mutation.key.length + (mutation.value?.length ?? 0) + OVERHEAD;
  }

  /** Adds a logged batch without creating an object for each entry. The batch must have no large values. */
  addBatch(batch: Buffer, seq: number): void {
    const view = viewOf(batch);
    const copy = this.#kernel.allocateFor(batch) >>> 0;
    for (let at = 0; at < batch.length; at += entrySize(view, at)) {
      const keyLength = view.getInt32(at + Field.keyLength, true);
      const valueLength = view.getInt32(at + Field.valueLength, true);
      const table = this.#tableOf(view.getUint32(at + Field.tree, true));
      table.addFromBatch(copy + at, keyLength, valueLength, view.getUint16(at + Field.bucket, true), seq);
    }
    this.#kernel.exports.release(copy);
    this.bytes += batch.length;
  }

  /** Returns a key in the read set that a commit after sequence number `since` wrote, if there is one. */
  findChange({ points, ranges }: ReadSet, since: number): ChangedKey | undefined {
    if (this.lastSeq <= since) return undefined;
    const loaded = (tree: TreeId, range: KeyRange | ByteString): boolean => {
      const ingest = this.ingests.get(tree);
      return (
        !!ingest &&
        ingest.seq > since &&
        (ingest.keys?.hasAnyIn(typeof range === 'string' ? onlyKey(range) : range) ?? true)
      );
    };
    for (const { tree, key } of points) {
      if (this.trees.get(tree)?.keyChanged(key, since)) return { tree, key };
      if (loaded(tree, key)) return this.ingests.get(tree)?.keys ? { tree, key } : { tree };
    }
    for (const { tree, range } of ranges) {
      const key = this.trees.get(tree)?.changedKeyIn(range, since);
      if (key !== undefined || loaded(tree, range)) return { tree, key };
    }
    return undefined;
  }

  forgetAfter(seq: number): void {
    for (const table of this.trees.values()) table.forgetAfter(seq);
    for (const [tree, ingest] of this.ingests) if (ingest.seq > seq) this.ingests.delete(tree);
  }

  /** Frees the writes that no view at one of these sequence numbers can see. */
  keepOnly(seqs: number[]): void {
    for (const table of this.trees.values()) table.keepOnly(seqs);
    if (!seqs.includes(LATEST)) for (const ingest of this.ingests.values()) ingest.keys = undefined;
  }

  retain(): void {
    this.#users++;
  }

  release(): void {
    if (--this.#users > 0) return;
    for (const table of this.trees.values()) table.free();
    this.trees.clear();
  }
}
