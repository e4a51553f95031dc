// One try at committing a batch. The home judges and writes under the commit lock. If other servers have a share, they
// prepare it before the home commits, which decides.
import { allFinished } from '@slicedb/core';
import type { Cluster } from '../cluster.ts';
import { finishShare, preparedName } from '../resolver.ts';
import type { Head, Shares } from '../schema/head.ts';
import { Lock } from '../schema/locks.ts';
import { fromBytea } from '../server/columns.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';
import type { Server } from '../server/server.ts';
import type { Batch, Listing } from './batch.ts';
import type { Part, Post } from './post.ts';

/** A prepared share keeps the lock. Waiting longer than this means that its coordinator is gone. */
const BEGIN_SHARE = `BEGIN; SET LOCAL lock_timeout = '200ms'; SELECT pg_advisory_xact_lock(${Lock.share}); SET LOCAL lock_timeout = 0`;
const CLAIM = {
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

/** What may hold a post back. */
export type Obstacle = 'load' | 'turn';
/** A post that is `lost` has not been judged. */
export type Verdict = 'accepted' | 'conflict' | 'lost' | Obstacle;

interface Accepted {
  batch: string;
  post: number;
  version: number;
  servers: number[];
}

/** What `slicedb.run_round` gives. */
interface Outcome extends Listing {
  refused: Record<number, Verdict | undefined>;
  accepted: Accepted[];
  before: Shares;
  head: Head;
}

type Commit = Accepted & Pick<Post, 'parts' | 'layers'>;

export interface RoundOptions {
  /** It begins only once this has ended, and keeps the next from beginning. */
  waitsFor: Obstacle | undefined;
  takesOthers: boolean;
}

export class Round {
  readonly #cluster: Cluster;
  readonly #batch: Batch;
  readonly #home: Connection;

  constructor(cluster: Cluster, batch: Batch, home: Connection) {
    this.#cluster = cluster;
    this.#batch = batch;
    this.#home = home;
  }

  /** After a failure, the batch must be withdrawn. */
  async run({ waitsFor, takesOthers }: RoundOptions): Promise<{ verdicts: Verdict[]; head: Head }> {
    const batch = this.#batch;
    const hasOthers = this.#cluster.populated.length > 1;
    // With one server this is a whole transaction in one request, so the lock never waits for this process.
    const request = `${hasOthers ? 'BEGIN; ' : ''}${waitsFor ? `SELECT pg_advisory_xact_lock_shared(${Lock[waitsFor]}); ` : ''}
      SELECT slicedb.run_round(${batch.token}, ${batch.posts.length}, ${batch.since}, ${takesOthers})`;
    const home = this.#home;
    const [, [[json]]] = await home.inOneWrite(() => Promise.all([batch.send(home), home.query(request)]));
    const outcome: Outcome = JSON.parse(json);
    if (hasOthers) await this.#commitEverywhere(outcome);

    const own = outcome.accepted.filter((accepted) => accepted.batch === batch.token).map(({ post }) => post);
    const committed = new Set([...outcome.committed, ...own]);
    const verdicts = batch.posts.map((_, post) =>
      committed.has(post) ? 'accepted' : (outcome.refused[post] ?? 'lost'),
    );
    if (verdicts.includes('lost') && !batch.isSettledBy(outcome)) throw batch.unknownOutcome();
    return { verdicts, head: outcome.head };
  }

  async #commitEverywhere({ accepted, before }: Outcome): Promise<void> {
    const cluster = this.#cluster;
    const voters = cluster.populated.filter(({ position }) =>
      accepted.some(({ servers }) => servers.includes(position)),
    );
    const finish = (outcome: 'COMMIT' | 'ROLLBACK'): Promise<unknown> =>
      // A server that misses this is told by the next process that needs it.
      Promise.all(voters.map((server) => finishShare(cluster, server, this.#batch.token, outcome).catch(ignore)));
    const stopBeating = this.#home.keepAlive(cluster.stallTimeout);
    try {
      const commits = await this.#withParts(accepted.filter(({ servers }) => servers.length > 0));
      await allFinished(voters.map((server) => this.#prepare(server, commits, before)));
    } catch (error) {
      await finish('ROLLBACK');
      throw error;
    } finally {
      stopBeating();
    }
    await this.#home.query('COMMIT');
    await finish('COMMIT');
  }

  /** Others' parts come over another connection. The server could not end this one while it was stuck sending them. */
  async #withParts(accepted: Accepted[]): Promise<Commit[]> {
    const { token, posts } = this.#batch;
    const others = [...new Set(accepted.map(({ batch }) => batch))].filter((batch) => batch !== token);
    const rows = others.length > 0 ? await this.#cluster.home.query(FETCH_PARTS, [`{${others}}`]) : [];
    const fetched = new Map<string, Part[]>();
    for (const [batch, post, server, trees, buckets, keys, contents] of rows) {
      const part = { server: Number(server), arrays: [trees, buckets, fromBytea(keys), fromBytea(contents)] };
      fetched.set(`${batch}/${post}`, [...(fetched.get(`${batch}/${post}`) ?? []), part]);
    }
    return accepted.map((commit) => {
      const { batch, post } = commit;
      const { parts, layers } =
        batch === token ? posts[post] : { parts: fetched.get(`${batch}/${post}`) ?? [], layers: new Map() };
      return { ...commit, parts, layers };
    });
  }

  #prepare(server: Server, all: Commit[], before: Shares): Promise<void> {
    const { position } = server;
    const commits = all.filter(({ servers }) => servers.includes(position));
    return server.use(async (connection) => {
      const [, [[previous]]] = await Promise.all([
        connection.query(BEGIN_SHARE),
        connection.query(CLAIM, [commits.at(-1)?.version]),
        ...commits.flatMap(({ version, layers, parts }) => [
          ...Array.from(layers, (trees) => connection.query(MERGE, [version, ...trees])),
          ...parts
            .filter((part) => part.server === position)
            .map(({ arrays }) => connection.query(WRITE, [version, ...arrays])),
        ]),
        connection.query(`PREPARE TRANSACTION ${preparedName(this.#cluster, server, this.#batch.token)}`),
      ]);
      if (Number(previous) === (before[position]?.version ?? 0)) return;
      // Others have gone on if the lock was lost, and then this fails with the true reason.
      await this.#home.query('SELECT');
      throw this.#cluster.lostCommits(server);
    });
  }
}
