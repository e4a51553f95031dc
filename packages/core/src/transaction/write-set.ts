import { ALL_KEYS, type ByteString, compareKeys, type KeyRange, rangeBeyond, type TreeEntry } from '@slicedb/encoding';
import { type Mutation, mutationOf } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import { TombstoneSkipCache } from '../read/tombstone-skip-cache.ts';
import { WriteMemtables } from './write-memtables.ts';

/** Up to this many writes, a linear search is faster than a memtable. */
const FEW_WRITES = 16;
const WRITE_OVERHEAD = 32;
/** Overwritten versions are discarded once their size exceeds that of the current versions by this many bytes. */
const TOLERATED_WASTE = 8 * 2 ** 20;
const PAGE_WRITES = 2048;

const sizeOf = ({ key, value }: Pick<TreeEntry, 'key' | 'value'>): number =>
  key.length + (value?.length ?? 0) + WRITE_OVERHEAD;

/** A state of a write set that it can be rolled back to. */
export interface Mark {
  seq: number;
  bytes: number;
}

/** The state that a write set shares with its frozen copies. */
class SharedState {
  /** The number of writes in the original write set. */
  seq = 0;
  memtables: WriteMemtables | undefined;
  frozen: Set<WriteSet> | undefined;
  skipCaches: Map<TreeId, TombstoneSkipCache> | undefined;
}

/** A transaction's own writes. It keeps overwritten versions, so that it can roll back to any earlier state. */
export class WriteSet {
  bytes = 0;
  /** The number of writes that are visible in this set. For a frozen copy it stays fixed. */
  seq = 0;
  /** All writes in order, until there are more than FEW_WRITES. Then they move to memtables, and this is undefined. */
  #few: Mutation[] | undefined = [];
  #shared = new SharedState();
  /** The bytes of the versions that have been overwritten since the last `forgetHistory`. */
  #waste = 0;

