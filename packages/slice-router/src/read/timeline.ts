import { CATALOG_TREE, type Mutation, type ReadSet, SHAPES_TREE, type TreeId, type ViewKind } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { MAX_READERS } from '@slicedb/worker';
import type { Slices } from '../slices.ts';
import { Base, SharedTable } from './base.ts';
import { Gaps } from './gaps.ts';
import { Generation, type ShownLayer } from './generation.ts';
import { type Moment, SliceView } from './slice-view.ts';

/** Leaves some of LMDB's readers for brief views and the slices themselves. */
const MOST_OLD_BASES = MAX_READERS - 64;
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
  readonly #historyBytes: number;
  readonly #tables: SharedTable[] = [];
  readonly #oldBases = new Set<Base>();
  /** Checkpointed generations, oldest first, that open transactions may still be validated against. */
  #retired: Generation[] = [];
  /** A view from before this commit can no longer be validated. */
  #horizon = 0;
  #latestView: SliceView | undefined;

  constructor(slices: Slices, historyBytes: number) {
    this.#slices = slices;
    this.#historyBytes = historyBytes;
    this.base = this.#newBase();
  }

  #newBase(): Base {
    const { links, manifest } = this.#slices;
    while (this.#tables.length < manifest.slices) this.#tables.push(new SharedTable(links[this.#tables.length]));
    for (const table of this.#tables.splice(manifest.slices)) table.release();
    return new Base(this.#tables, manifest);
  }

  /**
   * Lets new views see the tables as they are now. That is safe at any time, in the middle of a checkpoint too: whatever
   * it has written so far is published, and still covered by its generation.
   */
  renewBase(): void {
    this.#slices.check();
    const old = this.base;
    this.base = this.#newBase();
    this.#latestView = undefined;
    if (old.users === 0) old.close();
    else this.#oldBases.add(old);
  }

  /** Lets LMDB use again the pages that a checkpoint has replaced so far, unless a view is reading them anyway. */
  unpinPages(): void {
    if (this.base.users === 0) this.renewBase();
  }

  view(kind: ViewKind, preview?: ReadonlyMap<TreeId, TreeId>): SliceView {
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
    if (since === this.head.seq) return false;
    const test = (generation: Generation): boolean => generation.invalidates(reads, since);
    return since < this.#horizon || this.generations.some(test) || this.#retired.some(test);
  }

  /** Gives a commit its place. Only head views show it until it is published. */
  append(writes: Mutation[], layers: readonly ShownLayer[], droppedTrees: readonly TreeId[]): Moment {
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
      generation.drops.push({ tree: layer.staged, seq });
      this.gaps.clear();
    }
    for (const tree of droppedTrees) generation.drops.push({ tree, seq });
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

  /** Lets go of the sealed generation, which every slice's table now has. */
  retire(): Generation {
    const [active, sealed] = this.generations;
    this.renewBase();
    this.generations = [active];
    if (this.#oldBases.size === 0) return sealed;

    this.#retired.push(sealed);
    let bytes = this.#retired.reduce((sum, generation) => sum + generation.bytes + GENERATION_OVERHEAD, 0);
    for (; bytes > this.#historyBytes; this.#retired.shift()) {
      bytes -= this.#retired[0].bytes + GENERATION_OVERHEAD;
      this.#horizon = Math.max(this.#horizon, this.#retired[0].lastSeq);
    }
    return sealed;
  }

  close(): void {
    for (const base of [this.base, ...this.#oldBases]) base.close();
    this.#oldBases.clear();
    for (const table of this.#tables.splice(0)) table.release();
  }
}
