import {
  CATALOG_TREE,
  Gaps,
  type Mutation,
  type ReadSet,
  SHAPES_TREE,
  type TreeId,
  type ViewKind,
} from '@slicedb/core';
import { invalid, type KeyRange } from '@slicedb/encoding';
import { LATEST } from '@slicedb/kernels';
import { totalOf } from '@slicedb/storage';
import { Base, currentLayout, type Ground, type Layer } from './base.ts';
import { Generation } from './generation.ts';
import { History } from './history.ts';
import { type Moment, SliceView } from './slice-view.ts';

/** Each keeps the files that later compactions have replaced. */
const MOST_OLD_BASES = 448;

/** The store's history as the coordinator has it in memory: what views show, and what validation compares with. */
export class Timeline {
  /** The newest accepted commit, and the newest that is durable and so shown to readers. */
  head: Moment = { seq: 0, catalogVersion: 0 };
  published: Moment = this.head;
  /** The one that takes new commits, and then the one being checkpointed, if any. The array is never changed. */
  generations: readonly Generation[];
  base: Base;
  readonly gaps = new Map<TreeId, Gaps>();
  /** How many entries scans have looked at, dead ones included. */
  entriesRead = 0;
  /** Hears of a tree whose scans have passed over more dead entries than a merge would read. */
  onWastefulReads: (tree: TreeId) => void = () => {};
  readonly #slices: Ground;
  readonly #history: History;
  readonly #oldBases = new Set<Base>();
  readonly #deadPassed = new Map<TreeId, number>();
  /** The views of the published moment that are handed out again and again, for reading and for transactions. */
  #latest: SliceView | undefined;
  #latestValidated: SliceView | undefined;
  /** The open views. Each knows its place, since a Set would be slow for the one that every write takes. */
  readonly #views: SliceView[] = [];

  /** With `keepsHistory`, a change that was planned elsewhere can be validated too. */
  constructor(slices: Ground, keepsHistory = false) {
    this.#slices = slices;
    this.#history = new History(slices.tuning.historyBytes, keepsHistory);
    slices.cache.claim(this, slices.tuning.cacheSize);
    this.base = new Base(currentLayout(slices), slices.cache.kernel);
    this.generations = [new Generation(this.base.kernel)];
  }

  #forgetLatest(): void {
    const [latest, validated] = [this.#latest, this.#latestValidated];
    this.#latest = undefined;
    this.#latestValidated = undefined;
    latest?.release();
    validated?.release();
  }