  get #memtables(): WriteMemtables {
    this.#shared.memtables ??= new WriteMemtables();
    return this.#shared.memtables;
  }

  get trees(): TreeId[] {
    return [...(this.#few ? new Set(this.#few.map(({ tree }) => tree)) : this.#memtables.tables.keys())];
  }

  /** Returns true if the tree has been written to. The result may stay true after those writes are rolled back. */
  touches(tree: TreeId): boolean {
    const few = this.#few;
    if (!few) return this.#memtables.tables.has(tree);
    for (let i = 0; i < few.length; i++) if (few[i].tree === tree) return true;
    return false;
  }

  get(tree: TreeId, key: ByteString): Pick<TreeEntry, 'value'> | undefined {
    const few = this.#few;
    if (few) {
      for (let i = few.length - 1; i >= 0; i--) if (few[i].tree === tree && few[i].key === key) return few[i];
      return undefined;
    }
    const table = this.#memtables.tables.get(tree);
    const write = table?.find(key, this.seq);
    return write ? { value: table?.valueAt(write) } : undefined;
  }

  /** Returns true if the key was written after the first `seq` writes. */
  isWrittenAfter(tree: TreeId, key: ByteString, seq: number): boolean {
    if (this.#few) return this.#few.slice(seq).some((write) => write.tree === tree && write.key === key);
    return this.#memtables.tables.get(tree)?.keyChanged(key, seq) === true;
  }

  set(mutation: Mutation): void {
    const { tree, key, value } = mutation;
    const before = this.get(tree, key);
    const replaced = before ? sizeOf({ key, value: before.value }) : 0;
    this.bytes += sizeOf(mutation) - replaced;
    this.#waste += replaced;
    this.#shared.seq = ++this.seq;
    if (value) this.#shared.skipCaches?.get(tree)?.recordPut(key);
    if (!this.#few) this.#memtables.add(tree, mutation, this.seq);
    else if (this.#few.push(mutation) > FEW_WRITES) {
      for (const [i, write] of this.#few.entries()) this.#memtables.add(write.tree, write, i + 1);
      this.#few = undefined;
    }
  }

  /** Returns the ranges of a tree that are known to be empty once these writes are applied. */
  skipCacheOf(tree: TreeId): TombstoneSkipCache | undefined {
    return this.#shared.skipCaches?.get(tree);
  }

  foundDeadRange(tree: TreeId, range: KeyRange, weight: number): void {
    const shared = this.#shared;
    if (this.seq !== shared.seq) return;
    shared.skipCaches ??= new Map();
    const skipCache = shared.skipCaches.get(tree) ?? new TombstoneSkipCache();
    shared.skipCaches.set(tree, skipCache);
    skipCache.addDeadRange(range, weight, this.seq);
  }

  /** Call this if the view beneath the writes has changed in a range that a scan may have passed. */
  forgetDeadRanges(): void {
    this.#shared.skipCaches = undefined;
  }

  rollBack({ seq, bytes }: Mark): void {
    if (seq === this.seq) return;
    this.seq = seq;
    this.bytes = bytes;
    this.#shared.seq = seq;
    this.forgetDeadRanges();
    if (this.#few) this.#few.length = seq;
    else for (const table of this.#memtables.tables.values()) table.forgetAfter(seq);
  }

  /** Discards overwritten versions if they take much space. No earlier `Mark` may be rolled back to afterwards. */
  forgetHistory(): void {
    if (this.#few || this.#waste < this.bytes + TOLERATED_WASTE) return;
    const seqs = [...(this.#shared.frozen ?? []), this].map(({ seq }) => seq);
    for (const table of this.#memtables.tables.values()) table.keepOnly(seqs);
    this.#waste = 0;
  }

  /**
   * Returns a copy that does not see later writes. While it is in use, the original must not roll back beyond this
   * point.
   */
  frozen(): WriteSet {
    const copy = new WriteSet();
    copy.seq = this.seq;
    copy.#few = this.#few?.slice();
    copy.#waste = this.#waste;
    copy.#shared = this.#shared;
    this.#shared.frozen ??= new Set();
    this.#shared.frozen.add(copy);
    return copy;
  }

  /** Releases a frozen copy. */
  thaw(): void {
    this.#shared.frozen?.delete(this);
  }

  /**
   * Returns up to `limit` writes from the start of a range, including deletions. `last` is true if there are no more.
   */
  read(tree: TreeId, range: KeyRange, reverse: boolean, limit: number): { entries: TreeEntry[]; last: boolean } {
    if (!this.#few) return this.#memtables.read(tree, range, reverse, limit, this.seq);
    const entries = this.list().filter(
      (write) => write.tree === tree && write.key >= range.gte && write.key < range.lt,
    );
    return { entries: entries.sort((a, b) => compareKeys(a.key, b.key) * (reverse ? -1 : 1)), last: true };
  }

  /** Yields a tree's writes in key order, one page at a time. */
  *pages(tree: TreeId): Generator<TreeEntry[]> {
    for (let range = ALL_KEYS; ; ) {
      const { entries, last } = this.read(tree, range, false, PAGE_WRITES);
      yield entries;
      if (last) return;
      range = rangeBeyond(range, entries[entries.length - 1].key);
    }
  }

  /** Returns the last write to each key, in all trees or in those that `isWanted` accepts. */
  list(isWanted?: (tree: TreeId) => boolean): Mutation[] {
    const few = this.#few;
    if (few && this.#waste === 0 && !isWanted) return few.slice();
    if (few)
      return few.filter((write) => isWanted?.(write.tree) !== false && this.get(write.tree, write.key) === write);
    const list: Mutation[] = [];
    for (const tree of this.trees.filter((tree) => isWanted?.(tree) !== false)) {
      for (const page of this.pages(tree))
        for (const { key, bucket, value } of page) list.push(mutationOf(tree, key, bucket, value));
    }
    return list;
  }

  /** Frees the memory. Neither this set nor its frozen copies may be read afterwards. */
  free(): void {
    this.#shared.memtables?.free();
  }
}
