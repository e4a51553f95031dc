// The posts that one process hands to the home together, and the ways to learn what has become of them.
import { randomBytes } from 'node:crypto';
import { sleep } from '@slicedb/core';
import { DbError, hasCode, messageOf } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import { Lock } from '../schema/locks.ts';
import type { Connection } from '../server/connection.ts';
import type { Post } from './post.ts';

/** A post has to last only as long as its sender waits for it, so it waits for no flush. */
const UNFLUSHED = "FROM set_config('synchronous_commit', 'off', true)";
const PART_COLUMNS = 'batch, post, part, server, trees, buckets, keys, contents';
const POST = {
  name: 'post',
  text: `INSERT INTO slicedb.inbox (${PART_COLUMNS}, terms, read_from, read_to, written, id)
    SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, nextval('slicedb.posts') ${UNFLUSHED}`,
};
const POST_PART = {
  name: 'post part',
  text: `INSERT INTO slicedb.inbox (${PART_COLUMNS}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
};

const ASK_AGAIN_MS = 100;
/** Commits stay listed for twice as long. */
export const SURELY_LISTED_MS = 60_000;

/** Where it begins is random, so that no other process ever has the same. */
let nextToken = randomBytes(8).readBigUInt64LE() >> 2n;

/** What `slicedb.committed` gives. */
export interface Listing {
  committed: number[];
  isComplete: boolean;
}

export class Batch {
  /** A whole number, which also names the round that it may lead. */
  readonly token = String(nextToken++);
  readonly posts: Post[];
  readonly since: number;
  readonly #cluster: Cluster;
  readonly #began = Date.now();

  constructor(cluster: Cluster, posts: Post[]) {
    this.#cluster = cluster;
    this.posts = posts;
    this.since = posts.reduce((least, { since }) => Math.min(least, since), Number.POSITIVE_INFINITY);
  }

  /** All of it arrives, or none. */
  send(home: Connection): Promise<unknown> {
    const rows = this.posts.flatMap(({ parts, header, isPrivate }, post) =>
      parts
        .filter(({ server }) => server === 0 || !isPrivate)
        .map(({ server, arrays }, part) => () => {
          const values = [this.token, post, part, server, ...arrays];
          return part === 0 ? home.query(POST, [...values, ...header]) : home.query(POST_PART, values);
        }),
    );
    if (rows.length === 1) return rows[0]();
    return Promise.all([home.query('BEGIN'), ...rows.map((insert) => insert()), home.query('COMMIT WORK')]);
  }

  /** Whether a post that this listing lacks has surely not been committed. */
  isSettledBy({ committed, isComplete }: Listing): boolean {
    return isComplete || committed.length === this.posts.length || Date.now() - this.#began < SURELY_LISTED_MS;
  }

  /**
   * After a failure: takes back what is still in the inbox, and gives the posts that have been committed. If the
   * connection was lost, the batch may yet arrive, so a row is left in its way.
   */
  async withdraw(cause: unknown): Promise<number[]> {
    const { token } = this;
    const block = `INSERT INTO slicedb.inbox (batch, post, part) VALUES (${token}, 0, 0) ON CONFLICT DO NOTHING;`;
    const blocking = hasCode(cause, 'DB_UNAVAILABLE') ? block : '';
    // The first insert waits for a batch that is on its way in, and the delete then sees it. The update waits for the
    // standbys, which a session that was ended in its commit has not.
    const request = `${blocking} SELECT pg_advisory_xact_lock(${Lock.commit});
      DELETE FROM slicedb.inbox WHERE batch = ${token}; ${blocking}
      UPDATE slicedb.commits SET at = at WHERE version > ${this.since} AND batch = ${token};
      SELECT slicedb.committed(${token}, ${this.since})`;
    const cluster = this.#cluster;
    for (const deadline = Date.now() + cluster.stallTimeout; Date.now() < deadline; await sleep(ASK_AGAIN_MS)) {
      const rows = await cluster.home.query(request).catch(() => undefined);
      const listing: Listing | undefined = rows && JSON.parse(rows[0][0]);
      if (listing && this.isSettledBy(listing)) return listing.committed;
      if (listing) break;
    }
    throw this.unknownOutcome(cause);
  }

  unknownOutcome(cause?: unknown): DbError {
    const message = 'The last commit is either whole or absent, but it is not known which. Reopen the store, and look.';
    this.#cluster.failure = new DbError('DB_RUNRECOVERY', `${message} ${cause ? messageOf(cause) : ''}`.trim(), {
      cause,
    });
    return this.#cluster.failure;
  }
}
