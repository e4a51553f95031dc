import {
  breathe,
  Gaps,
  LONG_GAP,
  type Page,
  rangeAfter,
  rangeBefore,
  run,
  type ScanOptions,
  type SliceStat,
  type TreeId,
  type View,
} from '@slicedb/core';
import { ALL_KEYS, type ByteString, invalid, type KeyRange, rangeBeyond, type TreeEntry } from '@slicedb/encoding';
import { Keep, type Records, type Stack, Transfer } from '@slicedb/kernels';
import type { StoredTree } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Base, Layer } from './base.ts';
import type { Generation } from './generation.ts';
import { measureTree } from './measure.ts';
import type { Timeline } from './timeline.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/** A page ends early once it has met this many entries for each that was wanted. The next then begins at the gap. */
const MOST_READ_PER_ENTRY = 4;

export interface Moment {
  /** The last commit that it shows. */
  seq: number;
  catalogVersion: number;
  /** Of a follower, the last round that it shows. */
  round?: number;
}

/** Reads on the calling thread: the overlay first, and then the slices' runs, with a load's on top. */
export class SliceView implements View {
  readonly seq: number;
  readonly catalogVersion: number;
  readonly round: number | undefined;
  readonly base: Base;
  /** Newest first. */
  readonly generations: readonly Generation[];
  /** Whether a change that was planned on it may come to be validated. */
  readonly isValidated: boolean;
  /** Among the timeline's open views. */
  place: number;
  readonly #timeline: Timeline;
  readonly #preview: ReadonlyMap<TreeId, Layer> | undefined;
  #users = 1;
  /** Where it has found trees empty that may not be so for later views. */
  #ownGaps: Map<TreeId, Gaps> | undefined;

  /** `preview` has a load's runs that are not committed. */
  constructor(
    timeline: Timeline,
    moment: Moment,
    isValidated: boolean,
    place: number,
    preview?: ReadonlyMap<TreeId, Layer>,
  ) {
    this.seq = moment.seq;
    this.catalogVersion = moment.catalogVersion;
    this.round = moment.round;
    this.base = timeline.base;
    this.generations = timeline.generations;
    this.isValidated = isValidated;
    this.place = place;
    this.#timeline = timeline;
    this.#preview = preview;
  }

  get isBorrowed(): boolean {
    return this.round !== undefined;
  }

  share(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.#timeline.ended(this);
  }

  checkOpen(): void {
    if (this.base.isClosed || this.#users === 0) throw invalid('The store is closed.');
  }

  #layerOver(tree: TreeId): Layer | undefined {
    const { generations } = this;
    for (let i = 0; i < generations.length; i++) {
      const layer = generations[i].layers.size > 0 ? generations[i].layers.get(tree) : undefined;
      if (layer && layer.seq <= this.seq) return layer;
    }
    return this.#preview?.get(tree);
  }

  /** The trees that have runs. The next three give a tree's runs, which lie beneath the overlay. */
  get storedTrees(): TreeId[] {
    const listed = this.base.layout.slices.flatMap(({ trees }) => [...trees.keys()]);
    const loaded = this.generations.flatMap(({ layers }) => [...layers.keys()]);
    return [...new Set([...listed, ...loaded])].sort((a, b) => a - b);
  }

