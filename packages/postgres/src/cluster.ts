import { DbError, sliceTable } from '@slicedb/encoding';
import { headQueryOf } from './schema/head.ts';
import type { Server } from './server/server.ts';

export interface Layout {
  id: string;
  slices: number;
  /** Of each server. */
  formats: number[];
}

/** The servers of one store, and which of them has what. */
export class Cluster {
  readonly id: string;
  readonly sliceCount: number;
  readonly servers: Server[];
  /** The first server. It has slice 0, orders the commits and keeps the decisions. */
  readonly home: Server;
  readonly stallTimeout: number;
  readonly headQuery: string;
  /** Set for good when the outcome of a commit cannot be learned. */
  failure: DbError | undefined;
  readonly #slices: Uint8Array;

  constructor(servers: Server[], { id, slices, formats }: Layout, stallTimeout: number) {
    this.id = id;
    this.sliceCount = slices;
    this.servers = servers;
    this.home = servers[0];
    this.stallTimeout = stallTimeout;
    this.headQuery = headQueryOf(formats[0]);
    this.#slices = sliceTable(slices);
    for (const server of servers) server.storeId = id;
  }

  /** The servers that have a slice. */
  get populated(): Server[] {
    return this.servers.slice(0, this.sliceCount);
  }

  positionOfSlice(slice: number): number {
    return slice % this.servers.length;
  }

  positionOf(bucket: number): number {
    return this.positionOfSlice(this.#slices[bucket]);
  }

  /** For a server that disagrees with the home, as after a failover to a replica that lagged. */
  lostCommits({ label }: Server): DbError {
    return new DbError(
      'DB_VERIFY_BAD',
      `${label} and ${this.home.label} disagree about what was committed: one has lost commits. Restore a backup.`,
    );
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.close()));
  }
}
