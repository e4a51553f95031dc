// A load holds back writes in every process by locks on their trees, which go with its session.
import { CATALOG_TREE, type TableLock, type TreeId } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { Lock, LockClass } from '../schema/locks.ts';
import { numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';

/** A staged tree is garbage without a version. Giving it one lets it be swept. */
const ABANDON_STAGED = 'UPDATE slicedb.garbage SET version = 0 WHERE version IS NULL';
/** The version changes even if the tree is listed, so that a sweep under way does not cross it off. */
const LIST_AGAIN = `INSERT INTO slicedb.garbage AS listed SELECT unnest($1::int[]), 0
  ON CONFLICT (tree) DO UPDATE SET version = coalesce(listed.version, 0) - 1`;
/** It waits for the rounds that are writing to them. */
const LOCK_TREES = 'SELECT pg_advisory_lock($1, tree) FROM unnest($2::int[]) tree';

export const ABANDON_DEAD_LOAD = `${ABANDON_STAGED} AND pg_try_advisory_xact_lock_shared(${Lock.load})`;

export class LoadHold {
  readonly session: Connection;
  readonly #cluster: Cluster;
  readonly #staged: TreeId[] = [];

  /** Waits for the load before, in any process. */
  static async acquire(cluster: Cluster): Promise<LoadHold> {
    const session = await cluster.home.connect(true);
    await session.query(`SELECT pg_advisory_lock(${Lock.load}); ${ABANDON_STAGED}`);
    return new LoadHold(cluster, session);
  }

  private constructor(cluster: Cluster, session: Connection) {
    this.#cluster = cluster;
    this.session = session;
  }

  /** It adds to what is held already. */
  async set({ writes, deletes }: TableLock): Promise<void> {
    await Promise.all([
      this.session.query(LOCK_TREES, [LockClass.loadedWrites, numberArray([CATALOG_TREE, ...writes])]),
      this.session.query(LOCK_TREES, [LockClass.loadedDeletes, numberArray(deletes)]),
    ]);
  }

  /** Comes before the first row of the tree, so that no crash leaves rows that nobody knows of. */
  async noteStaged(tree: TreeId): Promise<void> {
    await this.session.query('INSERT INTO slicedb.garbage VALUES ($1, NULL)', [tree]);
    this.#staged.push(tree);
  }

  async release(committed: boolean): Promise<void> {
    if (!committed) await this.session.query(ABANDON_STAGED).catch(() => this.#listStagedAgain());
    await this.session.close();
  }

  /** After the lock was lost, the load may have added rows to trees that were already swept. */
  async #listStagedAgain(): Promise<void> {
    const { home, failure } = this.#cluster;
    // With a failure, the load may have committed after all.
    if (!failure) await home.query(LIST_AGAIN, [numberArray(this.#staged)]).catch(ignore);
  }
}
