import { type Change, type EnvironmentStat, yieldToEventLoop } from '@slicedb/core';
import { conflict, hasCode } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Moments } from '../read/moments.ts';
import { VersionView, type Views } from '../read/view.ts';
import { resolveShares } from '../resolver.ts';
import type { Connection } from '../server/connection.ts';
import { ignore, SqlState, sqlState } from '../server/failures.ts';
import { Batch } from './batch.ts';
import { type Post, postOf, type Staged } from './post.ts';
import { type Obstacle, Round, type RoundOptions, type Verdict } from './round.ts';

/** So that a round's answer is small, and never waits for this process to read it. */
const MOST_POSTS = 256;

interface Submission {
  post: Post;
  resolve(): void;
  reject(error: unknown): void;
}

interface Attempt {
  verdicts: Verdict[];
  failure?: { error: unknown };
}

/** One batch at a time is under way in each lane. The changes that gather meanwhile share the next. */
interface Lane {
  waitsFor: Obstacle | undefined;
  waiting: Submission[];
  running?: Promise<void>;
}

export class Committer {
  readonly counts: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly #cluster: Cluster;
  readonly #moments: Moments;
  /** What a load or a turn holds back waits in a lane of its own, so that other changes pass. */
  readonly #lanes: Record<Obstacle | 'free', Lane> = {
    free: { waitsFor: undefined, waiting: [] },
    load: { waitsFor: 'load', waiting: [] },
    turn: { waitsFor: 'turn', waiting: [] },
  };

  constructor({ cluster, moments }: Views) {
    this.#moments = moments;
    this.#cluster = cluster;
  }

  #postOf(change: Change, staged?: Staged): Post {
    if (!(change.view instanceof VersionView)) throw new Error('The change was planned on another store');
    return postOf(this.#cluster, change, change.view.head.version, staged);
  }

  /** Resolves once the change is durable. */
  async commit(change: Change): Promise<void> {
    if (change.writes.length === 0 && change.droppedTrees.length === 0) {
      // What writes nothing has its place in the order where its view was taken, which must be after its call.
      if (change.view instanceof VersionView && change.view.purpose === 'guess') throw conflict();
      return;
    }
    const post = this.#postOf(change);
    await new Promise<void>((resolve, reject) => this.#enter(this.#lanes.free, { post, resolve, reject }));
  }

  /** A load commits through the session that has its hold, and so never after it has lost that. */
  async commitLoad(change: Change, staged: Staged, session: Connection): Promise<void> {
    const post = this.#postOf(change, staged);
    for (;;) {
      const { verdicts, failure } = await this.#attempt([post], { waitsFor: undefined, takesOthers: false }, session);
      if (verdicts[0] === 'accepted') return this.#count(post);
      if (failure && sqlState(failure.error) !== SqlState.lockTimeout) throw failure.error;
      if (verdicts[0] !== 'lost') throw conflict();
    }
  }

  #count({ servers }: Post): void {
    this.counts[servers.length > 0 ? 'twoPhase' : 'singleSlice']++;
  }

  #enter(lane: Lane, submission: Submission): void {
    lane.waiting.push(submission);
    lane.running ??= this.#run(lane);
  }

  async #run(lane: Lane): Promise<void> {
    // The pause lets all who were answered by one packet, or by the last round, get into the same batch.
    for (await yieldToEventLoop(); lane.waiting.length > 0; await yieldToEventLoop())
      await this.#settle(lane.waiting.splice(0, MOST_POSTS), lane.waitsFor);
    lane.running = undefined;
  }

  /** A first failure may be that of a stale connection, or of another process's change. So it is tried once more, alone. */
  async #settle(batch: Submission[], waitsFor: Obstacle | undefined): Promise<void> {
    let open = batch;
    try {
      for (let hasFailed = false; open.length > 0; ) {
        const posts = open.map(({ post }) => post);
        const { verdicts, failure } = await this.#attempt(posts, { waitsFor, takesOthers: !hasFailed });
        open = open.filter((submission, i) => !this.#follow(submission, verdicts[i]));
        if (!failure || sqlState(failure.error) === SqlState.lockTimeout) continue;
        if (hasFailed) throw failure.error;
        hasFailed = true;
      }
    } catch (error) {
      for (const { reject } of open) reject(error);
    }
  }

  /** Says whether that has taken the submission off its hands. */
  #follow(submission: Submission, verdict: Verdict): boolean {
    if (verdict === 'accepted') {
      this.#count(submission.post);
      submission.resolve();
    } else if (verdict === 'conflict') submission.reject(conflict());
    else if (verdict !== 'lost') this.#enter(this.#lanes[verdict], submission);
    return verdict !== 'lost';
  }

  /** After a failure, the posts that are `lost` have left nothing behind. */
  async #attempt(posts: Post[], options: RoundOptions, session?: Connection): Promise<Attempt> {
    const cluster = this.#cluster;
    if (cluster.failure) throw cluster.failure;
    const batch = new Batch(cluster, posts);
    const home = session ?? (await cluster.home.borrow());
    try {
      const { verdicts, head } = await new Round(cluster, batch, home).run(options);
      if (verdicts.every((verdict) => verdict === 'accepted')) this.#moments.heard(head);
      if (!session) cluster.home.giveBack(home);
      return { verdicts };
    } catch (error) {
      // Its transaction may be open, with the commit lock. A load's session must outlive that.
      await home.rollBack();
      if (!session) cluster.home.giveBack(home);
      if (cluster.failure) throw cluster.failure;
      const committed = await batch.withdraw(error);
      // The posts that are committed must be reported, whatever else fails.
      await (committed.length > 0 ? this.#resolveShares().catch(ignore) : this.#resolveShares());
      return { verdicts: posts.map((_, post) => (committed.includes(post) ? 'accepted' : 'lost')), failure: { error } };
    }
  }

  /** A server that is down may have no part in the round, but a share that this user may not end will never go. */
  async #resolveShares(): Promise<void> {
    const cluster = this.#cluster;
    const results = await Promise.allSettled(
      cluster.populated.slice(1).map((server) => resolveShares(cluster, server, 0)),
    );
    for (const result of results) {
      if (result.status === 'rejected' && !hasCode(result.reason, 'DB_UNAVAILABLE')) throw result.reason;
    }
  }

  async close(): Promise<void> {
    const lanes = Object.values(this.#lanes);
    while (lanes.some(({ running }) => running)) await Promise.all(lanes.map(({ running }) => running));
  }
}
