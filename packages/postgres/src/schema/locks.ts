// The advisory locks. Each is a pair of numbers, of which the first keeps it apart from those of other programs.

/** 'slic' in ASCII. */
const STORE = 0x736c6963;

/** All but `share` are on the home. */
export const Lock = {
  commit: `${STORE}, 1`,
  load: `${STORE}, 2`,
  sweep: `${STORE}, 3`,
  create: `${STORE}, 4`,
  turn: `${STORE}, 5`,
  /** On each other server. A prepared share keeps it. */
  share: `${STORE}, 6`,
} as const;

/** Picks the `share` lock from pg_locks. */
export const SHARE_LOCK_ROW = `locktype = 'advisory' AND (classid, objid) = (${Lock.share}) AND objsubid = 2
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

/** The second number of these is a tree, or for `sender` a batch. A load or a turn holds back commits with them. */
export const LockClass = {
  loadedWrites: STORE + 1,
  loadedDeletes: STORE + 2,
  turn: STORE + 3,
  sender: STORE + 4,
} as const;

/** In a turn, the tree that every commit counts as writing. */
export const ALL_TREES = 0;

/** A pin is a shared advisory lock with 'sl' in its top 16 bits, and a version in the other 48. */
export const PIN_CLASS = 0x736c;
