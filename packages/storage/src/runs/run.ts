import { afterPrefix } from '@slicedb/encoding';
import type { BlockSizes, FileLocation } from '@slicedb/kernels';

export interface RunFile extends FileLocation {
  entries: number;
  /** The total length of the entries' keys and values. */
  content: number;
}

/** A sorted run: entries and tombstones in key order, in immutable files whose key ranges do not overlap. */
export interface Run {
  /** The number of the run's first file when it was written. Compaction may remove that file, but the id stays. */
  id: number;
  /** The run contains no writes from commit groups after this one. */
  group: number;
  files: RunFile[];
}

/** The number of live entries, and the length of their keys and values. */
export interface TreeSize {
  records: number;
  bytes: number;
  /**
   * How often damage has kept the size from being updated. Unless this is absent or 0, the other two numbers are only
   * estimates.
   */
  uncounted?: number;
}

/** One slice's part of a tree. Its runs are ordered newest first. */
export interface StoredTree extends TreeSize {
  runs: Run[];
}

export const EMPTY_TREE: StoredTree = { records: 0, bytes: 0, runs: [] };

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface StorageTuning extends BlockSizes {
  /** A run is cut into files of about this size, so that compaction needs little spare room. */
  fileBytes: number;
  /** A sort that has more bytes than this spills to a temporary file. */
  sortBytes: number;
  /** The number of entries that a flush, merge or load handles before it lets other requests run. */
  stepEntries: number;
}

export const STEP_BYTES = 4 * 2 ** 20;
/** The size of each read when a file is read sequentially, as in compaction. */
export const READ_AHEAD = 2 ** 17;

/** A new file's lower bound and a run's upper bound only serve to skip reads, so they are cut to this length. */
export const LONGEST_OUTER_BOUND = 64;

export function runOf(files: RunFile[], group: number): Run {
  const last = files[files.length - 1];
  const lt = last.lt.length > LONGEST_OUTER_BOUND ? afterPrefix(last.lt.slice(0, LONGEST_OUTER_BOUND)) : last.lt;
  return { id: files[0].number, group, files: files.with(-1, { ...last, lt }) };
}

export const filesOf = (runs: readonly Run[]): RunFile[] => runs.flatMap(({ files }) => files);

export const runsOf = (trees: Iterable<StoredTree>): Run[] => [...trees].flatMap(({ runs }) => runs);

export const totalOf = (runs: readonly Run[], field: 'size' | 'entries' | 'content'): number =>
  runs.reduce((total, { files }) => files.reduce((sum, file) => sum + file[field], total), 0);

/** Returns the tree with the runs of `added` on top. `added.records` and `added.bytes` are the change in its size. */
export const withAdded = (tree: StoredTree, added: StoredTree): StoredTree => ({
  records: tree.records + added.records,
  bytes: tree.bytes + added.bytes,
  uncounted: (tree.uncounted ?? 0) + (added.uncounted ?? 0) || undefined,
  runs: [...added.runs, ...tree.runs],
});

export const DEFAULT_STORAGE_TUNING: StorageTuning = {
  blockBytes: 4096,
  sectionBlocks: 64,
  fileBytes: 32 * 2 ** 20,
  sortBytes: 4 * 2 ** 20,
  stepEntries: 65536,
};
