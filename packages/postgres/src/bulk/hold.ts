// A load holds back writes in every process by a note in the head. The note counts while the load has the load lock.
import type { Hold, TreeId } from '@slicedb/core';
import { type Cluster, newToken } from '../cluster.ts';
import { CommitLock } from '../commit/commit-lock.ts';
import { Lock } from '../schema.ts';
import { numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';

/** A staged tree is garbage without a version. Giving it one lets it be swept. */
const ABANDON_STAGED = 'UPDATE slicedb.garbage SET version = 0 WHERE version IS NULL';
const END_HOLD = `WITH freed AS (UPDATE slicedb.head SET hold = NULL WHERE hold IS NOT NULL) ${ABANDON_STAGED}`;
/** The version changes even if the tree is listed, so that a sweep under way does not cross it off. */
const LIST_AGAIN = `INSERT INTO slicedb.garbage AS listed SELECT unnest($1::int[]), 0
  ON CONFLICT (tree) DO UPDATE SET version = coalesce(listed.version, 0) - 1`;
const LOAD_IS_OVER = `SELECT pg_try_advisory_xact_lock_shared(${Lock.load})`;

const PATIENCE_MS = 1000;

/** Ends the hold of a load that has died. */
export async function endAbandonedHold(cluster: Cluster): Promise<void> {
  const [[over]] = await cluster.home.query(LOAD_IS_OVER);
  if (over !== 't') return;
  const end = async (home: Connection): Promise<void> => {
    const [[stillOver]] = await home.query(LOAD_IS_OVER);
    if (stillOver === 't') await home.query(END_HOLD);
  };
  await CommitLock.during(cluster, end, PATIENCE_MS);
}

/** It changes the head only through the session that has the load lock, so never after the lock is lost. */
export class LoadHold {
  readonly token = newToken();
  readonly #cluster: Cluster;
  readonly #session: Connection;
  readonly #staged: TreeId[] = [];

  /** Waits for the load before, in any process. */
  static async acquire(cluster: Cluster): Promise<LoadHold> {
    const session = await cluster.home.connect(true);
    await session.query(`SELECT pg_advisory_lock(${Lock.load})`);
    const hold = new LoadHold(cluster, session);
    await hold.#betweenRounds(END_HOLD);
    return hold;
  }

  private constructor(cluster: Cluster, session: Connection) {
    this.#cluster = cluster;
    this.#session = session;
  }

  async #betweenRounds(statement: string, values?: unknown[]): Promise<void> {
    const session = this.#session;
    await Promise.all([
      session.query(`BEGIN; SELECT pg_advisory_xact_lock(${Lock.commit})`),
      session.query(statement, values),
      session.query('COMMIT'),
    ]);
  }

  set(hold: Hold): Promise<void> {
    return this.#betweenRounds('UPDATE slicedb.head SET hold = $1', [JSON.stringify({ ...hold, token: this.token })]);
  }

  /** Comes before the first row of the tree, so that no crash leaves rows that nobody knows of. */
  async noteStaged(tree: TreeId): Promise<void> {
    await this.#session.query('INSERT INTO slicedb.garbage VALUES ($1, NULL)', [tree]);
    this.#staged.push(tree);
  }

  /** A load's commit ends its hold. Otherwise this does, or failing that, any process once the session is gone. */
  async release(committed: boolean): Promise<void> {
    if (!committed) await this.#betweenRounds(END_HOLD).catch(() => this.#listStagedAgain());
    await this.#session.close();
  }

  /** After the lock was lost, the load may have added rows to trees that were already swept. */
  async #listStagedAgain(): Promise<void> {
    const { home, failure } = this.#cluster;
    // With a failure, the load may have committed after all.
    if (!failure) await home.query(LIST_AGAIN, [numberArray(this.#staged)]).catch(ignore);
  }
}
