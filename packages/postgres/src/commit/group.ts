// One attempt to commit a request batch. This process is the commit group's leader: it holds the store-wide commit
// lock, and may also commit the requests that other processes have waiting in the table `slicedb.inbox`.
//
// The coordinator server validates the requests and applies its own writes under the commit lock. Every other server
// that has writes then prepares them as one transaction, called that server's batch. The coordinator server does not
// prepare: its ordinary COMMIT is the decision. This is two-phase commit with presumed abort and the last-resource
// optimization.
import { allFinished } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { FINISHING, finishPrepared, preparedName } from '../resolver.ts';
import type { Head, LatestBatches } from '../schema/head.ts';
import { Lock } from '../schema/locks.ts';
import { fromBytea } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';
import type { Server } from '../server/server.ts';
import type { CommitRequest, Part } from './request.ts';
import type { Listing, RequestBatch } from './request-batch.ts';

/**
 * Begins a server's batch by taking the `serverBatch` lock. An earlier batch holds that lock for as long as it is
 * prepared. If the wait times out, the earlier batch's leader is presumed dead, so `Committer` commits or rolls back
 * that batch and then retries.
 */
const BEGIN_BATCH = `BEGIN; SET LOCAL lock_timeout = '200ms'; SELECT pg_advisory_xact_lock(${Lock.serverBatch}); SET LOCAL lock_timeout = 0`;
/** Records the batch's version in `slicedb.applied`, and returns the version of the server's previous batch. */
const RECORD_APPLIED = {
  name: 'claim',
  text: `WITH claimed AS (INSERT INTO slicedb.applied VALUES ($1) ON CONFLICT DO NOTHING)
    SELECT version FROM slicedb.applied ORDER BY version DESC LIMIT 1`,
};
const WRITE = { name: 'write', text: 'SELECT slicedb.write($1, $2, $3, $4, $5)' };
const MERGE = 'SELECT slicedb.merge($1, $2, $3)';
const FETCH_PARTS = {
  name: 'fetch parts',
  text: `SELECT batch, post, server, trees, buckets, array_send(keys), array_send(contents) FROM slicedb.inbox
    WHERE batch = ANY ($1) AND server > 0`,
};

/** What can block a request: a load's table lock or a priority lease. `slicedb.accept` calls the lease 'turn'. */
export type Blocker = 'load' | 'turn';
const BLOCKER_LOCKS: Record<Blocker, string> = { load: Lock.load, turn: Lock.lease };

/** The outcome of a request. An `undecided` request was neither committed nor refused, and can be sent again. */
export type Verdict = 'accepted' | 'conflict' | 'undecided' | Blocker;

/** A request that the commit group has accepted, as `slicedb.accept` returns it. */
interface Accepted {
  /** The unique id of the request's batch (`RequestBatch.token`). */
  batch: string;
  /** The request's index in its batch. */
  post: number;
  version: number;
  servers: number[];
}

/** The result of `slicedb.run_round`, the SQL function that runs a commit group. */
interface Outcome extends Listing {
  refused: Record<number, Verdict | undefined>;
  accepted: Accepted[];
  /** Each server's latest batch before this commit group. */
  before: LatestBatches;
  head: Head;
}

type Commit = Accepted & Pick<CommitRequest, 'parts' | 'stagedTrees'>;

export interface GroupOptions {
  /** The blocker to wait for. Once it has ended, no new blocker of that kind can start until the group is done. */
  waitsFor: Blocker | undefined;
  /** Whether the group also commits the waiting requests of other processes. */
  includesOthers: boolean;
}

export class CommitGroup {
  readonly #cluster: Cluster;
  readonly #batch: RequestBatch;
  readonly #coordinator: Connection;

  constructor(cluster: Cluster, batch: RequestBatch, coordinator: Connection) {
    this.#cluster = cluster;
    this.#batch = batch;
    this.#coordinator = coordinator;
  }

