import {
  MIN_TOMBSTONES,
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
import { nameDamage } from './name-damage.ts';
import type { IngestedRuns, Version } from './version.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/**
 * A page ends early after the scan has visited this many entries for each entry requested. The next page then starts
 * among the tombstones that slowed the scan, and can record their range in the tombstone skip cache.
 */
const MAX_READ_PER_ENTRY = 4;

/** A position in the order of commits. */
export interface Sequence {
  /** The sequence number of the last commit that is visible. */
  seq: number;
  catalogVersion: number;
  /** The last commit group that is visible. It is set only in an instance that follows another instance's writes. */
  group?: number;
}

/**
 * A consistent snapshot of the store, read on the calling thread. A key is looked for in the memtables, then in a
 * load's ingested runs, and then in the slices' runs.
 */
export class SliceView implements View {
  readonly seq: number;
  readonly catalogVersion: number;
  readonly group: number | undefined;
  readonly version: Version;
  /** The memtables that the view reads, newest first. */
  readonly memtableSets: readonly MemtableSet[];
  /**
   * True if a change planned on this view may be validated later. Newer writes are then kept even after their flush.
   */
  readonly isValidated: boolean;
  /** The view's index in the MVCC state's list of open views. */
  index: number;
  readonly #mvcc: MvccState;
  readonly #preview: ReadonlyMap<TreeId, IngestedRuns> | undefined;
  #users = 1;
  /** Ranges that this view has found empty, but that may not be empty for newer views. */
  #ownSkipCaches: Map<TreeId, TombstoneSkipCache> | undefined;

  /** `preview` holds a load's uncommitted runs, for the view in which the load checks its own entries. */
  constructor(
    mvcc: MvccState,
    sequence: Sequence,
    isValidated: boolean,
    index: number,
    preview?: ReadonlyMap<TreeId, IngestedRuns>,
  ) {
    this.seq = sequence.seq;
    this.catalogVersion = sequence.catalogVersion;
    this.group = sequence.group;
    this.version = mvcc.version;
    this.memtableSets = mvcc.memtableSets;
    this.isValidated = isValidated;
    this.index = index;
    this.#mvcc = mvcc;
    this.#preview = preview;
  }

  get isBorrowed(): boolean {
    return this.group !== undefined;
  }

  retain(): this {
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

  /** The ids of the trees that have runs. */
  get storedTrees(): TreeId[] {
    const listed = this.version.layout.slices.flatMap(({ trees }) => [...trees.keys()]);
    const loaded = this.memtableSets.flatMap(({ ingests }) => [...ingests.keys()]);
    return [...new Set([...listed, ...loaded])].sort((a, b) => a - b);
  }

  /** Returns a tree's runs on one slice, without the memtables. */
  stored(tree: TreeId, slice: number): StoredTree {
    return this.version.stored(tree, slice, this.#ingestOver(tree));
  }

  /** Returns true if damage has left the tree's recorded size inexact. */
  isEstimated(tree: TreeId): boolean {
    return this.version.layout.slices.some(({ trees }) => trees.get(tree)?.uncounted);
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
    try {
      return this.stacks(tree)[this.version.owners[bucket]].get(key);
    } catch (error) {
      throw nameDamage(error, this);
    }
  }

  /**
   * Calls `use` with a merge of the memtables and the given stacks, each of which is one slice's runs of the tree. The
   * merge is freed when `use` returns.
   */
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
    } catch (error) {
      throw nameDamage(error, this);
    } finally {
      merge.free();
    }
  }

  /**
   * Returns tombstones for the other buckets that this key has had. A new slice callback can move a key to another
   * bucket, and its old entry on the other slice must be deleted too.
   */
  #deletionsElsewhere(tree: TreeId, { key, bucket }: TreeEntry): TreeEntry[] {
    const buckets = new Set(this.memtableSets.flatMap(({ trees }) => trees.get(tree)?.bucketsOf(key, this.seq) ?? []));
    buckets.delete(bucket);
    return Array.from(buckets, (other) => ({ key, bucket: other, value: undefined }));
  }

  /** Yields pages of a tree's unflushed writes, including tombstones. */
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
      const stretch = skipCache ? skipCache.firstRangeToScan(rest, reverse, this.seq) : rest;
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
    { limit, reverse = false, bucket, recordTree }: ScanOptions,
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
        if (!last && limit > 1 && room > 0) last = merge.step(limit * MAX_READ_PER_ENTRY, room, limit - 1) === 'ended';
        const entries = recordTree === undefined ? merge.takeLive() : merge.takeWithRecords(this.#records(recordTree));
        if (deadAtStart >= MIN_TOMBSTONES || (endsAtDeadRange && entries.length === 0)) {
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
    skipCache.addDeadRange(range, weight, this.seq);
  }

  measure(tree: TreeId): SliceStat[] | Promise<SliceStat[]> {
    return run(measureTree(this, tree));
  }
}
