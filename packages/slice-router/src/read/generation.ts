import { type Mutation, newSortedMap, type ReadSet, type SortedMap, type TreeId, walkSortedMap } from '@slicedb/core';
import type { ByteString, KeyRange, TreeEntry } from '@slicedb/encoding';
import type { Layer } from './base.ts';

/** One write to a key. `seq` is its commit's place in the order. */
interface Version extends TreeEntry {
  seq: number;
  older: Version | undefined;
  /** The newest of the older ones that went to another bucket, before the slice callback changed. */
  elsewhere: Version | undefined;
}

/** Roughly what a write costs in memory, beside its key and value. */
const OVERHEAD = 120;
/** Up to this many newer writes are quicker to look through than a range of the sorted ones. */
const FEW_WRITES = 256;

function visibleAt(newest: Version | undefined, seq: number): Version | undefined {
  let version = newest;
  while (version && version.seq > seq) version = version.older;
  return version;
}

/** One tree's recent writes. They are indexed only when someone reads them, as a stream of puts never does an index. */
export class TreeOverlay {
  /** In commit order. */
  readonly #history: Version[] = [];
  /** The newest version of each key, among the first `#mappedCount` and the first `#sortedCount` of the history. */
  readonly #mapped = new Map<ByteString, Version>();
  readonly #sorted: SortedMap<Version> = newSortedMap();
  #mappedCount = 0;
  #sortedCount = 0;

  add({ key, bucket, value }: Mutation, seq: number): void {
    this.#history.push({ key, bucket, value, seq, older: undefined, elsewhere: undefined });
  }

  #newest(): Map<ByteString, Version> {
    for (const history = this.#history; this.#mappedCount < history.length; this.#mappedCount++) {
      const version = history[this.#mappedCount];
      const older = this.#mapped.get(version.key);
      version.older = older;
      version.elsewhere = older?.bucket === version.bucket ? older.elsewhere : older;
      this.#mapped.set(version.key, version);
    }
    return this.#mapped;
  }

  #newestIn(range: KeyRange, reverse?: boolean): () => Version | undefined {
    this.#newest();
    for (const history = this.#history; this.#sortedCount < history.length; this.#sortedCount++) {
      this.#sorted.set(history[this.#sortedCount].key, history[this.#sortedCount]);
    }
    return walkSortedMap(this.#sorted, range, reverse);
  }

  get(key: ByteString, seq: number): TreeEntry | undefined {
    return visibleAt(this.#newest().get(key), seq);
  }

  /** Adds the buckets in which the key has been written. */
  addBuckets(key: ByteString, seq: number, buckets: number[]): void {
    for (let version = visibleAt(this.#newest().get(key), seq); version; version = version.elsewhere) {
      if (!buckets.includes(version.bucket)) buckets.push(version.bucket);
    }
  }

  /** Gives the entries that a view at `seq` has, deletions included, and then undefined. */
  walk(range: KeyRange, seq: number, reverse?: boolean): () => TreeEntry | undefined {
    const next = this.#newestIn(range, reverse);
    return () => {
      for (let newest = next(); newest; newest = next()) {
        const version = visibleAt(newest, seq);
        if (version) return version;
      }
      return undefined;
    };
  }

  keyChanged(key: ByteString, since: number): boolean {
    return (this.#newest().get(key)?.seq ?? 0) > since;
  }

  rangeChanged(range: KeyRange, since: number): boolean {
    const history = this.#history;
    if (history.length <= FEW_WRITES || history[history.length - FEW_WRITES].seq <= since) {
      for (let i = history.length - 1; i >= 0 && history[i].seq > since; i--) {
        if (history[i].key >= range.gte && history[i].key < range.lt) return true;
      }
      return false;
    }
    const next = this.#newestIn(range);
    for (let newest = next(); newest; newest = next()) if (newest.seq > since) return true;
    return false;
  }

  forgetAfter(seq: number): void {
    const history = this.#history;
    const mapped = this.#newest();
    for (; history.length > 0 && history[history.length - 1].seq > seq; history.length--) {
      const { key, older } = history[history.length - 1];
      for (const map of [mapped, this.#sorted]) {
        if (older) map.set(key, older);
        else map.delete(key);
      }
    }
    this.#mappedCount = history.length;
    this.#sortedCount = Math.min(this.#sortedCount, history.length);
  }
}

/** The commits between two checkpoints, in memory. */
export class Generation {
  bytes = 0;
  lastSeq = 0;
  /** Whether it drops or loads a tree. Only a checkpoint lets the files go, or be merged. */
  changesTrees = false;
  readonly trees = new Map<TreeId, TreeOverlay>();
  /** By tree, the runs that a load has laid over it. A load begins with a checkpoint, so there is one at most. */
  readonly layers = new Map<TreeId, Layer & { seq: number }>();

  add(mutation: Mutation, seq: number): void {
    let overlay = this.trees.get(mutation.tree);
    if (!overlay) {
      overlay = new TreeOverlay();
      this.trees.set(mutation.tree, overlay);
    }
    overlay.add(mutation, seq);
    this.bytes += mutation.key.length + (mutation.value?.length ?? 0) + OVERHEAD;
  }

  /** Whether a commit after `since` wrote anything that was read. */
  invalidates({ points, ranges }: ReadSet, since: number): boolean {
    if (this.lastSeq <= since) return false;
    const loaded = (tree: TreeId): boolean => (this.layers.get(tree)?.seq ?? 0) > since;
    return (
      points.some(({ tree, key }) => loaded(tree) || this.trees.get(tree)?.keyChanged(key, since)) ||
      ranges.some(({ tree, range }) => loaded(tree) || this.trees.get(tree)?.rangeChanged(range, since))
    );
  }

  forgetAfter(seq: number): void {
    for (const overlay of this.trees.values()) overlay.forgetAfter(seq);
    for (const [tree, layer] of this.layers) if (layer.seq > seq) this.layers.delete(tree);
  }
}
