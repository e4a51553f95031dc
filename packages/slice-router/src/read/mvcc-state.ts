import type { ChangedKey } from '@slicedb/core';
import {
  CATALOG_TREE,
  type Mutation,
  type ReadSet,
  SHAPES_TREE,
  TombstoneSkipCache,
  type TreeId,
  type ViewKind,
} from '@slicedb/core';
import { invalid, type KeyRange } from '@slicedb/encoding';
import { LATEST } from '@slicedb/kernels';
import { totalOf } from '@slicedb/storage';
import { ConflictHistory } from './conflict-history.ts';
import { MemtableSet } from './memtable-set.ts';
import { type Sequence, SliceView } from './slice-view.ts';
import { currentLayout, type IngestedRuns, type SliceSource, Version } from './version.ts';

/** The limit on old versions that open views may hold, since each keeps replaced run files on disk. */
const MAX_OLD_VERSIONS = 448;

/**
 * The in-memory state for multi-version concurrency control: the memtables, the current version of the run files, and
 * the open views. Reads take views from it, and commits are validated against it.
 */
export class MvccState {
  /** `head` is the newest accepted commit. `published` is the newest acknowledged one, which is what readers see. */
  head: Sequence = { seq: 0, catalogVersion: 0 };
  published: Sequence = this.head;
  /** The active memtables, followed by those being flushed, if any. The array is replaced and never modified. */
  memtableSets: readonly MemtableSet[];
  version: Version;
  readonly skipCaches = new Map<TreeId, TombstoneSkipCache>();
  /** The number of entries that scans have visited, including dead ones. */
  entriesRead = 0;
  /**
   * Called when scans have skipped as many dead entries (tombstones and overwritten entries) as the tree's runs have
   * entries, so that compacting the tree pays off.
   */
  onWastefulReads: (tree: TreeId) => void = () => {};
  readonly #slices: SliceSource;
  readonly #history: ConflictHistory;
  readonly #oldVersions = new Set<Version>();
  readonly #deadPassed = new Map<TreeId, number>();
  /** Cached views of the published state. All readers share the first, and all new transactions share the second. */
  #latest: SliceView | undefined;
  #latestValidated: SliceView | undefined;
  /**
   * The open views. Each view stores its own index in this array. A Set would be too slow, since every write opens a
   * view.
   */
  readonly #views: SliceView[] = [];
  /** The last commit that the current version's runs contain. */
  #flushedSeq = 0;

  /** `keepsHistory` keeps flushed memtables, so that changes planned in other processes can be validated. */
  constructor(slices: SliceSource, keepsHistory = false) {
    this.#slices = slices;
    this.#history = new ConflictHistory(slices.tuning.historyBytes, keepsHistory);
    slices.cache.claim(this, slices.tuning.cacheSize);
    this.version = new Version(currentLayout(slices), slices.cache.kernel);
    this.memtableSets = [new MemtableSet(this.version.kernel)];
  }

  #forgetLatest(): void {
    const [latest, validated] = [this.#latest, this.#latestValidated];
    this.#latest = undefined;
    this.#latestValidated = undefined;
    latest?.release();
    validated?.release();
  }

