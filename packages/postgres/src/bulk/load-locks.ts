// A load's table locks. They are advisory locks on trees, which block writes from every process and end with the
// session.
//
// A load writes its rows to staged trees, which readers cannot see until the load commits. `slicedb.garbage` lists the
// staged trees, so that the sweeper (sweeper.ts) can delete their rows if the load fails.
import { CATALOG_TREE, type TableLock, type TreeId } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { Lock, LockClass } from '../schema/locks.ts';
import { numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';

/** A staged tree is listed in `slicedb.garbage` without a version. Setting a version lets the sweeper delete it. */
const ABANDON_STAGED = 'UPDATE slicedb.garbage SET version = 0 WHERE version IS NULL';
/**
 * Lists trees as garbage. A tree that is already listed gets a different version, because a sweep that is already
 * running would otherwise remove the listing and miss the newest rows.
 */
const LIST_AGAIN = `INSERT INTO slicedb.garbage AS listed SELECT unnest($1::int[]), 0
  ON CONFLICT (tree) DO UPDATE SET version = coalesce(listed.version, 0) - 1`;
/** Locks trees. This waits for any commit group that is writing to them. */
const LOCK_TREES = 'SELECT pg_advisory_lock($1, tree) FROM unnest($2::int[]) tree';

/** Hands all staged trees to the sweeper if no session holds the load lock, which means that their load has died. */
export const ABANDON_DEAD_LOAD = `${ABANDON_STAGED} AND pg_try_advisory_xact_lock_shared(${Lock.load})`;

export class LoadLocks {
  readonly session: Connection;
  readonly #cluster: Cluster;
  readonly #staged: TreeId[] = [];

  /** Takes the store's load lock. This waits for any other load, in any process. */
  static async acquire(cluster: Cluster): Promise<LoadLocks> {
    const session = await cluster.coordinator.connect(true);
    await session.query(`SELECT pg_advisory_lock(${Lock.load}); ${ABANDON_STAGED}`);
    return new LoadLocks(cluster, session);
  }

  private constructor(cluster: Cluster, session: Connection) {
    this.#cluster = cluster;
    this.session = session;
  }

  /** Locks the catalog and these trees, in addition to those that are already locked. */
  async set({ writes, deletes }: TableLock): Promise<void> {
    await Promise.all([
      this.session.query(LOCK_TREES, [LockClass.loadedWrites, numberArray([CATALOG_TREE, ...writes])]),
      this.session.query(LOCK_TREES, [LockClass.loadedDeletes, numberArray(deletes)]),
    ]);
  }

  /** Registers a tree as staged. Call this before writing to the tree, so that its rows are swept after a crash. */
  async registerStaged(tree: TreeId): Promise<void> {
    await this.session.query('INSERT INTO slicedb.garbage VALUES ($1, NULL)', [tree]);
    this.#staged.push(tree);
  }

  async release(committed: boolean): Promise<void> {
    if (!committed) await this.session.query(ABANDON_STAGED).catch(() => this.#listStagedAgain());
    await this.session.close();
  }

  /**
   * Lists the staged trees as garbage again after the load has lost its session, and with it the load lock. The sweeper
   * may have emptied and unlisted those trees while the load was still adding rows to them.
   */
  async #listStagedAgain(): Promise<void> {
    const { coordinator, failure } = this.#cluster;
    // If the outcome of a commit is unknown, the load may have committed, and its trees may be live.
    if (failure) return;
    const warn = this.#cluster.warning("Discarding a failed load's rows");
    await coordinator.query(LIST_AGAIN, [numberArray(this.#staged)]).catch(warn);
  }
}
