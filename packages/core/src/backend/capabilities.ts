/** The ways in which core adapts to a backend. Core tests these flags, and never the kind of backend. */
export interface Capabilities {
  /** Views are taken and read without I/O waits, so core can use them in calls that cannot await. */
  readonly hasSyncViews: boolean;
  readonly supportsGetSync: boolean;
  /** A snapshot takes its view when it is created. Otherwise it does so at its first read. */
  readonly takesSnapshotsAtOnce: boolean;
  /** Reads are round trips, so core starts the reads of a batch of writes together before it plans them in order. */
  readonly prefetchesReads: boolean;
  /** A commit may be a round trip, so the autocommit writes that queue up during one commit are committed together. */
  readonly batchesAutocommits: boolean;
  /** Loaders have `online`, so index builds, new foreign keys and large deletes can run beside other writes. */
  readonly hasOnlineJobs: boolean;
}

/** The capabilities of a store whose files the calling thread reads itself. */
export const EMBEDDED_CAPABILITIES: Capabilities = {
  hasSyncViews: true,
  supportsGetSync: true,
  takesSnapshotsAtOnce: true,
  prefetchesReads: false,
  batchesAutocommits: false,
  hasOnlineJobs: true,
};
