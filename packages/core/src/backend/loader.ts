// The backend's side of a load. Core decides what is loaded and what breaks a constraint, and the loader sorts and
// writes. A stream is a set of entries that are sorted together. A load has one stream for its records, and one for
// each index. Each entry carries the number of the input line that it came from.

import type { ByteString, LineSet, ShapeRecord } from '@slicedb/encoding';
import type { DatabaseRecord } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import type { ModuleExport } from '../modules.ts';
import type { MaybePromise } from '../task.ts';
import type { Accepted, Change, ReadSet, View } from './backend.ts';
import type { FilePlan, Piece, PieceResult } from './file-contract.ts';
import type { SortedKeys } from './sorted-keys.ts';

/** Everything that another thread needs to turn a record into entries. It must survive structured cloning. */
export interface EncodingPlan {
  /** The database's catalog record, with only the indexes that need entries. */
  record: DatabaseRecord;
  /** The modules of the user's callbacks, by the id of their database or index. */
  modules: [number, ModuleExport][];
  shapes: ShapeRecord[];
  sliceCount: number;
  file?: FilePlan;
}

export interface Encoded {
  /** One entry batch for each slice. Each entry's `tree` field holds the id of its stream. */
  parts: Uint8Array[];
  rows: number;
  entries: number;
  /** The highest key in the batch, if the keys are record numbers. */
  highestNumber: number;
  /** The record shapes (see `SHAPES_TREE`) that were created during encoding, and that the plan did not have. */
  shapes: ShapeRecord[];
}

/** Worker threads that can run a `ThreadEncoder`. Without them, core encodes on the calling thread. */
export interface EncodingThreads {
  readonly count: number;
  /** Sends the plan to the threads. Returns false if they cannot import its modules. */
  prepare(plan: EncodingPlan): Promise<boolean>;
  encodePiece(piece: Piece): Promise<Encoded & { piece: PieceResult }>;
  /** Makes index entries for some of a slice's stored records, starting at `from`. `next` is where to continue. */
  encodeStored?(slice: number, tree: TreeId, from: ByteString): Promise<Encoded & { next: ByteString | undefined }>;
}

/** One step of reading a sorted stream. */
export interface SortedStep {
  /** The next entries, as an entry batch. It is empty for a stream that is only checked. */
  entries: Uint8Array;
  /** The entries that may break a constraint, as an entry batch for `inspect`. */
  candidates: Uint8Array;
  read: number;
  isLast: boolean;
}

/**
 * Threads that encode and sort a load for a backend without threads of its own. There is one sorter for each server,
 * and it sorts the entries that go to that server.
 */
export interface Sorters extends EncodingThreads {
  add(sorter: number, part: Uint8Array, lineOffset: number): Promise<void>;
  beginStage(sorter: number, stage: Stage): Promise<void>;
  stepStage(sorter: number): Promise<SortedStep>;
  /** Releases the threads. It never fails. */
  close(): Promise<void>;
}

export type StartSorters = (sorterCount: number) => Sorters;

/**
 * A table lock blocks other commits while a load checks and stages its entries. It blocks any write to the trees in
 * `writes`, and deletes from the trees in `deletes`.
 */
export interface TableLock {
  writes: TreeId[];
  deletes: TreeId[];
  /** The databases whose catalog records must not change. Undefined means all, and a backend may always lock all. */
  databases?: string[];
  /** If true, the lock waits for the priority leases that guard its keys, as an ordinary commit would. */
  waitsForLeases?: boolean;
  /**
   * The keys that the load writes in each tree, if it checks nothing else. The backend may then let the writes to other
   * keys pass, and only changes that have read these keys conflict with the load.
   */
  keys?: ReadonlyMap<TreeId, SortedKeys>;
}

/**
 * What a load uses to run beside other writes to its trees. It first reserves the trees. A load that fills a new tree
 * then watches the writes and catches up with them. A load that changes stored entries locks the keys that it reads.
 */
