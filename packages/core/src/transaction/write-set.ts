import type { ByteString, KeyRange } from '@slicedb/encoding';
import type { Mutation, Page, StoredEntry, TreeId } from '../backend.ts';
import { Gap } from '../read/gap.ts';
import { newSortedMap, type SortedMap, walkSortedMap } from '../sorted-map.ts';

interface TreeWrites {
  mutations: SortedMap<Mutation>;
  gap: Gap;
}

const sizeOf = (mutation: Mutation | undefined): number =>
  mutation ? mutation.key.length + (mutation.value?.length ?? 0) + 32 : 0;

/** Up to this many writes are quicker to look through than to sort. */
const FEW_WRITES = 12;

/** A transaction's own writes, with a way back to any earlier state. */
export class WriteSet {
  bytes = 0;
  /** In the order in which they were made. Until `#trees` is there, it has them all, and no key twice. */
  readonly #undo: { done: Mutation; before: Mutation | undefined }[] = [];
  /** The writes in key order. A single put seldom needs them so. */
  #trees: Map<TreeId, TreeWrites> | undefined;

  #sorted(tree: TreeId): TreeWrites {
    if (!this.#trees) {
      this.#trees = new Map();
      for (const { done } of this.#undo) this.#sorted(done.tree).mutations.set(done.key, done);
    }
    let writes = this.#trees.get(tree);
    if (!writes) {
      writes = { mutations: newSortedMap(), gap: new Gap() };
      this.#trees.set(tree, writes);
    }
    return writes;
  }

  touches(tree: TreeId): boolean {
    if (!this.#trees) return this.#undo.some(({ done }) => done.tree === tree);
    return (this.#trees.get(tree)?.mutations.size ?? 0) > 0;
  }

  get(tree: TreeId, key: ByteString): Mutation | undefined {
    if (this.#trees) return this.#trees.get(tree)?.mutations.get(key);
    for (let i = this.#undo.length - 1; i >= 0; i--) {
      const { done } = this.#undo[i];
      if (done.tree === tree && done.key === key) return done;
    }
    return undefined;
  }

  gap(tree: TreeId): Gap {
    return this.#sorted(tree).gap;
  }

  set(mutation: Mutation): void {
    const before = this.get(mutation.tree, mutation.key);
    this.#undo.push({ done: mutation, before });
    this.bytes += sizeOf(mutation) - sizeOf(before);
    if (!this.#trees && !before && this.#undo.length <= FEW_WRITES) return;
    const { mutations, gap } = this.#sorted(mutation.tree);
    mutations.set(mutation.key, mutation);
    if (mutation.value) gap.filled(mutation.key);
  }

  get mark(): number {
    return this.#undo.length;
  }

  rollBack(mark: number): void {
    for (const { done, before } of this.#undo.splice(mark).reverse()) {
      const writes = this.#trees?.get(done.tree);
      if (before) writes?.mutations.set(done.key, before);
      else writes?.mutations.delete(done.key);
      writes?.gap.filled(done.key);
      this.bytes -= sizeOf(done) - sizeOf(before);
    }
  }

  /** Gives up the way back, when no mark is in use. */
  forgetHistory(): void {
    if (this.#trees) this.#undo.length = 0;
  }

  /** Cheap, because the maps share their nodes until one changes. */
  clone(): WriteSet {
    const copy = new WriteSet();
    if (!this.#trees) copy.#undo.push(...this.#undo);
    else
      copy.#trees = new Map(
        [...this.#trees].map(([tree, { mutations }]) => [tree, { mutations: mutations.clone(), gap: new Gap() }]),
      );
    return copy;
  }

  list(): Mutation[] {
    if (!this.#trees) return this.#undo.map(({ done }) => done);
    const list: Mutation[] = [];
    for (const { mutations } of this.#trees.values()) mutations.forEachPair((_, mutation) => void list.push(mutation));
    return list;
  }

  /** Lays the writes in `range` over the stored entries of that range, and stops at `limit`. */
  layOver(tree: TreeId, range: KeyRange, stored: StoredEntry[], limit: number, reverse = false): Page {
    const nextOwn = walkSortedMap(this.#sorted(tree).mutations, range, reverse);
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
