/** A position in the store's history of commit groups, up to which a slice has flushed its log into runs. */
export interface FlushPoint {
  /** Rises each time the store is opened for writing. Log records from any other epoch are ignored. */
  epoch: number;
  /** The runs contain every commit group up to this one, and all of those groups are committed. */
  group: number;
  /** How many of those groups each slice took part in. Recovery uses the counts to detect lost log records. */
  groupCounts: number[];
}

export interface SliceIdentity {
  /** The store's id. */
  store: string;
  slice: number;
}

export type SliceState = SliceIdentity & FlushPoint;

/** Counts one more commit group for each of its participants. */
export function countParticipation(groupCounts: number[], participants: number[]): void {
  for (const slice of participants) {
    while (groupCounts.length <= slice) groupCounts.push(0);
    groupCounts[slice]++;
  }
}
