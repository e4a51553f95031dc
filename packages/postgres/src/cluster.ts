import { warnOfFailure } from '@slicedb/core';
import { DbError, sliceTable } from '@slicedb/encoding';
import { headQueryOf } from './schema/head.ts';
import type { Server } from './server/server.ts';

export interface Layout {
  id: string;
  slices: number;
  /** The format version of each server, by position. */
  formats: number[];
}

/** The servers of one store, and the mapping of buckets and slices to them. A server's position is its URL's index. */
export class Cluster {
  readonly id: string;
  readonly sliceCount: number;
  readonly servers: Server[];
  /**
   * The coordinator server, which is the first one. It holds slice 0, orders all commits, and records which ones are
   * committed. It is unrelated to an embedded store's coordinator, which runs on the calling thread.
   */
  readonly coordinator: Server;
  readonly stallTimeout: number;
  readonly headQuery: string;
  /** Set when the outcome of a commit cannot be determined. Every later call fails with this error. */
  failure: DbError | undefined;
  readonly #slices: Uint8Array;

  constructor(servers: Server[], { id, slices, formats }: Layout, stallTimeout: number) {
    this.id = id;
    this.sliceCount = slices;
    this.servers = servers;
    this.coordinator = servers[0];
    this.stallTimeout = stallTimeout;
    this.headQuery = headQueryOf(formats[0]);
    this.#slices = sliceTable(slices);
    for (const server of servers) server.storeId = id;
  }

  /** The servers that hold at least one slice. */
  get populated(): Server[] {
    return this.servers.slice(0, this.sliceCount);
  }

  positionOfSlice(slice: number): number {
    return slice % this.servers.length;
  }

  positionOf(bucket: number): number {
    return this.positionOfSlice(this.#slices[bucket]);
  }

  /**
   * Returns the error for a server that disagrees with the coordinator server, as after a failover to a lagging
   * standby.
   */
  lostCommits({ label }: Server): DbError {
    return new DbError(
      'DB_VERIFY_BAD',
      `${label} and ${this.coordinator.label} disagree about what was committed: one has lost commits. Restore a backup.`,
    );
  }

  /** Returns a handler that warns of a failure of background work. `task` names the work, such as "Sweeping". */
  warning(task: string): (cause: unknown) => void {
    return (cause) => warnOfFailure(`${task} of the store at ${this.coordinator.label}`, cause);
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.close()));
  }
}
