import type { MaybePromise, Page, ScanOptions, SliceStat, StoredEntry, TreeId, View } from '@slicedb/core';
import { type ByteString, type KeyRange, rangeBeyond } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Head } from '../schema/head.ts';
import { Memory } from './memory.ts';
import { Moments } from './moments.ts';
import { mergePages, type RawEntry } from './pages.ts';
import { ServerReader } from './server-reader.ts';

/** By live tree, the tree that a load has staged over it. */
export type Layers = ReadonlyMap<TreeId, TreeId>;

const NO_LAYERS: Layers = new Map();
/** Any view meets the same few parents again and again. A batch of writes reads everything twice. */
const REMEMBERED_BYTES = { any: 2 ** 16, forBatch: 16 * 2 ** 20 };

const isStored = (entry: RawEntry): entry is StoredEntry => entry.value !== undefined;

/** Where the views of one opening come from. */
export class Views {
  readonly cluster: Cluster;
  readonly moments: Moments;
  readonly readers: ServerReader[];

  constructor(cluster: Cluster) {
    this.cluster = cluster;
    this.moments = new Moments(cluster);
    this.readers = cluster.populated.map((server) => new ServerReader(cluster, server));
  }

  async take(layers = NO_LAYERS): Promise<VersionView> {
    return new VersionView(this, await this.moments.take(), layers, 'read');
  }

  /** A write that follows another saves a round trip, since its commit finds out if the view was out of date. */
  async takeToPlan(): Promise<VersionView> {
    const heard = this.moments.takeHeard();
    return new VersionView(this, heard ?? (await this.moments.take()), NO_LAYERS, heard ? 'guess' : 'plan');
  }
}

/** The store after one round. It is only a number, and holds no connection or transaction. */
export class VersionView implements View {
  readonly head: Head;
  /** A `guess` is for planning too, and may lack commits from before it was taken. */
  readonly purpose: 'read' | 'plan' | 'guess';
  readonly #views: Views;
  readonly #layers: Layers;
  readonly #memory: Memory;
  #released = false;

  constructor(views: Views, head: Head, layers: Layers, purpose: VersionView['purpose']) {
    this.#memory = new Memory(purpose === 'read' ? REMEMBERED_BYTES.any : REMEMBERED_BYTES.forBatch);
    this.purpose = purpose;
    this.#views = views;
    this.head = head;
    this.#layers = layers;
  }

  get catalogVersion(): number {
    return this.head.catalog;
  }

  #readerOf(bucket: number): ServerReader {
    return this.#views.readers[this.#views.cluster.positionOf(bucket)];
  }

  /** The tree's layer, if it has one, and then the tree. */
  #stack(tree: TreeId): TreeId[] {
    const layer = this.#layers.get(tree);
    return layer === undefined ? [tree] : [layer, tree];
  }

  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    const name = `${tree} ${bucket} ${key}`;
    if (this.#memory.knows(name)) return this.#memory.value(name);
    return this.#fetch(tree, key, bucket).then((value) => {
      this.#memory.keepValue(name, value);
      return value;
    });
  }

  async #fetch(tree: TreeId, key: ByteString, bucket: number): Promise<Buffer | undefined> {
    for (const source of this.#stack(tree)) {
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
      this.#memory.page(name, options.limit) ??
      this.#fetchPage(tree, range, options).then((page) => {
        this.#memory.keepPage(name, page);
        return page;
      })
    );
  }

  async #fetchPage(tree: TreeId, range: KeyRange, { limit, reverse = false, bucket }: ScanOptions): Promise<Page> {
    const { head } = this;
    const readers = bucket === undefined ? this.#views.readers : [this.#readerOf(bucket)];
    for (let rest = range; ; ) {
      const pages = this.#stack(tree).flatMap((source) =>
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
    if (!this.#released) this.#views.moments.release(this.head);
    this.#released = true;
  }
}
