// What `salvage` needs from a backend: the readable part of a damaged store, and a new store to copy it into.
import type { ByteString, StoredEntry } from '@slicedb/encoding';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';
import type { Backend, CopyTarget } from './backend.ts';

/** The keys from `key` up to `lt`, among which a slice may have lost entries. The bounds need not be whole keys. */
export interface LostEntries {
  slice: number;
  key: ByteString;
  lt: ByteString;
}

export interface SalvageSource {
  readonly sliceCount: number;
  /** A description of each damage found so far. Reading a tree can add to it. */
  readonly problems: Iterable<string>;
  /** True if whole commits may be missing, so that any entry may be absent or out of date. Reading can change it. */
  readonly mayLackCommits: boolean;
  /** An estimate of the number of entries in each tree, so far as it is known without reading them. */
  readonly trees: ReadonlyMap<TreeId, number>;
  /** Yields the entries that are not known to be replaced or deleted, and the lost ranges, in key order. */
  read(tree: TreeId): Iterable<StoredEntry | LostEntries>;
  close(): MaybePromise<void>;
}

export interface SalvageTarget extends CopyTarget {
  /**
   * Ends the copying, and opens the new store in place of `finish`. Nobody else can open it, even after a crash, until
   * `markFinished` has been called.
   */
  open(): Promise<Backend>;
  markFinished(): void;
}
