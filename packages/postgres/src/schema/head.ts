/** Identifies one server's batch: the writes of one commit group that go to that server. */
export interface ServerBatch {
  /** The version of the last commit in the batch. */
  version: number;
  /** The commit group's token, which is part of the name of the batch's prepared transaction. */
  token: string;
}

/** The latest committed batch of each server other than the coordinator server, by position. */
export type LatestBatches = Record<number, ServerBatch | undefined>;

/** The newest row of `slicedb.commits`, which describes the state of the store after a commit group. */
export interface Head {
  /** The commit's sequence number. The schema and this package call that a version. */
  version: number;
  /** The version of the last commit that wrote to the catalog, or to the shapes tree (the records' field lists). */
  catalog: number;
  /** The latest batch of each server. The property is named after the stored column. */
  shares: LatestBatches;
}

const AS_JSON = "SELECT json_build_object('version', version, 'catalog', catalog, 'shares', shares)";

export const HEAD_QUERY = `${AS_JSON} FROM slicedb.commits ORDER BY version DESC LIMIT 1`;

/** Returns the query that reads the head. A read-only instance does not migrate, so it may have to read format 1. */
export const headQueryOf = (format: number): string => (format === 1 ? `${AS_JSON} FROM slicedb.head` : HEAD_QUERY);
