import type { Mutation, Page, StoredEntry, TreeId } from '../backend.ts';
import type { ByteString, KeyRange } from '../encoding/byte-string.ts';
import { Gap } from '../read/gap.ts';
import { newSortedMap, type SortedMap, walkSortedMap } from '../sorted-map.ts';

interface TreeWrites {
  mutations: SortedMap<Mutation>;
  gap: Gap;
}

const sizeOf = (mutation: Mutation | undefined): number =>
  mutation ? mutation.key.length + (mutation.value?.length ?? 0) + 32 : 0;

/** A transaction's own writes, in key order, with a way back to any earlier state. */
export class WriteSet {
  bytes = 0;
  readonly #trees = new Map<TreeId, TreeWrites>();
  readonly #undo: { done: Mutation; before: Mutation | undefined }[] = [];

  touches(tree: TreeId): boolean {
    return (this.#trees.get(tree)?.mutations.size ?? 0) > 0;
  }

  get(tree: TreeId, key: ByteString): Mutation | undefined {
    return this.#trees.get(tree)?.mutations.get(key);
  }

  gap(tree: TreeId): Gap | undefined {
    return this.#trees.get(tree)?.gap;
  }

  set(mutation: Mutation): void {
    let writes = this.#trees.get(mutation.tree);
    if (!writes) {
      writes = { mutations: newSortedMap(), gap: new Gap() };
      this.#trees.set(mutation.tree, writes);
    }
    const before = writes.mutations.get(mutation.key);
    this.#undo.push({ done: mutation, before });
    this.bytes += sizeOf(mutation) - sizeOf(before);
    writes.mutations.set(mutation.key, mutation);
    if (mutation.value) writes.gap.filled(mutation.key);
  }

  get mark(): number {
    return this.#undo.length;
  }

  rollBack(mark: number): void {
    for (const { done, before } of this.#undo.splice(mark).reverse()) {
      const writes = this.#trees.get(done.tree);
      if (before) writes?.mutations.set(done.key, before);
      else writes?.mutations.delete(done.key);
      writes?.gap.filled(done.key);
      this.bytes -= sizeOf(done) - sizeOf(before);
    }
  }

  /** Gives up the way back, when no mark is in use. */
  forgetHistory(): void {
    this.#undo.length = 0;
  }

  /** Cheap, because the maps share their nodes until one changes. */
  clone(): WriteSet {
    const copy = new WriteSet();
    for (const [tree, { mutations }] of this.#trees)
      copy.#trees.set(tree, { mutations: mutations.clone(), gap: new Gap() });
    return copy;
  }

  list(): Mutation[] {
    const list: Mutation[] = [];
    for (const { mutations } of this.#trees.values()) mutations.forEachPair((_, mutation) => void list.push(mutation));
    return list;
  }

  /** Lays the writes in `range` over the stored entries of that range, and stops at `limit`. */
  layOver(tree: TreeId, range: KeyRange, stored: StoredEntry[], limit: number, reverse = false): Page {
    const nextOwn = walkSortedMap(this.#trees.get(tree)?.mutations ?? newSortedMap<Mutation>(), range, reverse);
    const entries: StoredEntry[] = [];
    let own = nextOwn();
    for (let i = 0; own || i < stored.length; ) {
      if (entries.length === limit) return { entries, last: false };
      if (!own || (i < stored.length && (reverse ? stored[i].key > own.key : stored[i].key < own.key))) {
        entries.push(stored[i++]);
        continue;
      }
      if (own.key === stored[i]?.key) i++;
      if (own.value) entries.push({ key: own.key, value: own.value, bucket: own.bucket });
      own = nextOwn();
    }
    return { entries, last: true };
  }
}
