import {
  type Accepted,
  type Backend,
  CATALOG_TREE,
  type Capabilities,
  type Change,
  type Contention,
  type EnvironmentStat,
  type Loader,
  type PriorityLease,
  SerialQueue,
  type StartSorters,
  type TreeId,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { asBuffer, BUCKETS, hasCode, invalid } from '@slicedb/encoding';
import { CopyLoader } from './bulk/copy-loader.ts';
import type { Cluster } from './cluster.ts';
import { Committer } from './commit/committer.ts';
import { PriorityLeases } from './commit/leases.ts';
import { Batcher } from './read/batcher.ts';
import { Views } from './read/view.ts';
import { ALIVE, INDEXED_KEY_BYTES } from './server/columns.ts';
import type { Server } from './server/server.ts';
import { sweepAll } from './sweeper.ts';
import { Upkeep } from './upkeep.ts';

const ALLOCATE = "SELECT nextval('slicedb.trees') FROM generate_series(1, $1)";

/**
 * Counts one server's live rows that belong on another server, and those with a malformed key or version. $1 maps each
 * bucket to a server's position, and $2 is this server's position.
 */
const SCRUB = `
  SELECT count(*) FILTER (WHERE CASE WHEN bucket BETWEEN 0 AND ${BUCKETS - 1} THEN get_byte($1, bucket) <> $2 ELSE true END),
    count(*) FILTER (WHERE born >= died OR octet_length(key) > ${INDEXED_KEY_BYTES}
      OR digest <> CASE WHEN rest = '' THEN '' ELSE sha256(rest) END)
  FROM slicedb.entries WHERE died = ${ALIVE}`;

const CAPABILITIES: Capabilities = {
  hasSyncViews: false,
  supportsGetSync: false,
  takesSnapshotsAtOnce: false,
  prefetchesReads: true,
  batchesAutocommits: true,
  hasOnlineJobs: false,
};

/** One instance's access to a store on PostgreSQL servers. Any number of instances can use the store at once. */
export class PostgresBackend implements Backend {
  readonly capabilities = CAPABILITIES;
  readonly shared = true;
  readonly scratchDirectory = undefined;
  readonly readOnly: boolean;
  readonly sliceCount: number;
  readonly #cluster: Cluster;
  readonly #views: Views;
  readonly #committer: Committer;
  readonly #upkeep: Upkeep;
  readonly #leases: PriorityLeases;
  readonly #startSorters: StartSorters;
  readonly #loads = new SerialQueue();
  readonly #newTrees = new Batcher<void, TreeId>({ concurrency: 1, size: 1024 }, async (requests) => {
    const rows = await this.#cluster.coordinator.query(ALLOCATE, [requests.length]);
    return rows.map(([tree]) => Number(tree));
  });

  static async start(cluster: Cluster, readOnly: boolean, startSorters: StartSorters): Promise<Backend> {
    const backend = new PostgresBackend(cluster, readOnly, startSorters);
    await backend.#upkeep.start();
    return backend;
  }

  private constructor(cluster: Cluster, readOnly: boolean, startSorters: StartSorters) {
    this.readOnly = readOnly;
    this.sliceCount = cluster.sliceCount;
    this.#cluster = cluster;
    this.#views = new Views(cluster);
    this.#committer = new Committer(this.#views);
    this.#leases = new PriorityLeases(cluster);
    this.#upkeep = new Upkeep(this.#views, readOnly);
    this.#startSorters = startSorters;
  }

  get commits(): EnvironmentStat['commits'] {
    return this.#committer.counts;
  }

  check(): void {
    if (this.#cluster.failure) throw this.#cluster.failure;
  }

  view(kind: ViewKind): Promise<View> {
    return kind === 'head' ? this.#views.takeToPlan() : this.#views.take();
  }

  allocateTree(): Promise<TreeId> {
    return this.#newTrees.ask();
  }

  async commit(change: Change): Promise<Accepted> {
    await this.#committer.commit(change);
    return { durable: Promise.resolve() };
  }

  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    return this.#leases.take(milliseconds, contention);
  }

  async startLoad(): Promise<Loader> {
    return new CopyLoader({
      views: this.#views,
      committer: this.#committer,
      queue: this.#loads,
      sorters: this.#startSorters(this.#cluster.populated.length),
      allocateTree: () => this.allocateTree(),
    });
  }

  async verify(): Promise<string[]> {
    const view = await this.#views.take();
    const { populated } = this.#cluster;
    const positions = Uint8Array.from({ length: BUCKETS }, (_, bucket) => this.#cluster.positionOf(bucket));
    const scrub = async ({ label, position }: Server): Promise<string[]> => {
      try {
        // Every read checks that the server has all its commits, so one small read is enough to detect lost commits.
        await this.#views.readers[position].measure({ tree: CATALOG_TREE, head: view.head });
        const [[misplaced, malformed]] = await populated[position].query(SCRUB, [asBuffer(positions), position]);
        return [
          ...(misplaced === '0' ? [] : [`${label} has entries that belong on another server: ${misplaced}.`]),
          ...(malformed === '0' ? [] : [`${label} has entries with a damaged key or version: ${malformed}.`]),
        ];
      } catch (error) {
        if (hasCode(error, 'DB_VERIFY_BAD')) return [error.message];
        throw error;
      }
    };
    return (await Promise.all(populated.map(scrub)).finally(() => view.release())).flat();
  }

  async compact(): Promise<void> {
    const { snapshots } = this.#views;
    await snapshots.advance();
    await sweepAll(this.#cluster, await snapshots.horizon());
  }

  async reslice(count: number): Promise<void> {
    if (count === this.sliceCount) return;
    throw invalid('A store on PostgreSQL keeps its slices. To use more servers, copy it: slicedb copy FROM TO.');
  }

  async close(): Promise<void> {
    await this.#leases.close();
    await this.#committer.close();
    await this.#upkeep.stop();
    await Promise.all([this.#views.snapshots.close(), this.#cluster.close()]);
  }
}
