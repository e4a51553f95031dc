import type { Page, ScanOptions, SliceStat, StoredEntry, TreeId, View } from '@slicedb/core';
import { ALL_KEYS, type ByteString, isLive, type KeyRange } from '@slicedb/encoding';
import { merge } from './merge.ts';
import type { Recovered } from './recover.ts';
import { walkSortedMap } from './sorted-map.ts';
import type { Entry } from './table.ts';

const PAGE_BYTES = 8 * 2 ** 20;

type Source = () => Entry | undefined;

/**
 * The only snapshot of a format 1 store. A key is looked up first in the logged writes, then in the staged tree of a
 * committed load that has not been merged yet, and last in the tree itself.
 */
export class Format1View implements View {
  readonly catalogVersion = 0;
  readonly #store: Recovered;
  readonly #checkOpen: () => void;

  constructor(store: Recovered, checkOpen: () => void) {
    this.#store = store;
    this.#checkOpen = checkOpen;
  }

  get(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    this.#checkOpen();
    const { slices, owners, logged } = this.#store;
    const { table, stagedTrees } = slices[owners[bucket]];
    const staged = stagedTrees.get(tree);
    const newer = logged.get(tree)?.get(key) ?? (staged === undefined ? undefined : table.find(staged, key));
    return (newer ?? table.find(tree, key))?.value;
  }

  #stored(slice: number, tree: TreeId, range: KeyRange, reverse: boolean): Source {
    const { slices, owners, hasForeignEntries } = this.#store;
    const entries = slices[slice].table.walk(tree, range, reverse);
    return () => {
      let entry = entries.next().value;
      while (hasForeignEntries && entry && owners[entry.bucket] !== slice) entry = entries.next().value;
      return entry;
    };
  }

  /** Returns a source of the entries in key order, including tombstones. */
  #walk(tree: TreeId, range: KeyRange, reverse: boolean, bucket: number | undefined): Source {
    const { slices, owners, logged } = this.#store;
    const writes = logged.get(tree);
    const sources: Source[] = writes ? [walkSortedMap(writes, range, reverse)] : [];
    for (const slice of bucket === undefined ? slices.keys() : [owners[bucket]]) {
      const staged = slices[slice].stagedTrees.get(tree);
      if (staged !== undefined) sources.push(this.#stored(slice, staged, range, reverse));
      sources.push(this.#stored(slice, tree, range, reverse));
    }
    return merge(sources, reverse);
  }

  scan(tree: TreeId, range: KeyRange, { limit, reverse = false, bucket }: ScanOptions): Page {
    this.#checkOpen();
    const entries: StoredEntry[] = [];
    if (range.gte >= range.lt) return { entries, last: true };
    const next = this.#walk(tree, range, reverse, bucket);
    for (let bytes = 0; entries.length < limit && bytes < PAGE_BYTES; ) {
      const entry = next();
      if (!entry) return { entries, last: true };
      if (!isLive(entry)) continue;
      entries.push(entry);
      bytes += entry.key.length + entry.value.length;
    }
    return { entries, last: false };
  }

  /**
   * Starts from the sizes stored in the slices' LMDB files, and adjusts them for the logged writes. It counts every
   * entry instead if a load or a reslice was unfinished, or if keys have moved between slices.
   */
  measure(tree: TreeId): SliceStat[] {
    this.#checkOpen();
    const { slices, owners, hasForeignEntries, logged, treesWithMoves } = this.#store;
    const kept = slices.flatMap(({ table, stagedTrees }) =>
      hasForeignEntries || stagedTrees.has(tree) ? [] : (table.size(tree) ?? []),
    );
    const recount = kept.length < slices.length || treesWithMoves.has(tree);
    const sizes = recount ? slices.map(() => ({ records: 0, bytes: 0 })) : kept;
    const count = (sign: number, { key, bucket }: Entry, value: Buffer | undefined): void => {
      if (!value) return;
      sizes[owners[bucket]].records += sign;
      sizes[owners[bucket]].bytes += sign * (key.length + value.length);
    };
    if (recount) {
      const next = this.#walk(tree, ALL_KEYS, false, undefined);
      for (let entry = next(); entry; entry = next()) count(1, entry, entry.value);
      return sizes;
    }
    for (const entry of logged.get(tree)?.values() ?? []) {
      count(1, entry, entry.value);
      count(-1, entry, slices[owners[entry.bucket]].table.find(tree, entry.key)?.value);
    }
    return sizes;
  }

  release(): void {}
}
