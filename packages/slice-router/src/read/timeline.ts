import { CATALOG_TREE, type Mutation, type ReadSet, SHAPES_TREE, type TreeId, type ViewKind } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { totalOf } from '@slicedb/storage';
import type { Slices } from '../slices.ts';
import { Base, currentLayout, type Layer } from './base.ts';
import { Gaps } from './gaps.ts';
import { Generation } from './generation.ts';
import { type Moment, SliceView } from './slice-view.ts';

/** Each keeps the files that later compactions have replaced. */
const MOST_OLD_BASES = 448;
const GENERATION_OVERHEAD = 4096;

/** The store's history as the coordinator has it in memory: what views show, and what validation compares with. */
export class Timeline {
  /** The newest accepted commit, and the newest that is durable and so shown to readers. */
  head: Moment = { seq: 0, catalogVersion: 0 };
  published: Moment = this.head;
  /** The one that takes new commits, and then the one being checkpointed, if any. The array is never changed. */
  generations: readonly Generation[] = [new Generation()];
  base: Base;
  readonly gaps = new Gaps();
  readonly #slices: Slices;
  readonly #oldBases = new Set<Base>();
  /** Checkpointed generations, oldest first, that open transactions may still be validated against. */
  #retired: Generation[] = [];
  /** A view from before this commit can no longer be validated. */
  #horizon = 0;
  #latestView: SliceView | undefined;

  /** Hears of a tree whose scans have passed over more dead entries than a merge would read. */
  onWastefulReads: (tree: TreeId) => void = () => {};
  readonly #deadPassed = new Map<TreeId, number>();

  constructor(slices: Slices) {
    this.#slices = slices;
    slices.cache.claim(this, slices.tuning.cacheSize);
    this.base = new Base(currentLayout(slices), slices.cache.kernel);
  }

  /** Lets new views see the runs as they are now. During a checkpoint the slices differ, so that waits until it ends. */
  renewBase(): void {
    const old = this.base;
    if (old.isClosed || this.#slices.failed) return;
    this.base = new Base(this.generations.length > 1 ? old.layout : currentLayout(this.#slices), old.kernel);
    for (const { layers } of this.generations) for (const layer of layers.values()) this.base.adopt(layer);
    this.#latestView = undefined;
    if (old.users === 0) old.close();
    else this.#oldBases.add(old);
  }

  passedDead(tree: TreeId, entries: number): void {
    const passed = (this.#deadPassed.get(tree) ?? 0) + entries;
    this.#deadPassed.set(tree, passed);
    if (passed < this.#slices.tuning.stepEntries) return;
    if (
      passed <
      totalOf(
        this.base.runsAt(tree).flatMap(({ runs }) => runs),
        'entries',
      )
    )
      return;
    this.#deadPassed.delete(tree);
    this.onWastefulReads(tree);
  }

  view(kind: ViewKind, preview?: ReadonlyMap<TreeId, Layer>): SliceView {
    if (kind === 'lasting' && this.#oldBases.size >= MOST_OLD_BASES) {
      throw invalid(
        `Snapshots, transactions, cursors or scans from ${MOST_OLD_BASES} different checkpoints are open, which is the ` +
          'limit. Close those that are no longer needed.',
      );
    }
    this.base.users++;
    // A load's checks are not validated again, so they must not rest on a commit that may still be aborted.
    if (preview) return new SliceView(this, this.published, preview);
    if (kind === 'head' && this.head !== this.published) return new SliceView(this, this.head);
    this.#latestView ??= new SliceView(this, this.published);
    return this.#latestView;
  }

  release(base: Base): void {
    if (--base.users > 0 || !this.#oldBases.delete(base)) return;
    base.close();
    if (this.#oldBases.size === 0) this.#retired = [];
  }

  invalidates(reads: ReadSet, since: number): boolean {
    // A load's commit reads nothing, and any number of checkpoints may pass while its files are synced.
    if (since === this.head.seq || reads.points.length + reads.ranges.length === 0) return false;
    const test = (generation: Generation): boolean => generation.invalidates(reads, since);
    return since < this.#horizon || this.generations.some(test) || this.#retired.some(test);
  }

  /** Gives a commit its place. Only head views show it until it is published. */
  append(writes: Mutation[], layers: readonly Layer[]): Moment {
    const seq = this.head.seq + 1;
    const [generation] = this.generations;
    let { catalogVersion } = this.head;
    for (const mutation of writes) {
      generation.add(mutation, seq);
      this.gaps.written(mutation);
      if (mutation.tree === CATALOG_TREE || mutation.tree === SHAPES_TREE) catalogVersion = seq;
    }
    for (const layer of layers) {
      generation.layers.set(layer.tree, { ...layer, seq });
      this.base.adopt(layer);
      this.gaps.clear();
    }
    generation.lastSeq = seq;
    this.head = { seq, catalogVersion };
    return this.head;
  }

  publish(moment: Moment): void {
    this.published = moment;
    this.#latestView = undefined;
  }

  /** Takes back every commit that is not published. Their numbers are not used again. */
  rollBack(): void {
    for (const generation of this.generations) generation.forgetAfter(this.published.seq);
    this.gaps.clear();
    this.head = { seq: this.head.seq + 1, catalogVersion: this.published.catalogVersion };
    this.#horizon = this.head.seq;
    this.publish(this.head);
  }

  /** Sets the commits so far aside for a checkpoint. */
  seal(): void {
    this.generations = [new Generation(), this.generations[0]];
    this.#latestView = undefined;
  }

  /** Lets go of the sealed generation, which every slice's runs now have. */
  retire(): void {
    const [active, sealed] = this.generations;
    this.#slices.check();
    this.generations = [active];
    this.renewBase();
    if (this.#oldBases.size === 0) return;

    this.#retired.push(sealed);
    let bytes = this.#retired.reduce((sum, generation) => sum + generation.bytes + GENERATION_OVERHEAD, 0);
    for (; bytes > this.#slices.tuning.historyBytes; this.#retired.shift()) {
      bytes -= this.#retired[0].bytes + GENERATION_OVERHEAD;
      this.#horizon = Math.max(this.#horizon, this.#retired[0].lastSeq);
    }
  }

  close(): void {
    // If the last checkpoint has failed, only the logs name a load's files, and recovery needs them.
    for (const { added } of this.generations.flatMap(({ layers }) => [...layers.values()])) {
      for (const [slice, { runs }] of added.entries()) this.base.layout.slices[slice].files.hold(runs);
    }
    for (const base of [this.base, ...this.#oldBases]) base.close();
    this.#oldBases.clear();
    this.#slices.cache.release(this);
  }
}