  /**
   * Makes new views use the current run files. During a flush, some slices have the new runs and others do not, so
   * views keep the old files until the flush ends.
   */
  renewVersion(): void {
    const old = this.version;
    if (old.isClosed || this.#slices.failed) return;
    this.#forgetLatest();
    this.version = new Version(this.memtableSets.length > 1 ? old.layout : currentLayout(this.#slices), old.kernel);
    for (const { ingests } of this.memtableSets) for (const ingest of ingests.values()) this.version.adopt(ingest);
    if (old.users === 0) old.close();
    else this.#oldVersions.add(old);
  }

  #open(sequence: Sequence, isValidated: boolean, preview?: ReadonlyMap<TreeId, IngestedRuns>): SliceView {
    const view = new SliceView(this, sequence, isValidated, this.#views.length, preview);
    this.#views.push(view);
    this.version.users++;
    for (const memtables of this.memtableSets) memtables.retain();
    return view;
  }

  view(kind: ViewKind, preview?: ReadonlyMap<TreeId, IngestedRuns>): SliceView {
    if (this.version.isClosed) throw invalid('The store is closed.');
    if (this.#oldVersions.size >= MAX_OLD_VERSIONS && (kind === 'lasting' || kind === 'transaction')) {
      throw invalid(
        `Snapshots, transactions, cursors or scans from ${MAX_OLD_VERSIONS} different flushes are open, which is the ` +
          'limit. Close those that are no longer needed.',
      );
    }
    // A load's checks read this view and are never validated, so the view must exclude commits that could still abort.
    if (preview) return this.#open(this.published, false, preview);
    if (kind === 'head') return this.#open(this.head, true);
    if (kind === 'transaction') {
      this.#latestValidated ??= this.#open(this.published, true);
      return this.#latestValidated.retain();
    }
    this.#latest ??= this.#open(this.published, false);
    return this.#latest.retain();
  }

  /** Returns a view of exactly what the runs hold. Its catalog version is unknown, so it matches no cached one. */
  flushedView(): SliceView {
    if (this.version.isClosed) throw invalid('The store is closed.');
    return this.#open({ seq: this.#flushedSeq, catalogVersion: Number.NaN }, false);
  }

  /** Called when a view's last user has released it. */
  ended(view: SliceView): void {
    const { version } = view;
    if (version.isClosed) return;
    const last = this.#views.pop();
    if (last && last !== view) this.#views[view.index] = last;
    if (last) last.index = view.index;
    for (const memtables of view.memtableSets) memtables.release();
    if (view.isValidated) this.#history.ended(view);
    if (--version.users === 0 && version !== this.version && this.#oldVersions.delete(version)) version.close();
  }

  invalidates(reads: ReadSet, since: number): boolean {
    // A change without reads, such as a load's commit, cannot conflict. It passes even if its view is too old to
    // validate.
    if (since === this.head.seq || reads.points.length + reads.ranges.length === 0) return false;
    return (
      this.memtableSets.some((memtables) => memtables.findChange(reads, since)) ||
      this.#history.invalidates(reads, since)
    );
  }

  /** Returns a key that `invalidates` has found, or undefined if the view at `since` was just too old. */
  findChange(reads: ReadSet, since: number): ChangedKey | undefined {
    for (const memtables of [...this.memtableSets, ...this.#history.memtableSets]) {
      const changed = memtables.findChange(reads, since);
      if (changed) return changed;
    }
    return undefined;
  }

  /**
   * Records in the shared skip cache that `view` found a range empty. Returns false, and records nothing, if a newer
   * commit may have written into the range.
   */
  foundDeadRange(tree: TreeId, range: KeyRange, weight: number, view: SliceView): boolean {
    // Flushed memtables can no longer be searched for newer commits, so the view must include all flushed commits.
    const isRecent =
      view.memtableSets[0] === this.memtableSets[0] &&
      view.memtableSets.every((memtables) => this.memtableSets.includes(memtables) || memtables.lastSeq <= view.seq);
    if (!isRecent || this.invalidates({ points: [], ranges: [{ tree, range, bucket: undefined }] }, view.seq))
      return false;
    const skipCache = this.skipCaches.get(tree) ?? new TombstoneSkipCache();
    this.skipCaches.set(tree, skipCache);
    return skipCache.addDeadRange(range, weight, view.seq);
  }

  passedDead(tree: TreeId, entries: number): void {
    const passed = (this.#deadPassed.get(tree) ?? 0) + entries;
    this.#deadPassed.set(tree, passed);
    if (passed < this.#slices.tuning.stepEntries) return;
    const stored = this.version.layout.slices.flatMap(({ trees }) => trees.get(tree)?.runs ?? []);
    if (passed < totalOf(stored, 'entries')) return;
    this.#deadPassed.delete(tree);
    this.onWastefulReads(tree);
  }

  /**
   * Adds a commit to the memtables under the next sequence number. Until the commit is published, only views of the
   * kind 'head' see it.
   */
  append(writes: Mutation[], ingests: readonly IngestedRuns[]): Sequence {
    const seq = this.head.seq + 1;
    const memtables = this.memtableSets[0];
    let { catalogVersion } = this.head;
    for (const mutation of writes) {
      memtables.add(mutation, seq);
      if (mutation.value && this.skipCaches.size > 0) this.skipCaches.get(mutation.tree)?.recordPut(mutation.key);
      if (mutation.tree === CATALOG_TREE || mutation.tree === SHAPES_TREE) catalogVersion = seq;
    }
    for (const ingest of ingests) {
      memtables.ingests.set(ingest.tree, { ...ingest, seq });
      memtables.bytes += ingest.keys?.bytes ?? 0;
      this.version.adopt(ingest);
      this.skipCaches.delete(ingest.tree);
    }
    memtables.lastSeq = seq;
    this.head = { seq, catalogVersion };
    return this.head;
  }

  /** A faster `append` for batches read from another instance's logs. The batches must pass `isPlainBatch`. */
  appendBatches(batches: Buffer[]): Sequence {
    const sequence = this.append([], []);
    for (const batch of batches) this.memtableSets[0].addBatch(batch, sequence.seq);
    return sequence;
  }

  /**
   * Undoes the last `append`, even one that threw part way. No view may have seen it. The arguments are what `head` and
   * the active memtables' `bytes` were before.
   */
  takeBack(before: Sequence, bytes: number): void {
    const [memtables] = this.memtableSets;
    memtables.forgetAfter(before.seq);
    memtables.bytes = bytes;
    memtables.lastSeq = Math.min(memtables.lastSeq, before.seq);
    this.head = before;
  }

  /** Forgets the statistics and skip caches of dropped trees. */
  dropped(trees: readonly TreeId[]): void {
    for (const tree of trees) for (const known of [this.skipCaches, this.#deadPassed]) known.delete(tree);
  }

  publish(sequence: Sequence): void {
    this.published = sequence;
    this.#forgetLatest();
  }

  /** Undoes every commit that is not published. Their sequence numbers are not reused. */
  rollBack(): void {
    for (const memtables of this.memtableSets) memtables.forgetAfter(this.published.seq);
    this.skipCaches.clear();
    this.head = { seq: this.head.seq + 1, catalogVersion: this.published.catalogVersion };
    this.#history.horizon = this.head.seq;
    this.publish(this.head);
  }

  /** Makes the active memtables immutable for a flush, and starts new ones. */
  seal(): void {
    this.#forgetLatest();
    this.memtableSets = [new MemtableSet(this.version.kernel), this.memtableSets[0]];
  }

  /**
   * Drops the sealed memtables once every slice has flushed them. Only the writes that open views can see, or that
   * validation needs, stay in memory.
   */
  retire(): void {
    const [active, sealed] = this.memtableSets;
    this.#slices.check();
    this.memtableSets = [active];
    this.#flushedSeq = Math.max(this.#flushedSeq, sealed.lastSeq);
    this.renewVersion();
    const seqs = this.#views.filter(({ memtableSets }) => memtableSets.includes(sealed)).map(({ seq }) => seq);
    if (this.#history.keep(sealed, this.#views)) seqs.push(LATEST);
    sealed.release();
    if (seqs.length > 0) sealed.keepOnly(seqs);
  }

  /**
   * Switches to the current runs with empty memtables. An instance that follows another instance's writes calls this
   * after it has reloaded the store.
   */
  restart(): void {
    this.seal();
    this.retire();
    this.skipCaches.clear();
    const seq = this.head.seq + 1;
    this.head = { seq, catalogVersion: seq };
  }

  close(): void {
    // If the last flush failed, only the logs refer to a load's files. Retain them, because recovery needs them.
    for (const { added } of this.memtableSets.flatMap(({ ingests }) => [...ingests.values()])) {
      for (const [slice, { runs }] of added.entries()) this.version.layout.slices[slice].files.retain(runs);
    }
    for (const view of [...this.#views]) this.ended(view);
    this.#history.clear();
    for (const memtables of this.memtableSets) memtables.release();
    this.version.close();
    this.#slices.cache.release(this);
  }
}
