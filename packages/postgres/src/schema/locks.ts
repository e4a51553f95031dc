// The keys of the advisory locks. Most are pairs of numbers, and the first number keeps them apart from the locks of
// other programs.

/** 'slic' in ASCII. */
const STORE = 0x736c6963;

/** The store-wide locks. All except `serverBatch` are taken on the coordinator server. */
export const Lock = {
  commit: `${STORE}, 1`,
  load: `${STORE}, 2`,
  sweep: `${STORE}, 3`,
  create: `${STORE}, 4`,
  lease: `${STORE}, 5`,
  /**
   * Taken on a server other than the coordinator server while a batch is written there. A prepared batch keeps the
   * lock.
   */
  serverBatch: `${STORE}, 6`,
} as const;

/** The condition that selects the `serverBatch` lock from pg_locks. */
export const SERVER_BATCH_LOCK_ROW = `locktype = 'advisory' AND (classid, objid) = (${Lock.serverBatch}) AND objsubid = 2
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/**
 * Families of locks on the coordinator server. The second number of a key is a tree id, or for `sender` the low 31 bits
 * of a request batch's token.
 * - A load locks trees in `loadedWrites` to block writes to them, and in `loadedDeletes` to block deletes.
 * - A priority lease locks trees in `lease` to block writes to them.
 * - A session holds its `sender` lock while it waits for its requests to be committed.
 */
export const LockClass = {
  loadedWrites: STORE + 1,
  loadedDeletes: STORE + 2,
  lease: STORE + 3,
  sender: STORE + 4,
} as const;

/** A pseudo-tree that every commit counts as writing. A priority lease locks it to block all writes. */
export const ALL_TREES = 0;

/**
 * A pin is a shared advisory lock that keeps the rows of a version from being garbage-collected. Its 64-bit key has
 * this number ('sl' in ASCII) in the top 16 bits, and the version in the other 48.
 */
export const PIN_CLASS = 0x736c;
