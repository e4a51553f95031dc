import { afterPrefix } from '@slicedb/encoding';
import type { BlockSizes, FileLocation } from '@slicedb/kernels';

export interface RunFile extends FileLocation {
  entries: number;
  /** The length of their keys and values. */
  content: number;
}

/** Sorted entries, deletions among them, in files that never change and whose ranges do not overlap. */
export interface Run {
  /** The number of the first file that it had. */
  id: number;
  /** The newest round that it has writes of. */
  group: number;
  files: RunFile[];
}

/** The number of live entries, and the length of their keys and values. */
export interface TreeSize {
  records: number;
  bytes: number;
}

/** A tree on one slice. Its runs are newest first. */
export interface StoredTree extends TreeSize {
  runs: Run[];
}

export const EMPTY_TREE: StoredTree = { records: 0, bytes: 0, runs: [] };

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface StorageTuning extends BlockSizes {
  /** A run is cut into files of about this size, so that compaction needs little spare room. */
  fileBytes: number;
  /** How much a sort takes before it needs a temporary file. */
  sortBytes: number;
  /** Entries in one step of long work. */
  stepEntries: number;
}

export const STEP_BYTES = 4 * 2 ** 20;
/** How much of a file is read at once by work that reads all of it. */
export const READ_AHEAD = 2 ** 17;

/** A run's outer bounds only spare reads, so they need not repeat long keys. */
export const LONGEST_OUTER_BOUND = 64;

export function runOf(files: RunFile[], group: number): Run {
  const last = files[files.length - 1];
  const lt = last.lt.length > LONGEST_OUTER_BOUND ? afterPrefix(last.lt.slice(0, LONGEST_OUTER_BOUND)) : last.lt;
  return { id: files[0].number, group, files: files.with(-1, { ...last, lt }) };
}

export const runsOf = (trees: Iterable<StoredTree>): Run[] => [...trees].flatMap(({ runs }) => runs);

export const totalOf = (runs: readonly Run[], field: 'size' | 'entries' | 'content'): number =>
  runs.reduce((total, { files }) => files.reduce((sum, file) => sum + file[field], total), 0);

/** The tree with more runs on top, which change its size by so much. */
export const withAdded = (tree: StoredTree, added: StoredTree): StoredTree => ({
  records: tree.records + added.records,
  bytes: tree.bytes + added.bytes,
  runs: [...added.runs, ...tree.runs],
});

export const DEFAULT_STORAGE_TUNING: StorageTuning = {
  blockBytes: 4096,
  sectionBlocks: 64,
  fileBytes: 32 * 2 ** 20,
  sortBytes: 4 * 2 ** 20,
  stepEntries: 65536,
};
