import {
  type ByteString,
  type KeyRange,
  type Mutation,
  newSortedMap,
  type ReadSet,
  type SortedMap,
  type TreeId,
  walkSortedMap,
} from '@slicedb/core';
import type { Layer, TreeEntry } from '@slicedb/worker';

/** One write to a key. `seq` is its commit's place in the order. */
interface Version extends TreeEntry {
  seq: number;
  older: Version | undefined;
}

interface Slot {
  key: ByteString;
  newest: Version | undefined;
}

export interface ShownLayer extends Layer {
  /** After a crash in the middle of a checkpoint, the slices that have not merged it yet. Otherwise all. */
  slices?: number[];
}

/** Roughly what a write costs in memory, beside its key and value. */
const OVERHEAD = 120;
/** Up to this many newer writes are quicker to look through than a range of the sorted ones. */
const FEW_WRITES = 256;

function visibleAt(slot: Slot | undefined, seq: number): Version | undefined {
  let version = slot?.newest;
  while (version && version.seq > seq) version = version.older;
  return version;
}

/** One tree's recent writes. They are sorted only when someone scans them, which a stream of puts never does. */
export class TreeOverlay {
  readonly #slots = new Map<ByteString, Slot>();
  readonly #sorted: SortedMap<Slot> = newSortedMap();
  readonly #unsorted: Slot[] = [];
  /** In commit order. */
  readonly #history: Version[] = [];

  add({ key, bucket, value }: Mutation, seq: number): void {
    let slot = this.#slots.get(key);
    if (!slot) {
      slot = { key, newest: undefined };
      this.#slots.set(key, slot);
      this.#unsorted.push(slot);
    }
    slot.newest = { key, bucket, value, seq, older: slot.newest };
    this.#history.push(slot.newest);
  }

  get(key: ByteString, seq: number): TreeEntry | undefined {
    return visibleAt(this.#slots.get(key), seq);
  }

  #slotsIn(range: KeyRange, reverse?: boolean): () => Slot | undefined {
    for (const slot of this.#unsorted) this.#sorted.set(slot.key, slot);
    this.#unsorted.length = 0;
    return walkSortedMap(this.#sorted, range, reverse);
  }

  /** Gives the entries that a view at `seq` has, deletions included, and then undefined. */
  walk(range: KeyRange, seq: number, reverse?: boolean): () => TreeEntry | undefined {
    const nextSlot = this.#slotsIn(range, reverse);
    return () => {
      for (let slot = nextSlot(); slot; slot = nextSlot()) {
        const version = visibleAt(slot, seq);
        if (version) return version;
      }
      return undefined;
    };
  }

  keyChanged(key: ByteString, since: number): boolean {
    return (this.#slots.get(key)?.newest?.seq ?? 0) > since;
  }

  rangeChanged(range: KeyRange, since: number): boolean {
    const history = this.#history;
    if (history.length <= FEW_WRITES || history[history.length - FEW_WRITES].seq <= since) {
      for (let i = history.length - 1; i >= 0 && history[i].seq > since; i--) {
        if (history[i].key >= range.gte && history[i].key < range.lt) return true;
      }
      return false;
    }
    const nextSlot = this.#slotsIn(range);
    for (let slot = nextSlot(); slot; slot = nextSlot()) if ((slot.newest?.seq ?? 0) > since) return true;
    return false;
  }

  forgetAfter(seq: number): void {
    const history = this.#history;
    for (; history.length > 0 && history[history.length - 1].seq > seq; history.length--) {
      const { key, older } = history[history.length - 1];
      const slot = this.#slots.get(key);
      if (slot) slot.newest = older;
    }
  }
}

/** The commits between two checkpoints, in memory. */
export class Generation {
  bytes = 0;
  lastSeq = 0;
  readonly trees = new Map<TreeId, TreeOverlay>();
  /** By live tree, the staged tree of a load that lies over it. */
  readonly layers = new Map<TreeId, ShownLayer & { seq: number }>();
  /** Trees whose files can go once this generation is checkpointed. */
  drops: { tree: TreeId; seq: number }[] = [];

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
    this.drops = this.drops.filter((drop) => drop.seq <= seq);
  }
}
