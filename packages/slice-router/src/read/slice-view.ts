import type { Page, ScanOptions, SliceStat, StoredEntry, TreeId, View } from '@slicedb/core';
import { ALL_KEYS, type ByteString, invalid, type KeyRange } from '@slicedb/encoding';
import type { EntryIterator, TreeEntry } from '@slicedb/worker';
import type { Base } from './base.ts';
import type { Generation } from './generation.ts';
import { merge, type Source } from './merge.ts';
import type { Timeline } from './timeline.ts';

const PAGE_BYTES = 8 * 2 ** 20;
/** A scan that passes this many deletions before its first entry leaves a note for the next. */
const LONG_GAP = 16;

const isLive = (entry: TreeEntry): entry is TreeEntry & StoredEntry => entry.value !== undefined;

export interface Moment {
  /** The last commit that it shows. */
  seq: number;
  catalogVersion: number;
}

/** Reads on the calling thread: the overlay first, then a load's staged tree, and then the slices' tables. */
export class SliceView implements View {
  readonly seq: number;
  readonly catalogVersion: number;
  readonly base: Base;
  readonly #timeline: Timeline;
  /** Newest first. */
  readonly #generations: readonly Generation[];
  readonly #preview: ReadonlyMap<TreeId, TreeId> | undefined;

  /** `preview` has, by live tree, staged trees that are not committed. */
  constructor(timeline: Timeline, moment: Moment, preview?: ReadonlyMap<TreeId, TreeId>) {
    this.seq = moment.seq;
    this.catalogVersion = moment.catalogVersion;
    this.base = timeline.base;
    this.#timeline = timeline;
    this.#generations = timeline.generations;
    this.#preview = preview;
  }

  #stagedOver(tree: TreeId, slice: number): TreeId | undefined {
    for (const { layers } of this.#generations) {
      const layer = layers.size > 0 ? layers.get(tree) : undefined;
      if (layer && layer.seq <= this.seq && (layer.slices?.includes(slice) ?? true)) return layer.staged;
    }
    return this.#preview?.get(tree);
  }

  #checkOpen(): void {
    if (this.base.readers.length === 0) throw invalid('The store is closed.');
  }

  get(tree: TreeId, key: ByteString, bucket: number): Buffer | undefined {
    this.#checkOpen();
    for (const generation of this.#generations) {
      const entry = generation.trees.get(tree)?.get(key, this.seq);
      if (entry) return entry.value;
    }
    const slice = this.base.owners[bucket];
    const reader = this.base.readers[slice];
    const staged = this.#stagedOver(tree, slice);
    const loaded = staged === undefined ? undefined : reader.find(staged, key);
    return loaded ? loaded.value : reader.get(tree, key);
  }

  #overlaySources(tree: TreeId, range: KeyRange, reverse: boolean): Source[] {
    const sources: Source[] = [];
    for (const generation of this.#generations) {
      const overlay = generation.trees.get(tree);
      if (overlay) sources.push(overlay.walk(range, this.seq, reverse));
    }
    return sources;
  }

  /** Hands `consume` the entries in order, deletions among them. Its cursors last no longer than the call. */
  #walk<T>(
    tree: TreeId,
    range: KeyRange,
    reverse: boolean,
    bucket: number | undefined,
    consume: (next: Source) => T,
  ): T {
    const { readers, owners, hasStrays } = this.base;
    const sources = this.#overlaySources(tree, range, reverse);
    const [first, last] = bucket === undefined ? [0, readers.length - 1] : [owners[bucket], owners[bucket]];
    const opened: EntryIterator[] = [];
    try {
      for (let slice = first; slice <= last; slice++) {
        const staged = this.#stagedOver(tree, slice);
        for (const stored of staged === undefined ? [tree] : [staged, tree]) {
          const entries = readers[slice].iterate(stored, range, reverse);
          opened.push(entries);
          sources.push(hasStrays ? ownedOnly(entries, owners, slice) : () => entries.next());
        }
      }
      return consume(merge(sources, reverse));
    } finally {
      for (const entries of opened) entries.close();
    }
  }

  scan(tree: TreeId, range: KeyRange, { limit, reverse = false, bucket }: ScanOptions): Page {
    this.#checkOpen();
    const fromStart = !reverse && bucket === undefined && !this.#preview;
    const rest = fromStart ? this.#timeline.gaps.skip(tree, range, this.seq) : range;
    if (rest.gte >= rest.lt) return { entries: [], last: true };

    let deletions = 0;
    const page = this.#walk(tree, rest, reverse, bucket, (next): Page => {
      const entries: StoredEntry[] = [];
      for (let bytes = 0; entries.length < limit && bytes < PAGE_BYTES; ) {
        const entry = next();
        if (!entry) return { entries, last: true };
        if (isLive(entry)) {
          entries.push(entry);
          bytes += entry.key.length + entry.value.length;
        } else if (entries.length === 0) {
          deletions++;
        }
      }
      return { entries, last: false };
    });
    if (fromStart && deletions >= LONG_GAP && this.seq === this.#timeline.head.seq) {
      this.#timeline.gaps.found(tree, { gte: range.gte, lt: page.entries[0]?.key ?? range.lt }, this.seq);
    }
    return page;
  }

  /** The slices keep each tree's size, so only the overlay needs counting, unless a load or a reslice is settling. */
  measure(tree: TreeId): SliceStat[] {
    this.#checkOpen();
    const { readers, owners, hasStrays } = this.base;
    const recount = hasStrays || readers.some((_, slice) => this.#stagedOver(tree, slice) !== undefined);
    const sizes = readers.map((reader) => (recount ? { records: 0, bytes: 0 } : reader.size(tree)));
    const count = (sign: number, { key, bucket }: TreeEntry, value: Buffer | undefined): void => {
      if (!value) return;
      sizes[owners[bucket]].records += sign;
      sizes[owners[bucket]].bytes += sign * (key.length + value.length);
    };
    const countAll = (next: Source): void => {
      for (let entry = next(); entry; entry = next()) {
        count(1, entry, entry.value);
        if (!recount) count(-1, entry, readers[owners[entry.bucket]].get(tree, entry.key));
      }
    };
    if (recount) this.#walk(tree, ALL_KEYS, false, undefined, countAll);
    else countAll(merge(this.#overlaySources(tree, ALL_KEYS, false), false));
    return sizes;
  }

  release(): void {
    this.#timeline.release(this.base);
  }
}

function ownedOnly(entries: EntryIterator, owners: Uint8Array, slice: number): Source {
  return () => {
    let entry = entries.next();
    while (entry && owners[entry.bucket] !== slice) entry = entries.next();
    return entry;
  };
}
