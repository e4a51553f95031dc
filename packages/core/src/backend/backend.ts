// All that core asks of a store: ordered trees of bytes, snapshots of them, and atomic changes to them.

import { type ByteString, DbError, type KeyRange, type StoredEntry } from '@slicedb/encoding';
import type { Progress } from '../api/options.ts';
import type { EnvironmentStat, SliceStat } from '../api/reports.ts';
import { COUNTERS_TREE, type TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';
import type { Capabilities } from './capabilities.ts';
import type { Loader } from './loader.ts';
import type { SortedKeys } from './sorted-keys.ts';

export type { StoredEntry };

export interface ScanOptions {
  /** At least 1. */
  limit: number;
  reverse?: boolean;
  /** Says that all of the range is in this bucket. */
  bucket?: number;
  /** Says that the entries are an index's, and that their records in this tree are wanted too. */
  leadsTo?: TreeId;
}

/** Unless it is the last, a page has at least one entry. It may stop short of the limit to stay small. */
export interface Page {
  entries: StoredEntry[];
  last: boolean;
}

/** One moment of the whole store. The buffers that it gives stay valid, and must not be changed. */
export interface View {
  /** Changes with every write to the catalog or shapes tree. Views with the same number agree on both. */
  readonly catalogVersion: number;
  /** Whether its files are another opening's to delete, so that a target's `addTrees` may find them gone. */
  readonly isBorrowed?: boolean;
  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined>;
  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page>;
  /** The tree's entries, by slice. */
  measure(tree: TreeId): MaybePromise<SliceStat[]>;
  release(): void;
}

/**
 * - `brief`: the committed state, for one call.
 * - `lasting`: the same, kept for as long as the user likes.
 * - `transaction`: the same, for one that may commit.
 * - `head`: for planning a write; it may include accepted changes that are not durable yet.
 */
export type ViewKind = 'brief' | 'lasting' | 'transaction' | 'head';

export interface Mutation {
  tree: TreeId;
  key: ByteString;
  bucket: number;
  /** Undefined deletes. */
  value: Buffer | undefined;
  /** Keeps the stored value if its bytes are greater. */
  raise?: boolean;
}

/** A counter only rises. */
export const mutationOf = (tree: TreeId, key: ByteString, bucket: number, value: Buffer | undefined): Mutation => {
  return { tree, key, bucket, value, raise: tree === COUNTERS_TREE && value !== undefined };
};

export interface ReadSet {
  points: { tree: TreeId; key: ByteString; bucket: number }[];
  ranges: { tree: TreeId; range: KeyRange; bucket: number | undefined }[];
}

export interface Change {
  /** What the change was planned against. It is still held. */
  view: View;
  reads: ReadSet;
  /** At most one for a key. */
  writes: Mutation[];
  /** Trees that the catalog no longer names. */
  droppedTrees: TreeId[];
  lease?: PriorityLease;
  /** The keys that a loader commits with it, where they are known. Otherwise the whole tree counts as changed. */
  loadedKeys?: ReadonlyMap<TreeId, SortedKeys>;
}

/** A change has its place in the order of commits. Head views taken from now on show it. */
export interface Accepted {
  /** Resolves once the change, and all that it was planned against, is durable and shown by every new view. */
  durable: Promise<void>;
}

/** What a repeated loser did in its last runs, and so what its turn must keep others from changing. */
export interface Contention {
  reads: ReadSet[];
  written: TreeId[];
  /** Just what it read, all of those trees, or everything. */
  width: 'keys' | 'trees' | 'store';
}

/** Holds back the commits of others, until it is released or its time is up. */
export interface PriorityLease {
  release(): void;
}

/** The owner of a shared store has changed, and the work that was under way has left nothing behind. */
export class Interrupted extends DbError {
  constructor() {
    super('DB_LOCK_DEADLOCK', 'Another process has taken over the store. Run the transaction again.');
  }
}

export async function untilUninterrupted<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
  }
}

export interface Backend {
  readonly capabilities: Capabilities;
  /** Other openings may write too. */
  readonly shared: boolean;
  readonly readOnly: boolean;
  readonly sliceCount: number;
  readonly commits: EnvironmentStat['commits'];
  /** For temporary files, if there is a better place than the system's. */
  readonly scratchDirectory: string | undefined;
  /** Up to this many records, an ordinary commit builds an index sooner than the load path. Core has a default. */
  readonly smallBuild?: number;
  /** From this many writes on, a change commits sooner as a load. Undefined if none would now. */
  readonly largeCommit?: number;
  /** Throws DB_RUNRECOVERY if the store has failed. */
  check(): void;
  view(kind: ViewKind): MaybePromise<View>;
  /** Gives an even id, greater than all before it. It and the odd id after it are the caller's. */
  allocateTree(): MaybePromise<TreeId>;
  /**
   * Fails with DB_LOCK_DEADLOCK if anything that the change read has been written since its view, and by then a new
   * view shows that write.
   */
  commit(change: Change): MaybePromise<Accepted>;
  /** Waits until nobody else commits what the caller contends for, and a new view shows every accepted change. */
  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease>;
  /** With `keepsInput`, a loader that was `Interrupted` can go on from its next `hold`, with what was added before the first. */
  startLoad(keepsInput?: boolean): Promise<Loader>;
  /** Checks what lies beneath the trees, and describes each problem. */
  verify(): Promise<string[]>;
  /** Gives back the space of dead entries that no view shows. */
  compact(): Promise<void>;
  reslice(count: number, onProgress?: Progress): Promise<void>;
  /** Finishes the accepted changes first. Releasing a view afterwards does nothing. */
  close(): Promise<void>;
}

/** A new store that is being filled with a copy of another. It cannot be opened until it is finished. */
export interface CopyTarget {
  /** Takes each tree's entries in key order, and the catalog last. */
  add(tree: TreeId, entries: StoredEntry[]): Promise<void>;
  /** Takes whole trees instead, if it knows a quicker way to read this view, and says whether it did. */
  addTrees?(view: View, trees: TreeId[], onCopied: (entries: number) => void): Promise<boolean>;
  finish(): Promise<void>;
  discard(): Promise<void>;
}
