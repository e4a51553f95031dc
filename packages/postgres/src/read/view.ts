import type { MaybePromise, Page, ScanOptions, SliceStat, StoredEntry, TreeId, View } from '@slicedb/core';
import { type ByteString, type KeyRange, rangeBeyond } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Head } from '../schema/head.ts';
import { ReadCache } from './cache.ts';
import { mergePages, type RawEntry } from './pages.ts';
import { ServerReader } from './server-reader.ts';
import { Snapshots } from './snapshots.ts';

/** Maps a live tree to its staged tree: a hidden tree of a load's rows, which the load's commit merges into it. */
export type StagedTrees = ReadonlyMap<TreeId, TreeId>;

const NO_STAGED_TREES: StagedTrees = new Map();
/**
 * The cache size of a view. Every view benefits from a small cache, because foreign key checks read the same few
 * parents repeatedly. A view for planning gets a large one, because a batch of autocommit writes is planned twice: once
 * concurrently to fill the cache, and then in order.
 */
const CACHE_BYTES = { forReading: 2 ** 16, forPlanning: 16 * 2 ** 20 };

const isStored = (entry: RawEntry): entry is StoredEntry => entry.value !== undefined;

/** Creates the views of one instance. */
export class Views {
  readonly cluster: Cluster;
  readonly snapshots: Snapshots;
  readonly readers: ServerReader[];

  constructor(cluster: Cluster) {
    this.cluster = cluster;
    this.snapshots = new Snapshots(cluster);
    this.readers = cluster.populated.map((server) => new ServerReader(cluster, server));
  }

  async take(stagedTrees = NO_STAGED_TREES): Promise<SnapshotView> {
    return new SnapshotView(this, await this.snapshots.take(), stagedTrees, 'read');
  }

  /**
   * Returns a view for planning a write. Just after a commit, it reuses the snapshot that the commit returned, which
   * saves a round trip. If the write then reads stale data, its own commit detects the conflict.
   */
  async takeToPlan(): Promise<SnapshotView> {
    const recent = this.snapshots.takeRecent();
    return new SnapshotView(
      this,
      recent ?? (await this.snapshots.take()),
      NO_STAGED_TREES,
      recent ? 'speculative' : 'plan',
    );
  }
}

/** A snapshot of the store after one commit group. It reads rows by version, and holds no connection or transaction. */
export class SnapshotView implements View {
  readonly head: Head;
  /** A `speculative` view is a `plan` view that reuses an earlier snapshot, so it may lack the latest commits. */
  readonly purpose: 'read' | 'plan' | 'speculative';
  readonly #views: Views;
  readonly #stagedTrees: StagedTrees;
  readonly #cache: ReadCache;
  #released = false;

  constructor(views: Views, head: Head, stagedTrees: StagedTrees, purpose: SnapshotView['purpose']) {
    this.#cache = new ReadCache(purpose === 'read' ? CACHE_BYTES.forReading : CACHE_BYTES.forPlanning);
    this.purpose = purpose;
    this.#views = views;
    this.head = head;
    this.#stagedTrees = stagedTrees;
  }

  get catalogVersion(): number {
    return this.head.catalog;
  }

  #readerOf(bucket: number): ServerReader {
    return this.#views.readers[this.#views.cluster.positionOf(bucket)];
  }

  /** Returns the trees to read, newest first: the staged tree if there is one, and then the live tree. */
  #treesToRead(tree: TreeId): TreeId[] {
    const staged = this.#stagedTrees.get(tree);
    return staged === undefined ? [tree] : [staged, tree];
  }

  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    const name = `${tree} ${bucket} ${key}`;
    if (this.#cache.has(name)) return this.#cache.value(name);
    return this.#fetch(tree, key, bucket).then((value) => {
      this.#cache.keepValue(name, value);
      return value;
    });
  }

  async #fetch(tree: TreeId, key: ByteString, bucket: number): Promise<Buffer | undefined> {
    for (const source of this.#treesToRead(tree)) {
      const value = await this.#readerOf(bucket).get({ tree: source, head: this.head }, key);
      if (value !== undefined) return value ?? undefined;
    }
    return undefined;
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    if (this.purpose === 'read' && options.limit > 1) return this.#fetchPage(tree, range, options);
    const { gte, lt } = range;
    const name = `${tree} ${options.bucket} ${Boolean(options.reverse)} ${gte.length} ${gte}${lt}`;
    return (
      this.#cache.page(name, options.limit) ??
      this.#fetchPage(tree, range, options).then((page) => {
        this.#cache.keepPage(name, page);
        return page;
      })
    );
  }

  async #fetchPage(tree: TreeId, range: KeyRange, { limit, reverse = false, bucket }: ScanOptions): Promise<Page> {
    const { head } = this;
    const readers = bucket === undefined ? this.#views.readers : [this.#readerOf(bucket)];
    for (let rest = range; ; ) {
      const pages = this.#treesToRead(tree).flatMap((source) =>
        readers.map((reader) => reader.scan({ tree: source, head }, rest, limit, reverse)),
      );
      const { entries, last } = mergePages(await Promise.all(pages), limit, reverse);
      const stored = entries.filter(isStored);
      if (last || stored.length > 0) return { entries: stored, last };
      rest = rangeBeyond(rest, entries[entries.length - 1].key, reverse);
    }
  }

  async measure(tree: TreeId): Promise<SliceStat[]> {
    const { cluster, readers } = this.#views;
    const stats = Array.from({ length: cluster.sliceCount }, () => ({ records: 0, bytes: 0 }));
    const found = await Promise.all(readers.map((reader) => reader.measure({ tree, head: this.head })));
    for (const { slice, ...stat } of found.flat()) stats[slice] = stat;
    return stats;
  }

  release(): void {
    if (!this.#released) this.#views.snapshots.release(this.head);
    this.#released = true;
  }
}
