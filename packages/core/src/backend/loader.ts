// A backend's side of a load. Core decides what is loaded and what breaks a rule; the loader sorts and writes.

import type { ByteString, LineSet, ShapeRecord } from '@slicedb/encoding';
import type { DatabaseRecord } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import type { ModuleExport } from '../modules.ts';
import type { MaybePromise } from '../task.ts';
import type { Accepted, Change, View } from './backend.ts';
import type { FilePlan, Piece, PieceResult } from './file-contract.ts';

/** All that another thread needs to make the entries of a record. It survives structured cloning. */
export interface EncodingPlan {
  /** Has only the indexes to make entries for. */
  record: DatabaseRecord;
  /** The callbacks, by the id of their database or index. */
  modules: [number, ModuleExport][];
  shapes: ShapeRecord[];
  sliceCount: number;
  file?: FilePlan;
}

export interface Encoded {
  /** One entry batch for each slice. An entry's `tree` field names its stream. */
  parts: Uint8Array[];
  rows: number;
  entries: number;
  /** The highest key, if the keys are record numbers. */
  highestNumber: number;
  /** Shapes that the plan did not have. */
  shapes: ShapeRecord[];
}

/** Other threads that can run a `ThreadEncoder`. Without them, core encodes on its own thread. */
export interface EncodingThreads {
  readonly count: number;
  /** Gives false if they cannot run the plan's modules. */
  prepare(plan: EncodingPlan): Promise<boolean>;
  encodePiece(piece: Piece): Promise<Encoded & { piece: PieceResult }>;
  /** Makes the index entries for some of one slice's records, from the key `from` on. Gives where to go on, if anywhere. */
  encodeStored?(slice: number, tree: TreeId, from: ByteString): Promise<Encoded & { next: ByteString | undefined }>;
}

/** A step through a sorted stream. The first two are entry batches. */
export interface SortedStep {
  /** Empty for a stream that is only checked. */
  entries: Uint8Array;
  /** For `inspect`. */
  candidates: Uint8Array;
  read: number;
  isLast: boolean;
}

/** Threads that encode and sort a load for a backend that keeps its entries elsewhere. Each share is sorted by itself. */
export interface Sorters extends EncodingThreads {
  add(share: number, part: Uint8Array, lineOffset: number): Promise<void>;
  beginStage(share: number, stage: Stage): Promise<void>;
  stepStage(share: number): Promise<SortedStep>;
  /** It never fails. */
  close(): Promise<void>;
}

export type StartSorters = (shares: number) => Sorters;

/** What others must not commit while a load checks and writes. */
export interface TableLock {
  writes: TreeId[];
  deletes: TreeId[];
  /** Those whose catalog records must stay as they are. Undefined means all, and a backend may always take it so. */
  databases?: string[];
  /** Whether it queues with the turns that its writes could spoil, as a commit without a turn of its own must. */
  waitsForLeases?: boolean;
}

/**
 * Asks to sort one stream and write it out of sight. Entries with a line in `skip` do not count. Of the rest, the one
 * with the highest line counts for each key; a deletion has line 0.
 */
export interface Stage {
  stream: number;
  /** Where the entries belong once the load commits. Undefined for a stream that is only checked. */
  tree: TreeId | undefined;
  /** Whether `tree` is new and unknown to the catalog, or else live. */
  fresh: boolean;
  skip: LineSet;
  /** For records: whether repeated keys are to be listed in `repeats`, or else in `superseded` and `replaced`, or in both. */
  records?: { onDuplicate: 'replace' | 'error'; wantReplaced: boolean; wantRepeats?: boolean };
  /**
   * For index entries, which are grouped by the tuple that their keys begin with.
   * `clashes` asks for the groups that will have more than one entry in `tree`, and `all` for every group.
   */
  unique?: 'clashes' | 'all';
  /** Asks for the groups whose tuple may not be a key of this tree, with what has been staged for it. */
  parent?: TreeId;
}

/** The new index entries under one secondary key. */
export interface KeyGroup {
  key: ByteString;
  lines: number[];
  /** For `clashes`: how many stored entries stay beside them. */
  stored: number;
}

export interface Findings {
  /** Entries of the stream handled in this step. */
  done: number;
  /** The lines of records that lost to a later one. */
  superseded: number[];
  /** How many stored records are replaced, and if wanted, those records as an entry batch. */
  replacedCount: number;
  replaced: Uint8Array | undefined;
  /** A key's line, with the line before it that has the key too, or undefined if a stored record has. */
  repeats: { key: ByteString; line: number; earlier: number | undefined }[];
  clashes: KeyGroup[];
  orphans: KeyGroup[];
}

export interface Loader {
  /** It does not change while the loader is open. */
  readonly sliceCount: number;
  readonly threads: EncodingThreads | undefined;
  /** Takes over the parts, in the order of the calls, and adds `lineOffset` to their lines. */
  add(parts: Uint8Array[], lineOffset: number): Promise<void>;
  /** Replaces any earlier hold, and resolves once every view shows all that was committed before it. */
  lockTables(tableLock: TableLock): Promise<void>;
  /** Each step waits for `onStep`, which may call `add` for later streams and `preview`. */
  stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void>;
  /** The committed state together with the stages that have finished. */
  preview(): MaybePromise<View>;
  /** Commits the change and all that was staged, atomically. */
  commit(change: Change): MaybePromise<Accepted>;
  /** Ends the hold, and throws away what was not committed. It never fails. */
  close(): Promise<void>;
}
