import type { Mutation, ReadSet, TreeId } from '@slicedb/core';
import { type ByteString, entrySize, Field, type KeyRange, onlyKey, viewOf } from '@slicedb/encoding';
import { type Kernel, LATEST, Memtable } from '@slicedb/kernels';
import type { IngestedRuns } from './version.ts';

/** Roughly what a write costs in the memories of this thread and its slice, beside its key and value. */
const OVERHEAD = 120;

/** The commits between two checkpoints, in memory. */
export class MemtableSet {
  bytes = 0;
  lastSeq = 0;
  /** Whether it drops or loads a tree. Only a checkpoint lets the files go, or be merged. */
  changesTrees = false;
  readonly trees = new Map<TreeId, Memtable>();
  /** By tree, the runs that a load has laid over it. A load begins with a checkpoint, so there is one at most. */
  readonly ingests = new Map<TreeId, IngestedRuns & { seq: number }>();
  /** The timeline, and the views that show it. */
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

  /** Adds an entry batch without long values, and makes no object for any entry. */
  addBatch(batch: Buffer, seq: number): void {
    const view = viewOf(batch);
    const copy = this.#kernel.allocateFor(batch) >>> 0;
    for (let at = 0; at < batch.length; at += entrySize(view, at)) {
      const keyLength = view.getInt32(at + Field.keyLength, true);
      const valueLength = view.getInt32(at + Field.valueLength, true);
      const table = this.#tableOf(view.getUint32(at + Field.tree, true));
      table.addLent(copy + at, keyLength, valueLength, view.getUint16(at + Field.bucket, true), seq);
    }
    this.#kernel.exports.release(copy);
    this.bytes += batch.length;
  }

  /** Whether a commit after `since` wrote anything that was read. */
  invalidates({ points, ranges }: ReadSet, since: number): boolean {
    if (this.lastSeq <= since) return false;
    const loaded = (tree: TreeId, range: KeyRange | ByteString): boolean => {
      const ingest = this.ingests.get(tree);
      return (
        !!ingest &&
        ingest.seq > since &&
        (ingest.keys?.hasAnyIn(typeof range === 'string' ? onlyKey(range) : range) ?? true)
      );
    };
    return (
      points.some(({ tree, key }) => loaded(tree, key) || this.trees.get(tree)?.keyChanged(key, since)) ||
      ranges.some(({ tree, range }) => loaded(tree, range) || this.trees.get(tree)?.rangeChanged(range, since))
    );
  }

  forgetAfter(seq: number): void {
    for (const table of this.trees.values()) table.forgetAfter(seq);
    for (const [tree, ingest] of this.ingests) if (ingest.seq > seq) this.ingests.delete(tree);
  }

  /** Keeps only what views at these commits see. */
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
