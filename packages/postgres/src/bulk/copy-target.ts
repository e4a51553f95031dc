import {
  allFinished,
  CATALOG_TREE,
  type CopyTarget,
  FIRST_USER_TREE,
  ignore,
  liveTrees,
  run,
  type StoredEntry,
  type TreeId,
} from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import type { Creation } from '../membership.ts';
import type { Connection } from '../server/connection.ts';
import { CopyRows } from './copy-rows.ts';

/** Fills a new store on PostgreSQL with the entries of another store, byte for byte. */
export class ServerCopy implements CopyTarget {
  readonly #cluster: Cluster;
  readonly #creation: Creation;
  readonly #connections: Connection[] = [];
  #catalog: StoredEntry[] = [];
  #sending: Promise<unknown> | undefined;

  constructor(cluster: Cluster, creation: Creation) {
    this.#cluster = cluster;
    this.#creation = creation;
  }

  /**
   * Starts to send the entries. It waits only until those of the previous call are stored, so that the caller can read
   * more while the servers are busy.
   */
  async add(tree: TreeId, entries: StoredEntry[]): Promise<void> {
    const cluster = this.#cluster;
    const rowsByServer = cluster.populated.map(() => new CopyRows(tree));
    for (const entry of entries) rowsByServer[cluster.positionOf(entry.bucket)].add(entry);
    if (tree === CATALOG_TREE) this.#catalog = this.#catalog.concat(entries);
    await this.#sending;
    this.#sending = allFinished(
      rowsByServer.map(async (rows, position) => {
        this.#connections[position] ??= await cluster.servers[position].connect(false);
        await rows.send(this.#connections[position]);
      }),
    );
    this.#sending.catch(ignore);
  }

  async finish(): Promise<void> {
    await this.#sending;
    // New tree ids must start above every id in use. The ids come from the catalog, because an empty tree has no
    // entries and so is never passed to `add`.
    const trees = await run(liveTrees({ scan: () => ({ entries: this.#catalog, last: true }) }));
    const highest = trees.reduce((a, b) => Math.max(a, b), FIRST_USER_TREE);
    await this.#cluster.coordinator.query("SELECT setval('slicedb.trees', $1)", [highest - (highest % 2)]);
    await this.#creation.finish();
    await this.#disconnect();
  }

  async discard(): Promise<void> {
    await this.#sending?.catch(ignore);
    await this.#creation.discard();
    await this.#disconnect();
  }

  async #disconnect(): Promise<void> {
    await Promise.all([...this.#connections.map((connection) => connection.close()), this.#cluster.close()]);
  }
}
