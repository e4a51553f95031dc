// A load holds back writes in every process by a note in the head. The note counts while the load has the load lock.
import type { Hold, TreeId } from '@slicedb/core';
import { type Cluster, newToken } from '../cluster.ts';
import { CommitLock } from '../commit/commit-lock.ts';
import { Lock } from '../schema.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';

/** A staged tree is garbage without a version. Giving it one lets it be swept. */
const ABANDON_STAGED = 'UPDATE slicedb.garbage SET version = 0 WHERE version IS NULL';
const END_HOLD = `WITH freed AS (UPDATE slicedb.head SET hold = NULL WHERE hold IS NOT NULL) ${ABANDON_STAGED}`;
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

/** All its statements go through the session that has the load lock, so none takes effect after the lock is lost. */
export class LoadHold {
  readonly token = newToken();
  readonly #session: Connection;

  /** Waits for the load before, in any process. */
  static async acquire({ home }: Cluster): Promise<LoadHold> {
    const session = await home.connect(true);
    await session.query(`SELECT pg_advisory_lock(${Lock.load})`);
    const hold = new LoadHold(session);
    await hold.#betweenRounds(END_HOLD);
    return hold;
  }

  private constructor(session: Connection) {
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
  }

  /** A load's commit ends its hold. Otherwise this does, or failing that, any process once the session is gone. */
  async release(committed: boolean): Promise<void> {
    if (!committed) await this.#betweenRounds(END_HOLD).catch(ignore);
    await this.#session.close();
  }
}
