import {
  LEAST_TOMBSTONES,
  type Page,
  rangeAfter,
  rangeBefore,
  run,
  type ScanOptions,
  type SliceStat,
  TombstoneSkipCache,
  type TreeId,
  type View,
  yieldToEventLoop,
} from '@slicedb/core';
import { ALL_KEYS, type ByteString, invalid, type KeyRange, rangeBeyond, type TreeEntry } from '@slicedb/encoding';
import { Keep, Merge, type Records, type Stack } from '@slicedb/kernels';
import type { StoredTree } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import { measureTree } from './measure.ts';
import type { MemtableSet } from './memtable-set.ts';
import type { MvccState } from './mvcc-state.ts';
import type { IngestedRuns, Version } from './version.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/** A page ends early once it has met this many entries for each that was wanted. The next then begins at the gap. */
const MOST_READ_PER_ENTRY = 4;

export interface Sequence {
  /** The last commit that it shows. */
  seq: number;
  catalogVersion: number;
  /** Of a follower, the last round that it shows. */
  group?: number;
}

/** Reads on the calling thread: the overlay first, and then the slices' runs, with a load's on top. */
export class SliceView implements View {
  readonly seq: number;
  readonly catalogVersion: number;
  readonly group: number | undefined;
  readonly version: Version;
  /** Newest first. */
  readonly memtableSets: readonly MemtableSet[];
  /** Whether a change that was planned on it may come to be validated. */
  readonly isValidated: boolean;
  /** Among the timeline's open views. */
  place: number;
  readonly #mvcc: MvccState;
  readonly #preview: ReadonlyMap<TreeId, IngestedRuns> | undefined;
  #users = 1;
  /** Where it has found trees empty that may not be so for later views. */
  #ownSkipCaches: Map<TreeId, TombstoneSkipCache> | undefined;

  /** `preview` has a load's runs that are not committed. */
  constructor(
    mvcc: MvccState,
    sequence: Sequence,
    isValidated: boolean,
    place: number,
    preview?: ReadonlyMap<TreeId, IngestedRuns>,
  ) {
    this.seq = sequence.seq;
    this.catalogVersion = sequence.catalogVersion;
    this.group = sequence.group;
    this.version = mvcc.version;
    this.memtableSets = mvcc.memtableSets;
    this.isValidated = isValidated;
    this.place = place;
    this.#mvcc = mvcc;
    this.#preview = preview;
  }

  get isBorrowed(): boolean {
    return this.group !== undefined;
  }

  share(): this {
    this.#users++;
    return this;
  }

  release(): void {
    if (--this.#users === 0) this.#mvcc.ended(this);
  }

  checkOpen(): void {
    if (this.version.isClosed || this.#users === 0) throw invalid('The store is closed.');
  }

  #ingestOver(tree: TreeId): IngestedRuns | undefined {
    const { memtableSets } = this;
    for (let i = 0; i < memtableSets.length; i++) {
      const ingest = memtableSets[i].ingests.size > 0 ? memtableSets[i].ingests.get(tree) : undefined;
      if (ingest && ingest.seq <= this.seq) return ingest;
    }
    return this.#preview?.get(tree);
  }

  /** The trees that have runs. The next three give a tree's runs, which lie beneath the overlay. */
  get storedTrees(): TreeId[] {
    const listed = this.version.layout.slices.flatMap(({ trees }) => [...trees.keys()]);
    const loaded = this.memtableSets.flatMap(({ ingests }) => [...ingests.keys()]);
    return [...new Set([...listed, ...loaded])].sort((a, b) => a - b);
  }

  stored(tree: TreeId, slice: number): StoredTree {
    return this.version.stored(tree, slice, this.#ingestOver(tree));
  }

  runsAt(tree: TreeId): RunsAt[] {
    return this.version.runsAt(tree, this.#ingestOver(tree));
  }

  stacks(tree: TreeId): Stack[] {
    return this.version.stacks(tree, this.#ingestOver(tree));
  }

  get(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    this.checkOpen();
    const { memtableSets } = this;
    for (let i = 0; i < memtableSets.length; i++) {
      const table = memtableSets[i].trees.get(tree);
      const write = table?.find(key, this.seq);
      if (write) return table?.valueAt(write);
    }
    return this.stacks(tree)[this.version.owners[bucket]].get(key);
  }

  /** Hands `use` a merge of the overlay and these stacks, which lasts no longer than the call. */
  merging<T>(tree: TreeId, range: KeyRange, reverse: boolean, stacks: readonly Stack[], use: (merge: Merge) => T): T {
    this.checkOpen();
    const merge = new Merge(this.version.kernel, range, reverse);
    try {
      for (const { trees } of this.memtableSets) {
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
    const buckets = new Set(this.memtableSets.flatMap(({ trees }) => trees.get(tree)?.bucketsOf(key, this.seq) ?? []));
    buckets.delete(bucket);
    return Array.from(buckets, (other) => ({ key, bucket: other, value: undefined }));
  }

  /** The overlay's writes to a tree, deletions included. */
  async *recentWrites(tree: TreeId, pageLength: number): AsyncGenerator<TreeEntry[]> {
    for (let range: KeyRange | undefined = ALL_KEYS; range; await yieldToEventLoop()) {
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
      const skipCache = this.#ownSkipCaches?.get(tree) ?? (this.#preview ? undefined : this.#mvcc.skipCaches.get(tree));
      const stretch = skipCache ? skipCache.firstStretch(rest, reverse, this.seq) : rest;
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
    endsAtDeadRange: boolean,
  ): Page {
    const stacks = this.stacks(tree);
    return this.merging(
      tree,
      stretch,
      reverse,
      bucket === undefined ? stacks : [stacks[this.version.owners[bucket]]],
      (merge) => {
        merge.collect();
        let last = merge.step(undefined, undefined, 1) === 'ended';
        const deadAtStart = merge.read - merge.passed;
        const room = PAGE_BYTES - merge.bytes;
        if (!last && limit > 1 && room > 0) last = merge.step(limit * MOST_READ_PER_ENTRY, room, limit - 1) === 'ended';
        const entries = leadsTo === undefined ? merge.takeLive() : merge.takeFollowed(this.#records(leadsTo));
        if (deadAtStart >= LEAST_TOMBSTONES || (endsAtDeadRange && entries.length === 0)) {
          this.#foundDeadRange(tree, rangeBefore(stretch, entries[0]?.key, reverse), deadAtStart);
        }
        this.#mvcc.entriesRead += merge.read;
        if (merge.read > merge.passed) this.#mvcc.passedDead(tree, merge.read - merge.passed);
        return { entries, last };
      },
    );
  }

  #records(tree: TreeId): Records {
    const memtables = this.memtableSets.map(({ trees }) => trees.get(tree));
    return { seq: this.seq, memtables, stacks: this.stacks(tree), owners: this.version.ownersInKernel };
  }

  #foundDeadRange(tree: TreeId, range: KeyRange, weight: number): void {
    const known = this.#preview ? undefined : this.#mvcc.skipCaches.get(tree);
    const isShared = !this.#preview && this.#mvcc.foundDeadRange(tree, range, weight, this);
    if (isShared && !this.#ownSkipCaches?.has(tree)) return;
    this.#ownSkipCaches ??= new Map();
    const skipCache = this.#ownSkipCaches.get(tree) ?? known?.at(this.seq) ?? new TombstoneSkipCache();
    this.#ownSkipCaches.set(tree, skipCache);
    skipCache.found(range, weight, this.seq);
  }

  measure(tree: TreeId): SliceStat[] | Promise<SliceStat[]> {
    return run(measureTree(this, tree));
  }
}