  /** Lets new views see the runs as they are now. During a checkpoint the slices differ, so that waits until it ends. */
  renewBase(): void {
    const old = this.base;
    if (old.isClosed || this.#slices.failed) return;
    this.#forgetLatest();
    this.base = new Base(this.generations.length > 1 ? old.layout : currentLayout(this.#slices), old.kernel);
    for (const { layers } of this.generations) for (const layer of layers.values()) this.base.adopt(layer);
    if (old.users === 0) old.close();
    else this.#oldBases.add(old);
  }

  #open(moment: Moment, isValidated: boolean, preview?: ReadonlyMap<TreeId, Layer>): SliceView {
    const view = new SliceView(this, moment, isValidated, this.#views.length, preview);
    this.#views.push(view);
    this.base.users++;
    for (const generation of this.generations) generation.hold();
    return view;
  }

  view(kind: ViewKind, preview?: ReadonlyMap<TreeId, Layer>): SliceView {
    if (this.base.isClosed) throw invalid('The store is closed.');
    if (this.#oldBases.size >= MOST_OLD_BASES && (kind === 'lasting' || kind === 'transaction')) {
      throw invalid(
        `Snapshots, transactions, cursors or scans from ${MOST_OLD_BASES} different checkpoints are open, which is the ` +
          'limit. Close those that are no longer needed.',
      );
    }
    // A load's checks are not validated again, so they must not rest on a commit that may still be aborted.
    if (preview) return this.#open(this.published, false, preview);
    if (kind === 'head') return this.#open(this.head, true);
    if (kind === 'transaction') {
      this.#latestValidated ??= this.#open(this.published, true);
      return this.#latestValidated.share();
    }
    this.#latest ??= this.#open(this.published, false);
    return this.#latest.share();
  }

  /** For a view whose last user has released it. */
  ended(view: SliceView): void {
    const { base } = view;
    if (base.isClosed) return;
    const last = this.#views.pop();
    if (last && last !== view) this.#views[view.place] = last;
    if (last) last.place = view.place;
    for (const generation of view.generations) generation.release();
    if (view.isValidated) this.#history.ended(view);
    if (--base.users === 0 && base !== this.base && this.#oldBases.delete(base)) base.close();
  }

  invalidates(reads: ReadSet, since: number): boolean {
    // A load's commit reads nothing, and any number of checkpoints may pass while its files are synced.
    if (since === this.head.seq || reads.points.length + reads.ranges.length === 0) return false;
    return (
      this.generations.some((generation) => generation.invalidates(reads, since)) ||
      this.#history.invalidates(reads, since)
    );
  }

  /** Notes for all later views that a range is empty at `seq`, unless it may not have stayed so. */
  foundGap(tree: TreeId, range: KeyRange, weight: number, view: SliceView): boolean {
    // The writes of a retired generation are no longer compared.
    const isRecent =
      view.generations[0] === this.generations[0] &&
      view.generations.every((generation) => this.generations.includes(generation) || generation.lastSeq <= view.seq);
    if (!isRecent || this.invalidates({ points: [], ranges: [{ tree, range, bucket: undefined }] }, view.seq))
      return false;
    const gaps = this.gaps.get(tree) ?? new Gaps();
    this.gaps.set(tree, gaps);
    return gaps.found(range, weight, view.seq);
  }

  passedDead(tree: TreeId, entries: number): void {
    const passed = (this.#deadPassed.get(tree) ?? 0) + entries;
    this.#deadPassed.set(tree, passed);
    if (passed < this.#slices.tuning.stepEntries) return;
    const stored = this.base.layout.slices.flatMap(({ trees }) => trees.get(tree)?.runs ?? []);
    if (passed < totalOf(stored, 'entries')) return;
    this.#deadPassed.delete(tree);
    this.onWastefulReads(tree);
  }

  /** Gives a commit its place. Only head views show it until it is published. */
  append(writes: Mutation[], layers: readonly Layer[]): Moment {
    const seq = this.head.seq + 1;
    const generation = this.generations[0];
    let { catalogVersion } = this.head;
    for (const mutation of writes) {
      generation.add(mutation, seq);
      if (mutation.value && this.gaps.size > 0) this.gaps.get(mutation.tree)?.filled(mutation.key);
      if (mutation.tree === CATALOG_TREE || mutation.tree === SHAPES_TREE) catalogVersion = seq;
    }
    for (const layer of layers) {
      generation.layers.set(layer.tree, { ...layer, seq });
      generation.bytes += layer.keys?.bytes ?? 0;
      this.base.adopt(layer);
      this.gaps.delete(layer.tree);
    }
    generation.lastSeq = seq;
    this.head = { seq, catalogVersion };
    return this.head;
  }

  /** The same, more quickly, for entry batches that touch neither the catalog, the shapes nor a tree with gaps. */
  appendBatches(batches: Buffer[]): Moment {
    const moment = this.append([], []);
    for (const batch of batches) this.generations[0].addBatch(batch, moment.seq);
    return moment;
  }

  /** Lets go of what is known about trees that are gone. */
  dropped(trees: readonly TreeId[]): void {
    for (const tree of trees) for (const known of [this.gaps, this.#deadPassed]) known.delete(tree);
  }

  publish(moment: Moment): void {
    this.published = moment;
    this.#forgetLatest();
  }

  /** Takes back every commit that is not published. Their numbers are not used again. */
  rollBack(): void {
    for (const generation of this.generations) generation.forgetAfter(this.published.seq);
    this.gaps.clear();
    this.head = { seq: this.head.seq + 1, catalogVersion: this.published.catalogVersion };
    this.#history.horizon = this.head.seq;
    this.publish(this.head);
  }

  /** Sets the commits so far aside for a checkpoint. */
  seal(): void {
    this.#forgetLatest();
    this.generations = [new Generation(this.base.kernel), this.generations[0]];
  }

  /** Lets go of the sealed generation, which every slice's runs now have. Open views keep only what they see of it. */
  retire(): void {
    const [active, sealed] = this.generations;
    this.#slices.check();
    this.generations = [active];
    this.renewBase();
    const seqs = this.#views.filter(({ generations }) => generations.includes(sealed)).map(({ seq }) => seq);
    if (this.#history.keep(sealed, this.#views)) seqs.push(LATEST);
    sealed.release();
    if (seqs.length > 0) sealed.keepOnly(seqs);
  }

  /** For a follower that has read the store afresh: new views show the present runs, and nothing on top. */
  restart(): void {
    this.seal();
    this.retire();
    this.gaps.clear();
    const seq = this.head.seq + 1;
    this.head = { seq, catalogVersion: seq };
  }

  close(): void {
    // If the last checkpoint has failed, only the logs name a load's files, and recovery needs them.
    for (const { added } of this.generations.flatMap(({ layers }) => [...layers.values()])) {
      for (const [slice, { runs }] of added.entries()) this.base.layout.slices[slice].files.hold(runs);
    }
    for (const view of [...this.#views]) this.ended(view);
    this.#history.clear();
    for (const generation of this.generations) generation.release();
    this.base.close();
    this.#slices.cache.release(this);
  }
}