  /** Sends the batch and runs the commit group. If this throws, the caller must withdraw the batch. */
  async run({ waitsFor, includesOthers }: GroupOptions): Promise<{ verdicts: Verdict[]; head: Head }> {
    const batch = this.#batch;
    const hasOthers = this.#cluster.populated.length > 1;
    // With one server, the whole transaction is one message, so the commit lock is never held while the server waits
    // for this process.
    const sql = `${hasOthers ? 'BEGIN; ' : ''}${waitsFor ? `SELECT pg_advisory_xact_lock_shared(${BLOCKER_LOCKS[waitsFor]}); ` : ''}
      SELECT slicedb.run_round(${batch.token}, ${batch.requests.length}, ${batch.since}, ${includesOthers})`;
    const coordinator = this.#coordinator;
    const [, [[json]]] = await coordinator.inOneWrite(() =>
      Promise.all([batch.send(coordinator), coordinator.query(sql)]),
    );
    const outcome: Outcome = JSON.parse(json);
    if (hasOthers) await this.#commitInTwoPhases(outcome);

    const own = outcome.accepted.filter((accepted) => accepted.batch === batch.token).map(({ post }) => post);
    const committed = new Set([...outcome.committed, ...own]);
    const verdicts = batch.requests.map((_, index) =>
      committed.has(index) ? 'accepted' : (outcome.refused[index] ?? 'undecided'),
    );
    if (verdicts.includes('undecided') && !batch.isConclusive(outcome)) throw batch.unknownOutcome();
    return { verdicts, head: outcome.head };
  }

  async #commitInTwoPhases({ accepted, before }: Outcome): Promise<void> {
    const cluster = this.#cluster;
    const participants = cluster.populated.filter(({ position }) =>
      accepted.some(({ servers }) => servers.includes(position)),
    );
    const finish = (outcome: 'COMMIT' | 'ROLLBACK'): Promise<unknown> =>
      // If a server misses this statement, the next process that needs the server finishes its batch.
      Promise.all(
        participants.map((server) =>
          finishPrepared(cluster, server, this.#batch.token, outcome).catch(cluster.warning(FINISHING)),
        ),
      );
    const stopHeartbeat = this.#coordinator.keepAlive(cluster.stallTimeout);
    try {
      const commits = await this.#withParts(accepted.filter(({ servers }) => servers.length > 0));
      await allFinished(participants.map((server) => this.#prepare(server, commits, before)));
    } catch (error) {
      await finish('ROLLBACK');
      throw error;
    } finally {
      stopHeartbeat();
    }
    await this.#coordinator.query('COMMIT');
    await finish('COMMIT');
  }

  /**
   * Attaches the writes to each accepted request. The writes of other processes' requests are fetched over a second
   * connection, not the one that holds the commit lock. PostgreSQL cannot time out a session that is blocked sending
   * rows, so a stall of this process would otherwise keep the lock held.
   */
  async #withParts(accepted: Accepted[]): Promise<Commit[]> {
    const { token, requests } = this.#batch;
    const others = [...new Set(accepted.map(({ batch }) => batch))].filter((batch) => batch !== token);
    const rows = others.length > 0 ? await this.#cluster.coordinator.query(FETCH_PARTS, [`{${others}}`]) : [];
    const fetched = new Map<string, Part[]>();
    for (const [batch, post, server, trees, buckets, keys, contents] of rows) {
      const part = { server: Number(server), arrays: [trees, buckets, fromBytea(keys), fromBytea(contents)] };
      fetched.set(`${batch}/${post}`, [...(fetched.get(`${batch}/${post}`) ?? []), part]);
    }
    return accepted.map((commit) => {
      const { batch, post } = commit;
      const { parts, stagedTrees } =
        batch === token ? requests[post] : { parts: fetched.get(`${batch}/${post}`) ?? [], stagedTrees: new Map() };
      return { ...commit, parts, stagedTrees };
    });
  }

  /** Writes and prepares one server's batch, and checks that the server has not lost its previous batch. */
  #prepare(server: Server, all: Commit[], before: LatestBatches): Promise<void> {
    const { position } = server;
    const commits = all.filter(({ servers }) => servers.includes(position));
    return server.use(async (connection) => {
      const [, [[previous]]] = await Promise.all([
        connection.query(BEGIN_BATCH),
        connection.query(RECORD_APPLIED, [commits.at(-1)?.version]),
        ...commits.flatMap(({ version, stagedTrees, parts }) => [
          ...Array.from(stagedTrees, (trees) => connection.query(MERGE, [version, ...trees])),
          ...parts
            .filter((part) => part.server === position)
            .map(({ arrays }) => connection.query(WRITE, [version, ...arrays])),
        ]),
        connection.query(`PREPARE TRANSACTION ${preparedName(this.#cluster, server, this.#batch.token)}`),
      ]);
      if (Number(previous) === (before[position]?.version ?? 0)) return;
      // The server's previous batch is not the expected one. That is harmless if this process has lost the commit lock
      // and other groups have committed since. In that case the next query fails with the real cause.
      await this.#coordinator.query('SELECT');
      throw this.#cluster.lostCommits(server);
    });
  }
}
