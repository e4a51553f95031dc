import type { Page, ScanOptions, SliceStat, StoredEntry, TreeId, View } from '@slicedb/core';
import { ALL_KEYS, type ByteString, invalid, type KeyRange, type TreeEntry } from '@slicedb/encoding';
import { EMPTY_TREE, RunScan, type StoredTree } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Base, Layer } from './base.ts';
import type { Generation } from './generation.ts';
import { merge, type Source } from './merge.ts';
import type { Timeline } from './timeline.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/** A scan that passes this many deletions before its first entry leaves a note for the next. */
const LONG_GAP = 16;

const isLive = (entry: TreeEntry): entry is TreeEntry & StoredEntry => entry.value !== undefined;

export interface Moment {
  /** The last commit that it shows. */
  seq: number;
  catalogVersion: number;
}

/** Reads on the calling thread: the overlay first, and then the slices' runs, with a load's on top. */
export class SliceView implements View {
  readonly seq: number;
  readonly catalogVersion: number;
  readonly base: Base;
  readonly #timeline: Timeline;
  /** Newest first. */
  readonly #generations: readonly Generation[];
  readonly #preview: ReadonlyMap<TreeId, Layer> | undefined;

  /** `preview` has a load's runs that are not committed. */
  constructor(timeline: Timeline, moment: Moment, preview?: ReadonlyMap<TreeId, Layer>) {
    this.seq = moment.seq;
    this.catalogVersion = moment.catalogVersion;
    this.base = timeline.base;
    this.#timeline = timeline;
    this.#generations = timeline.generations;
    this.#preview = preview;
  }

  #layerOver(tree: TreeId): Layer | undefined {
    for (const { layers } of this.#generations) {
      const layer = layers.size > 0 ? layers.get(tree) : undefined;
      if (layer && layer.seq <= this.seq) return layer;
    }
    return this.#preview?.get(tree);
  }

  #checkOpen(): void {
    if (this.base.isClosed) throw invalid('The store is closed.');
  }

  /** The trees that have runs, and a tree's runs and size beneath the overlay. */
  get storedTrees(): TreeId[] {
    const listed = this.base.layout.slices.flatMap(({ trees }) => [...trees.keys()]);
    const loaded = this.#generations.flatMap(({ layers }) => [...layers.keys()]);
    return [...new Set([...listed, ...loaded])].sort((a, b) => a - b);
  }

  stored(tree: TreeId, slice: number): StoredTree {
    return this.base.stored(tree, slice, this.#layerOver(tree));
  }

  runsAt(tree: TreeId): RunsAt[] {
    return this.base.runsAt(tree, this.#layerOver(tree));
  }

  /**
   * What the overlay has of a tree, in key order and with deletions. A key that has changed its bucket is deleted in the
   * old ones first, since those may be on other slices.
   */
  recentWrites(tree: TreeId): TreeEntry[] {
    const writes: TreeEntry[] = [];
    const next = merge(this.#overlaySources(tree, ALL_KEYS, false), false);
    for (let entry = next(); entry; entry = next()) {
      const { key } = entry;
      const buckets = [entry.bucket];
      for (const { trees } of this.#generations) trees.get(tree)?.addBuckets(key, this.seq, buckets);
      for (let i = 1; i < buckets.length; i++) writes.push({ key, bucket: buckets[i], value: undefined });
      writes.push(entry);
    }
    return writes;
  }

  #getStored(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    return this.base.stacks(tree, this.#layerOver(tree))[this.base.owners[bucket]].get(key);
  }

  get(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    this.#checkOpen();
    for (const generation of this.#generations) {
      const entry = generation.trees.get(tree)?.get(key, this.seq);
      if (entry) return entry.value;
    }
    return this.#getStored(tree, key, bucket);
  }

  #overlaySources(tree: TreeId, range: KeyRange, reverse: boolean): Source[] {
    const sources: Source[] = [];
    for (const generation of this.#generations) {
      const overlay = generation.trees.get(tree);
      if (overlay) sources.push(overlay.walk(range, this.seq, reverse));
    }
    return sources;
  }

  /** Hands `consume` the entries in order, with the overlay's deletions. Its cursors last no longer than the call. */
  #walk<T>(tree: TreeId, range: KeyRange, options: ScanOptions, consume: (next: Source, runs: RunScan) => T): T {
    const { limit, reverse = false, bucket } = options;
    const { kernel, owners } = this.base;
    const stacks = this.base.stacks(tree, this.#layerOver(tree));
    const runs = new RunScan(kernel, bucket === undefined ? stacks : [stacks[owners[bucket]]], range, reverse, limit);
    try {
      return consume(merge([...this.#overlaySources(tree, range, reverse), runs.next], reverse), runs);
    } finally {
      if (runs.deadPassed > 0) this.#timeline.passedDead(tree, runs.deadPassed);
      runs.close();
    }
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): Page {
    this.#checkOpen();
    const fromStart = !options.reverse && options.bucket === undefined && !this.#preview;
    const rest = fromStart ? this.#timeline.gaps.skip(tree, range, this.seq) : range;
    if (rest.gte >= rest.lt) return { entries: [], last: true };

    let deletions = 0;
    const page = this.#walk(tree, rest, options, (next, runs): Page => {
      const entries: StoredEntry[] = [];
      let last = false;
      for (let bytes = 0; !last && entries.length < options.limit && bytes < PAGE_BYTES; ) {
        const entry = next();
        last = !entry;
        if (entry && isLive(entry)) {
          entries.push(entry);
          bytes += entry.key.length + entry.value.length;
        } else if (entries.length === 0) {
          deletions++;
        }
      }
      deletions += runs.deadPassed;
      return { entries, last };
    });
    if (fromStart && deletions >= LONG_GAP && this.seq === this.#timeline.head.seq) {
      this.#timeline.gaps.found(tree, { gte: range.gte, lt: page.entries[0]?.key ?? range.lt }, this.seq);
    }
    return page;
  }

  /** The slices keep each tree's size, so only the overlay needs counting, unless a reslice is settling. */
  measure(tree: TreeId): SliceStat[] {
    this.#checkOpen();
    const { layout, owners } = this.base;
    const sizes = layout.slices.map((_, slice) => {
      const { records, bytes } = layout.hasStrays ? EMPTY_TREE : this.stored(tree, slice);
      return { records, bytes };
    });
    const count = (sign: number, { key, bucket }: TreeEntry, value: Buffer | undefined): void => {
      if (!value) return;
      sizes[owners[bucket]].records += sign;
      sizes[owners[bucket]].bytes += sign * (key.length + value.length);
    };
    if (layout.hasStrays) {
      this.#walk(tree, ALL_KEYS, { limit: Number.POSITIVE_INFINITY }, (next) => {
        for (let entry = next(); entry; entry = next()) count(1, entry, entry.value);
      });
      return sizes;
    }
    /** By slice, the last key whose stored entry has been taken off. */
    const replaced: ByteString[] = [];
    for (const entry of this.recentWrites(tree)) {
      count(1, entry, entry.value);
      if (replaced[owners[entry.bucket]] === entry.key) continue;
      replaced[owners[entry.bucket]] = entry.key;
      count(-1, entry, this.#getStored(tree, entry.key, entry.bucket));
    }
    return sizes;
  }

  release(): void {
    this.#timeline.release(this.base);
  }
}
