import { DEFAULT_STORAGE_TUNING, type StorageTuning } from '@slicedb/storage';

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface Tuning extends StorageTuning {
  /** The memtable size that triggers a flush. Writers stall while the active memtables are at least twice this size. */
  flushBytes: number;
  /** The milliseconds from a write until the store checks whether an early flush would free much space. */
  reclaimDelay: number;
  /** How many bytes of flushed writes are kept in memory to validate long-running transactions. */
  historyBytes: number;
  /**
   * The most memory that one load uses for sorting, over all slices. A job that lets writes pass may use a quarter as
   * much again, for the keys that it has locked or must catch up with.
   */
  loadMemory: number;
  cacheSize: number;
  /** Overrides the number of records up to which core builds an index with ordinary writes and not as a load. */
  smallBuild?: number;
  /** A change or a delete with at least this many writes commits through the load path. */
  largeCommit: number;
  /**
   * For how many milliseconds a reading instance may rely on one read of the commit watermark. All instances must use
   * the same value.
   */
  readLease: number;
}

export const DEFAULT_TUNING: Tuning = {
  ...DEFAULT_STORAGE_TUNING,
  flushBytes: 24 * 2 ** 20,
  reclaimDelay: 1000,
  historyBytes: 64 * 2 ** 20,
  loadMemory: 512 * 2 ** 20,
  cacheSize: 128 * 2 ** 20,
  largeCommit: 2 ** 14,
  readLease: 0.01,
};
