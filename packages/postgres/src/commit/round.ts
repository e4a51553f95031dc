// One numbered commit. The other servers prepare their shares, and then the home commits its own, which decides.
import { allFinished, type Mutation, sleep } from '@slicedb/core';
import { DbError, messageOf } from '@slicedb/encoding';
import { type Cluster, newToken } from '../cluster.ts';
import { readHead } from '../schema.ts';
import { fromBytea, numberArray } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';
import type { Server } from '../server/server.ts';
import { CommitLock } from './commit-lock.ts';
import { finishShare, preparedName } from './resolver.ts';
import { RoundPlan } from './round-plan.ts';
import { type ShareContent, writeShare } from './share-writer.ts';

const PAST_ROUNDS = {
  name: 'past rounds',
  text: 'SELECT version, footprint FROM slicedb.rounds WHERE version > $1 ORDER BY version',
};
const RECORD = {
  name: 'record',
  text: `WITH moved AS (UPDATE slicedb.head SET version = $1, catalog = $2, shares = $3)
    INSERT INTO slicedb.rounds (version, token, footprint) VALUES ($1, $4, $5)`,
};
const DROP_TREES = 'INSERT INTO slicedb.garbage SELECT unnest($2::int[]), $1 ON CONFLICT DO NOTHING';
const END_LOAD = `
  WITH freed AS (UPDATE slicedb.head SET hold = NULL),
    kept AS (DELETE FROM slicedb.garbage WHERE tree = ANY ($2))
  UPDATE slicedb.garbage SET version = $1 WHERE version IS NULL AND tree <> ALL ($2)`;

/** The row stays locked while its share is prepared. Waiting longer than this means that its coordinator is gone. */
const BEGIN_SHARE = "BEGIN; SET LOCAL lock_timeout = '200ms'";
const CLAIM = {
  name: 'claim',
  text: `UPDATE slicedb.applied SET previous = version, version = $1
    RETURNING previous, set_config('lock_timeout', '0', true)`,
};

const ASK_AGAIN_MS = 100;

/** Reads the head, and the rounds after `since`, as soon as the lock is held. */
export async function planRound({ connection, held }: CommitLock, since: number): Promise<RoundPlan> {
  const [, head, past] = await Promise.all([held, readHead(connection), connection.query(PAST_ROUNDS, [since])]);
  return new RoundPlan(
    head,
    past.map(([version, footprint]) => ({ version: Number(version), footprint: fromBytea(footprint) })),
  );
}

export class Round {
  /** The servers, other than the home, that have a share. */
  readonly voters: Server[];
  readonly #cluster: Cluster;
  readonly #lock: CommitLock;
  readonly #plan: RoundPlan;
  readonly #token = newToken();
  readonly #shares: ShareContent[];

  constructor(cluster: Cluster, lock: CommitLock, plan: RoundPlan) {
    this.#cluster = cluster;
    this.#lock = lock;
    this.#plan = plan;
    const layers = plan.staged?.layers ?? new Map();
    this.#shares = cluster.populated.map(() => ({ version: plan.version, writes: [] as Mutation[], layers }));
    for (const write of plan.writes) this.#shares[cluster.positionOf(write.bucket)].writes.push(write);
    this.voters = cluster.populated.filter(
      ({ position }) => position > 0 && (layers.size > 0 || this.#shares[position].writes.length > 0),
    );
  }

  /** If it fails with anything but DB_RUNRECOVERY, the round did not commit and never will. */
  async run(): Promise<void> {
    const lock = this.#lock;
    if (this.voters.length === 0) return this.#decide(this.#writeHome(() => lock.commit()));
    try {
      await allFinished([this.#writeHome(), ...this.voters.map((server) => this.#prepare(server))]);
    } catch (error) {
      await this.#finish('ROLLBACK');
      throw error;
    }
    try {
      await this.#decide(lock.commit());
    } catch (error) {
      if (!this.#cluster.failure) await this.#finish('ROLLBACK');
      throw error;
    }
    await this.#finish('COMMIT');
  }

  async #writeHome(ending?: () => Promise<void>): Promise<void> {
    const { connection } = this.#lock;
    await Promise.all([...this.#record(connection), writeShare(connection, this.#shares[0], ending)]);
  }

  #record(home: Connection): Promise<unknown>[] {
    const { version, catalogVersion, before, footprint, droppedTrees, staged } = this.#plan;
    const shares = { ...before.shares };
    for (const { position } of this.voters) shares[position] = { version, token: this.#token };
    const sent = [home.query(RECORD, [version, catalogVersion, JSON.stringify(shares), this.#token, footprint])];
    if (staged) sent.push(home.query(END_LOAD, [version, numberArray(staged.freshTrees)]));
    if (droppedTrees.length > 0) sent.push(home.query(DROP_TREES, [version, numberArray(droppedTrees)]));
    return sent;
  }

  #prepare(server: Server): Promise<void> {
    const { version, before } = this.#plan;
    const prepare = `PREPARE TRANSACTION ${preparedName(this.#cluster, server, this.#token)}`;
    return server.use(async (connection) => {
      const [, [[previous]]] = await Promise.all([
        connection.query(BEGIN_SHARE),
        connection.query(CLAIM, [version]),
        writeShare(connection, this.#shares[server.position], () => connection.query(prepare)),
      ]);
      if (Number(previous) === (before.shares[server.position]?.version ?? 0)) return;
      // Others have gone on if the lock was lost, and then this fails with the true reason.
      await this.#lock.connection.query('SELECT');
      throw this.#cluster.lostCommits(server);
    });
  }

  /** A server that misses this is told by the next process that needs it. */
  async #finish(outcome: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    await Promise.all(
      this.voters.map((server) => finishShare(this.#cluster, server, this.#token, outcome).catch(ignore)),
    );
  }

  /** A COMMIT whose answer is lost may have gone through. */
  async #decide(committing: Promise<void>): Promise<void> {
    try {
      await committing;
    } catch (error) {
      await this.#lock.abort();
      if (!(await this.#wasCommitted(error))) throw error;
    }
  }

  async #wasCommitted(cause: unknown): Promise<boolean> {
    const cluster = this.#cluster;
    const { version } = this.#plan;
    const ask = async (home: Connection): Promise<boolean | undefined> => {
      if ((await readHead(home)).version < version) return false;
      const [row] = await home.query('SELECT token FROM slicedb.rounds WHERE version = $1', [version]);
      return row && row[0] === this.#token;
    };
    for (const deadline = Date.now() + cluster.stallTimeout; Date.now() < deadline; await sleep(ASK_AGAIN_MS)) {
      const committed = await CommitLock.during(cluster, ask).catch(() => undefined);
      if (committed !== undefined) return committed;
    }
    const message = `The last commit is either whole or absent, but it is not known which. Reopen the store, and look.`;
    cluster.failure = new DbError('DB_RUNRECOVERY', `${message} ${messageOf(cause)}`, { cause });
    throw cluster.failure;
  }
}
