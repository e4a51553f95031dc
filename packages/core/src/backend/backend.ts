// The interface between core and a storage backend: ordered trees of bytes, snapshots of them, and atomic changes.

import { type ByteString, DbError, type KeyRange, type StoredEntry } from '@slicedb/encoding';
import type { Progress } from '../api/options.ts';
import type { EnvironmentStat, SliceStat } from '../api/reports.ts';
import { COUNTERS_TREE, type TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';
import type { Capabilities } from './capabilities.ts';
import type { Loader } from './loader.ts';

export type { StoredEntry };

export interface ScanOptions {
  /** The most entries to return, which is at least 1. */
  limit: number;
  reverse?: boolean;
  /** Promises that every key in the range is in this bucket, so only one slice needs to be read. */
  bucket?: number;
  /** For an index scan, the tree of its records. The backend may then return each entry's record with it. */
  recordTree?: TreeId;
}

/** One page of a scan. Unless it is the last, it has at least one entry. It may have fewer than the limit. */
export interface Page {
  entries: StoredEntry[];
  last: boolean;
}

/** A consistent snapshot of the whole store. The buffers that it returns stay valid, and must not be modified. */
export interface View {
  /**
   * Changes with every write to the catalog or to the record shapes (see `SHAPES_TREE`). Two views with the same number
   * see the same catalog and the same shapes.
   */
  readonly catalogVersion: number;
  /** True if another instance may delete the view's files, so that `CopyTarget.addTrees` may fail to open them. */
  readonly isBorrowed?: boolean;
  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined>;
  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page>;
  /** Returns the number and size of the tree's entries on each slice. */
  measure(tree: TreeId): MaybePromise<SliceStat[]>;
  release(): void;
}

/**
 * - `brief`: the committed state, for the length of one call.
 * - `lasting`: the committed state, for a snapshot that the user may keep for a long time.
 * - `transaction`: the committed state, for a transaction whose reads will be validated.
 * - `head`: for work whose outcome is reported only after its commit. It may include accepted changes that are not
 *   durable yet.
 */
export type ViewKind = 'brief' | 'lasting' | 'transaction' | 'head';

export interface Mutation {
  tree: TreeId;
  key: ByteString;
  bucket: number;
  /** Undefined deletes the key. */
  value: Buffer | undefined;
  /**
   * If true, the write is skipped when the stored value is bytewise greater. Counters use this, so that they never
   * decrease.
   */
  onlyIfGreater?: boolean;
}

/** Builds a mutation. Every write to a counter gets `onlyIfGreater`. */
export const mutationOf = (tree: TreeId, key: ByteString, bucket: number, value: Buffer | undefined): Mutation => {
  return { tree, key, bucket, value, onlyIfGreater: tree === COUNTERS_TREE && value !== undefined };
};

export interface ReadSet {
  points: { tree: TreeId; key: ByteString; bucket: number }[];
  ranges: { tree: TreeId; range: KeyRange; bucket: number | undefined }[];
}

/** A set of writes to commit atomically, with the reads that they depend on. */
export interface Change {
  /** The view that the change was planned on. The caller releases it only after the commit is accepted or refused. */
  view: View;
  reads: ReadSet;
  /** At most one write for each key. */
  writes: Mutation[];
  /** The trees that this change removes from the catalog. The backend deletes their entries. */
  droppedTrees: TreeId[];
  lease?: PriorityLease;
  /**
   * If set, the commit fails with `Blocked` once it has waited this many milliseconds for a lock or a priority lease.
   * A change that combines the writes of several callers sets it, so that one blocked caller does not hold up the rest.
   */
  patience?: number | undefined;
}

/** A change that has passed validation and has its place in the commit order. New head views include it. */
export interface Accepted {
  /** Resolves once the change and everything that it read are durable, and visible to every new view. */
  durable: Promise<void>;
}

/** What a transaction read and wrote in its last attempts, which is what its priority lease must protect. */
export interface Contention {
  reads: ReadSet[];
  /** Some of the keys that were written in each tree. Leases whose keys overlap are granted one after another. */
  written: ReadSet['points'];
  /** Whether the lease blocks writes to the keys that were read, to the whole of their trees, or to the whole store. */
  width: 'keys' | 'trees' | 'store';
}

/** Blocks other commits that would conflict with the holder, until it is released or expires. */
export interface PriorityLease {
  release(): void;
}

/** What another commit has written. `key` is missing if only the tree is known, as after a load. */
export interface ChangedKey {
  tree: TreeId;
  key?: ByteString | undefined;
}

/** Thrown when another commit has written something that a change read. */
export class Conflict extends DbError {
  readonly #locate: (() => MaybePromise<ChangedKey | undefined>) | undefined;

  /** `locate` may cost a round trip, so it is called only for a conflict that is reported to the user. */
  constructor(locate?: () => MaybePromise<ChangedKey | undefined>) {
    super('DB_LOCK_DEADLOCK', 'Another commit changed what this transaction read. Run the transaction again.');
    this.#locate = locate;
  }

  /** Returns one key that caused the conflict, or undefined if the change's view was too old to tell. */
  async locate(): Promise<ChangedKey | undefined> {
    return this.#locate?.();
  }
}

/** Thrown when a change with `patience` has waited for too long. It has had no effect. */
export class Blocked extends Conflict {}

/**
 * Thrown when a shared store loses its owner, which is the instance that commits for all the others. The interrupted
 * work has had no effect, and can be repeated.
 */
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
  /** True if other instances may write to the store too. */
  readonly shared: boolean;
  readonly readOnly: boolean;
  readonly sliceCount: number;
  readonly commits: EnvironmentStat['commits'];
  /** The folder for temporary files. Undefined means the system's temporary folder. */
  readonly scratchDirectory: string | undefined;
  /** Overrides the largest number of records that core indexes with ordinary writes. A larger build runs as a load. */
  readonly smallBuild?: number;
  /**
   * The number of writes from which a change commits as a load, which is faster for large changes. It is undefined
   * during a reslice, and on a backend that never does this.
   */
  readonly largeCommit?: number;
  /** Throws DB_RUNRECOVERY if the store has failed. */
  check(): void;
  view(kind: ViewKind): MaybePromise<View>;
  /** Returns an even tree id that is greater than all earlier ones. The caller may use it and the odd id after it. */
  allocateTree(): MaybePromise<TreeId>;
  /**
   * Validates and commits a change. Fails with a `Conflict` if anything that the change read has been written since
   * its view was taken. When that error is reported, new views must already show the conflicting write, so that a retry
   * can succeed.
   */
  commit(change: Change): MaybePromise<Accepted>;
  /** Resolves once conflicting commits are blocked, and a new view shows every change that was accepted before. */
  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease>;
  /**
   * Starts a load. With `keepsInput`, the loader can still be used after `Interrupted`. It keeps the entries that were
   * added before the first call of `lockTables`, and the next call of `lockTables` restarts the load from those
   * entries.
   */
  startLoad(keepsInput?: boolean): Promise<Loader>;
  /** Checks the physical storage, and returns a description of each problem. */
  verify(): Promise<string[]>;
  /** Reclaims the space of dead entries that no view can see. */
  compact(): Promise<void>;
  reslice(count: number, onProgress?: Progress): Promise<void>;
  /** Waits for accepted changes to finish, and closes the store. Releasing a view afterwards does nothing. */
  close(): Promise<void>;
}

/** A new store that is being filled with a copy of another. It cannot be opened until it is finished. */
export interface CopyTarget {
  /** Adds the next entries of a tree, in key order. The catalog comes last. */
  add(tree: TreeId, entries: StoredEntry[]): Promise<void>;
  /** Copies whole trees from a view, if the target can do so faster than by `add`. Otherwise returns false. */
  addTrees?(view: View, trees: TreeId[], onCopied: (entries: number) => void): Promise<boolean>;
  finish(): Promise<void>;
  discard(): Promise<void>;
}