  stored(tree: TreeId, slice: number): StoredTree {
    return this.base.stored(tree, slice, this.#layerOver(tree));
  }

  runsAt(tree: TreeId): RunsAt[] {
    return this.base.runsAt(tree, this.#layerOver(tree));
  }

  stacks(tree: TreeId): Stack[] {
    return this.base.stacks(tree, this.#layerOver(tree));
  }

  get(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    this.checkOpen();
    const { generations } = this;
    for (let i = 0; i < generations.length; i++) {
      const table = generations[i].trees.get(tree);
      const write = table?.find(key, this.seq);
      if (write) return table?.valueAt(write);
    }
    return this.stacks(tree)[this.base.owners[bucket]].get(key);
  }

  /** Hands `use` a merge of the overlay and these stacks, which lasts no longer than the call. */
  merging<T>(
    tree: TreeId,
    range: KeyRange,
    reverse: boolean,
    stacks: readonly Stack[],
    use: (merge: Transfer) => T,
  ): T {
    this.checkOpen();
    const merge = new Transfer(this.base.kernel, range, reverse);
    try {
      for (const { trees } of this.generations) {
        const table = trees.get(tree);
        if (table) merge.addMemtable(table, this.seq);
      }
      for (const stack of stacks) merge.addStack(stack);
      return use(merge);
    } finally {
      merge.free();
    }
  }

  /** A key that has changed its bucket, as a new slice callback can make it, may still be on another slice. */
  #deletionsElsewhere(tree: TreeId, { key, bucket }: TreeEntry): TreeEntry[] {
    const buckets = new Set(this.generations.flatMap(({ trees }) => trees.get(tree)?.bucketsOf(key, this.seq) ?? []));
    buckets.delete(bucket);
    return Array.from(buckets, (other) => ({ key, bucket: other, value: undefined }));
  }

  /** The overlay's writes to a tree, deletions included. */
  async *recentWrites(tree: TreeId, pageLength: number): AsyncGenerator<TreeEntry[]> {
    for (let range: KeyRange | undefined = ALL_KEYS; range; await breathe()) {
      const entries: TreeEntry[] = this.merging(tree, range, false, [], (merge) => {
        merge.keep(Keep.deletions);
        merge.collect();
        range =
          merge.step(undefined, PAGE_BYTES, pageLength) === 'ended' ? undefined : rangeBeyond(ALL_KEYS, merge.lastKey);
        return merge.takeEntries();
      });
      yield entries.flatMap((entry) => [...this.#deletionsElsewhere(tree, entry), entry]);
    }
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): Page {
    this.checkOpen();
    const { reverse = false } = options;
    for (let rest = range; rest.gte < rest.lt; ) {
      const gaps = this.#ownGaps?.get(tree) ?? (this.#preview ? undefined : this.#timeline.gaps.get(tree));
      const stretch = gaps ? gaps.firstStretch(rest, reverse, this.seq) : rest;
      if (!stretch) break;
      rest = rangeAfter(rest, stretch, reverse);
      const isLastStretch = rest.gte >= rest.lt;
      const { entries, last } = this.#scanStretch(tree, stretch, options, !isLastStretch);
      if (entries.length > 0) return { entries, last: last && isLastStretch };
    }
    return { entries: [], last: true };
  }

  #scanStretch(
    tree: TreeId,
    stretch: KeyRange,
    { limit, reverse = false, bucket, leadsTo }: ScanOptions,
    endsAtGap: boolean,
  ): Page {
    const stacks = this.stacks(tree);
    return this.merging(
      tree,
      stretch,
      reverse,
      bucket === undefined ? stacks : [stacks[this.base.owners[bucket]]],
      (merge) => {
        merge.collect();
        let last = merge.step(undefined, undefined, 1) === 'ended';
        const deadAtStart = merge.read - merge.passed;
        const room = PAGE_BYTES - merge.bytes;
        if (!last && limit > 1 && room > 0) last = merge.step(limit * MOST_READ_PER_ENTRY, room, limit - 1) === 'ended';
        const entries = leadsTo === undefined ? merge.takeLive() : merge.takeFollowed(this.#records(leadsTo));
        if (deadAtStart >= LONG_GAP || (endsAtGap && entries.length === 0)) {
          this.#foundGap(tree, rangeBefore(stretch, entries[0]?.key, reverse), deadAtStart);
        }
        this.#timeline.entriesRead += merge.read;
        if (merge.read > merge.passed) this.#timeline.passedDead(tree, merge.read - merge.passed);
        return { entries, last };
      },
    );
  }

  #records(tree: TreeId): Records {
    const memtables = this.generations.map(({ trees }) => trees.get(tree));
    return { seq: this.seq, memtables, stacks: this.stacks(tree), owners: this.base.ownersInKernel };
  }

  #foundGap(tree: TreeId, range: KeyRange, weight: number): void {
    const known = this.#preview ? undefined : this.#timeline.gaps.get(tree);
    const isShared = !this.#preview && this.#timeline.foundGap(tree, range, weight, this);
    if (isShared && !this.#ownGaps?.has(tree)) return;
    this.#ownGaps ??= new Map();
    const gaps = this.#ownGaps.get(tree) ?? known?.at(this.seq) ?? new Gaps();
    this.#ownGaps.set(tree, gaps);
    gaps.found(range, weight, this.seq);
  }

  measure(tree: TreeId): SliceStat[] | Promise<SliceStat[]> {
    return run(measureTree(this, tree));
  }
}
