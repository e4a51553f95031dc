/** A server's part in a round. */
export interface Share {
  /** Of the last commit in it. */
  version: number;
  token: string;
}

/** By position, the last round in which each server but the home took part. */
export type Shares = Record<number, Share | undefined>;

/** The state of the store after a round. */
export interface Head {
  version: number;
  /** The last commit that wrote to the catalog or the shapes. */
  catalog: number;
  shares: Shares;
}

const AS_JSON = "SELECT json_build_object('version', version, 'catalog', catalog, 'shares', shares)";

export const HEAD_QUERY = `${AS_JSON} FROM slicedb.commits ORDER BY version DESC LIMIT 1`;

/** A read-only opening reads format 1 as it is. */
export const headQueryOf = (format: number): string => (format === 1 ? `${AS_JSON} FROM slicedb.head` : HEAD_QUERY);
