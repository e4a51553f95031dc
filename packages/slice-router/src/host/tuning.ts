import { DEFAULT_STORAGE_TUNING, type StorageTuning } from '@slicedb/storage';

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface Tuning extends StorageTuning {
  /** How much the overlay gathers before a checkpoint. Writers wait once it has twice that. */
  flushBytes: number;
  /** How much of checkpointed writes is remembered for validating old transactions. */
  historyBytes: number;
  /** The most that one load sorts in memory, over all slices. */
  loadMemory: number;
  cacheSize: number;
  /** The most records over which an index is built without the load path, if not core's default. */
  smallBuild?: number;
  /** From this many writes on, a change commits as a load. */
  largeCommit: number;
  /** For how many milliseconds a follower trusts a look at the note. All openings of a store must agree on it. */
  readLease: number;
}

export const DEFAULT_TUNING: Tuning = {
  ...DEFAULT_STORAGE_TUNING,
  flushBytes: 24 * 2 ** 20,
  historyBytes: 64 * 2 ** 20,
  loadMemory: 512 * 2 ** 20,
  cacheSize: 128 * 2 ** 20,
  largeCommit: 2 ** 14,
  readLease: 0.01,
};
