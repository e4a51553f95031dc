// A request batch: the commit requests that one instance sends to the coordinator server together. They wait in the
// table `slicedb.inbox` until a commit group takes them. After a failure, the batch finds out which of them were
// committed.
import { randomBytes } from 'node:crypto';
import { sleep } from '@slicedb/core';
import { DbError, hasCode, messageOf } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import { Lock } from '../schema/locks.ts';
import type { Connection } from '../server/connection.ts';
import type { CommitRequest } from './request.ts';

/** Turns off the WAL sync for the insert. A request has to last only as long as its sender waits for it. */
const WITHOUT_SYNC = "FROM set_config('synchronous_commit', 'off', true)";
const PART_COLUMNS = 'batch, post, part, server, trees, buckets, keys, contents';
const INSERT_REQUEST = {
  name: 'post',
  text: `INSERT INTO slicedb.inbox (${PART_COLUMNS}, terms, read_from, read_to, written, id)
    SELECT $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, nextval('slicedb.posts') ${WITHOUT_SYNC}`,
};
const INSERT_PART = {
  name: 'post part',
  text: `INSERT INTO slicedb.inbox (${PART_COLUMNS}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
};

const RETRY_MS = 100;
/**
 * For this long after a batch was sent, its commits are sure to be listed in `slicedb.commits`. As a safety margin, the
 * sweeper keeps that table's rows for twice as long.
 */
export const COMMITS_LISTED_MS = 60_000;

/** Tokens start at a random 62-bit number, so that two processes do not use the same token. */
let nextToken = randomBytes(8).readBigUInt64LE() >> 2n;

/** The result of `slicedb.committed`. */
export interface Listing {
  /** The indexes of the batch's requests that are committed. */
  committed: number[];
  /** Whether `slicedb.commits` still lists every commit after the batch's oldest snapshot. */
  isComplete: boolean;
}

export class RequestBatch {
  /** The batch's unique id, a whole number. If the batch's sender runs a commit group, this is the group's id too. */
  readonly token = String(nextToken++);
  readonly requests: CommitRequest[];
  /** The oldest version that any of the requests was planned against. */
  readonly since: number;
  readonly #cluster: Cluster;
  readonly #began = Date.now();

  constructor(cluster: Cluster, requests: CommitRequest[]) {
    this.#cluster = cluster;
    this.requests = requests;
    this.since = requests.reduce((least, { since }) => Math.min(least, since), Number.POSITIVE_INFINITY);
  }

  /** Inserts the requests into the inbox, in one transaction. */
  send(coordinator: Connection): Promise<unknown> {
    const rows = this.requests.flatMap(({ parts, header, isPrivate }, index) =>
      parts
        .filter(({ server }) => server === 0 || !isPrivate)
        .map(({ server, arrays }, part) => () => {
          const values = [this.token, index, part, server, ...arrays];
          return part === 0
            ? coordinator.query(INSERT_REQUEST, [...values, ...header])
            : coordinator.query(INSERT_PART, values);
        }),
    );
    if (rows.length === 1) return rows[0]();
    return Promise.all([
      coordinator.query('BEGIN'),
      ...rows.map((insert) => insert()),
      coordinator.query('COMMIT WORK'),
    ]);
  }

  /** Returns whether a request that is missing from the listing was certainly not committed. */
  isConclusive({ committed, isComplete }: Listing): boolean {
    return isComplete || committed.length === this.requests.length || Date.now() - this.#began < COMMITS_LISTED_MS;
  }

  /**
   * Cleans up after a failure: deletes the batch's requests from the inbox, and returns the indexes of those that were
   * committed. If the connection was lost, the batch may still be on its way to the server. A placeholder row with the
   * primary key of the batch's first row then makes the late insert fail.
   */
  async withdraw(cause: unknown): Promise<number[]> {
    const { token } = this;
    const placeholder = `INSERT INTO slicedb.inbox (batch, post, part) VALUES (${token}, 0, 0) ON CONFLICT DO NOTHING;`;
    const placeholderIfNeeded = hasCode(cause, 'DB_UNAVAILABLE') ? placeholder : '';
    // If the batch is being inserted right now, the first placeholder insert waits for that, so that the DELETE sees
    // the batch's rows. The UPDATE changes nothing, but makes this transaction wait for synchronous standbys. That is
    // needed because a session that was terminated during its commit has not waited for the standbys.
    const sql = `${placeholderIfNeeded} SELECT pg_advisory_xact_lock(${Lock.commit});
      DELETE FROM slicedb.inbox WHERE batch = ${token}; ${placeholderIfNeeded}
      UPDATE slicedb.commits SET at = at WHERE version > ${this.since} AND batch = ${token};
      SELECT slicedb.committed(${token}, ${this.since})`;
    const cluster = this.#cluster;
    for (const deadline = Date.now() + cluster.stallTimeout; Date.now() < deadline; await sleep(RETRY_MS)) {
      const rows = await cluster.coordinator.query(sql).catch(() => undefined);
      const listing: Listing | undefined = rows && JSON.parse(rows[0][0]);
      if (listing && this.isConclusive(listing)) return listing.committed;
      if (listing) break;
    }
    throw this.unknownOutcome(cause);
  }

  /** Marks this instance as failed, and returns the error that all later calls get. */
  unknownOutcome(cause?: unknown): DbError {
    const message = 'The last commit is either whole or absent, but it is not known which. Reopen the store, and look.';
    this.#cluster.failure = new DbError('DB_RUNRECOVERY', `${message} ${cause ? messageOf(cause) : ''}`.trim(), {
      cause,
    });
    return this.#cluster.failure;
  }
}