export interface OnlineLoader {
  /**
   * Takes a table lock that blocks only other loads and changes of the catalog, in place of any earlier one. Resolves
   * once new views show everything that was committed before.
   */
  reserve(tableLock: TableLock): Promise<void>;
  /** Returns true if this lock would have to wait for another load's reservation, which may last long. */
  isReserved(tableLock: TableLock): Promise<boolean>;
  /**
   * Starts to log the keys of the writes that the table lock would block. While that log is full, they do wait. Returns
   * the view that the loader's threads read, or undefined if any new view will do.
   */
  watch(): Promise<View | undefined>;
  /**
   * Removes some of the logged writes that the view shows, and returns them as an entry batch without values. It is
   * empty if none are left. `kind` is the list of the table lock whose trees they went to.
   */
  takeLogged(view: View, kind: 'writes' | 'deletes'): Promise<Buffer>;
  /** Makes the finished stages durable, which leaves less to do for the commit. No stream may be left unstaged. */
  syncStages(): Promise<void>;
  /** Blocks all that the table lock names, and resolves once new views show the writes that came before. */
  blockWrites(): Promise<void>;
  /**
   * Blocks the writes to these keys and ranges as well. In a tree that is read by ranges, a key stands for all entries
   * that begin with it. Returns false if any has been written since the view, and a new view then shows that write.
   */
  lockKeys(view: View, locks: ReadSet): Promise<boolean>;
}

/**
 * A request to sort one stream and write it where readers cannot see it yet. Entries whose line is in `skip` are
 * ignored. For each key, the entry with the highest line wins. A deletion has line 0.
 */
export interface Stage {
  stream: number;
  /** The tree that gets the entries when the load commits. Undefined for a stream that is only checked. */
  tree: TreeId | undefined;
  /** True if `tree` is new and not in the catalog yet, so it has no stored entries to check against. */
  fresh: boolean;
  skip: LineSet;
  /**
   * Set for a stream of records. With `error`, repeated keys are reported in `Findings.repeats`. With `replace`, they
   * are reported in `superseded` and `replacedCount`. `wantReplaced` then also returns the stored records that are
   * replaced, and `wantRepeats` also lists in `repeats` the keys that occur more than once in the input.
   */
  records?: { onDuplicate: 'replace' | 'error'; wantReplaced: boolean; wantRepeats?: boolean };
  /**
   * Set for a unique index, whose entries are grouped by secondary key. `clashes` reports the groups that would have
   * more than one entry in `tree`, and `all` reports every group.
   */
  unique?: 'clashes' | 'all';
  /** For an index with a foreign key, the parent's tree. Keys that may be missing from it go in `Findings.orphans`. */
  parent?: TreeId;
}

/** The new index entries that have one secondary key. */
export interface KeyGroup {
  key: ByteString;
  lines: number[];
  /** With `unique: 'clashes'`, the number of stored entries with this key that the load does not replace or delete. */
  stored: number;
}

/** What one step of a stage has found, for core to check against the constraints. */
export interface Findings {
  /** The number of entries handled in this step. */
  done: number;
  /** The lines of records that a later line with the same key replaces. */
  superseded: number[];
  /** The number of stored records that are replaced. With `wantReplaced`, `replaced` has them as an entry batch. */
  replacedCount: number;
  replaced: Uint8Array | undefined;
  /** The repeated keys. `earlier` is the previous line with that key, or undefined if it is a stored record's key. */
  repeats: { key: ByteString; line: number; earlier: number | undefined }[];
  clashes: KeyGroup[];
  orphans: KeyGroup[];
}

export interface Loader {
  /** The slice count, which does not change while the loader is open. */
  readonly sliceCount: number;
  readonly threads: EncodingThreads | undefined;
  /** True if a reslice waits for this load even while the load is still reading its input. */
  readonly blocksReslice: boolean;
  /** Set if the backend has the capability `hasOnlineJobs`. */
  readonly online?: OnlineLoader;
  /** Takes ownership of one batch for each slice, and adds `lineOffset` to their lines. Calls are applied in order. */
  add(parts: Uint8Array[], lineOffset: number): Promise<void>;
  /**
   * Takes a table lock, in place of any earlier one of this loader. Resolves once new views show everything that was
   * committed before the lock was granted.
   */
  lockTables(tableLock: TableLock): Promise<void>;
  /**
   * Runs a stage. Each step waits for `onStep`, which may call `preview`, and `add` for later streams. After
   * `OnlineLoader.watch`, a stream may be filled and staged again, on top of its earlier stages.
   */
  stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void>;
  /** Returns a view of the committed state with the finished stages on top. */
  preview(): MaybePromise<View>;
  /** Commits the change and all staged entries atomically. */
  commit(change: Change): MaybePromise<Accepted>;
  /** Releases the table lock, and discards whatever was not committed. It never fails. */
  close(): Promise<void>;
}
