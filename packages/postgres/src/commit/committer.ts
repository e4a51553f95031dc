import { breathe, type Cancel, type Change, type EnvironmentStat, sleep, type Turn, timers } from '@slicedb/core';
import { hasCode, invalid } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Moments } from '../read/moments.ts';
import { VersionView, type Views } from '../read/view.ts';
import { SqlState, sqlState } from '../server/failures.ts';
import { CommitLock } from './commit-lock.ts';
import { resolveShares } from './resolver.ts';
import { planRound, Round } from './round.ts';
import { isHeldBack, type Proposal, type Staged, type Verdict } from './round-plan.ts';

interface Submission extends Proposal {
  resolve(): void;
  reject(error: unknown): void;
}

interface TurnRequest {
  milliseconds: number;
  resolve(turn: Turn): void;
  reject(error: unknown): void;
}

const HOLD_POLL_MS = 25;

/** Runs one round at a time. The changes that gather during a round share the next. */
export class Committer {
  readonly counts: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly #cluster: Cluster;
  readonly #moments: Moments;
  readonly #waiting: Submission[] = [];
  readonly #turnRequests: TurnRequest[] = [];
  /** Changes that wait for a load, in any process, to end. */
  readonly #held = new Set<Submission>();
  #turn: Turn | undefined;
  #running: Promise<void> | undefined;
  #watchingHold = false;

  constructor({ cluster, moments }: Views) {
    this.#cluster = cluster;
    this.#moments = moments;
  }

  /** Resolves once the change is durable. */
  async commit(change: Change, staged?: Staged): Promise<void> {
    const { view, writes, droppedTrees, turn } = change;
    if (!(view instanceof VersionView)) throw new Error('The change was planned on another store');
    // What writes nothing has its place in the order where its view was taken.
    if (!staged && writes.length === 0 && droppedTrees.length === 0) return;
    await new Promise<void>((resolve, reject) => {
      const submission = { change, since: view.head.version, staged, resolve, reject };
      if (turn && turn === this.#turn) {
        this.#waiting.unshift(submission);
        turn.release();
      } else {
        this.#waiting.push(submission);
      }
      this.#wake();
    });
  }

  takeTurn(milliseconds: number): Promise<Turn> {
    return new Promise((resolve, reject) => {
      this.#turnRequests.push({ milliseconds, resolve, reject });
      this.#wake();
    });
  }

  #wake(): void {
    this.#running ??= this.#run();
  }

  async #run(): Promise<void> {
    // The pause lets all who were answered by one packet, or by the last round, get into the same round.
    for (await breathe(); this.#waiting.length + this.#turnRequests.length > 0; await breathe()) {
      const request = this.#turnRequests.shift();
      const lock = request && (await this.#giveTurn(request));
      const batch = this.#waiting.splice(0);
      if (batch.length > 0) await this.#settle(batch, lock);
      await lock?.abort();
    }
    this.#running = undefined;
  }

  /** A turn is a round whose lock is taken before its first change is planned. Resolves when the turn ends. */
  async #giveTurn({ milliseconds, resolve, reject }: TurnRequest): Promise<CommitLock | undefined> {
    let lock: CommitLock | undefined;
    try {
      lock = await CommitLock.request(this.#cluster);
      await lock.held;
    } catch (error) {
      await lock?.abort();
      reject(error);
      return undefined;
    }
    let cancel: Cancel | undefined;
    await new Promise<void>((release) => {
      cancel = timers.after(milliseconds, release);
      this.#turn = { release };
      resolve(this.#turn);
    });
    cancel?.();
    this.#turn = undefined;
    return lock;
  }

  async #settle(batch: Submission[], lock: CommitLock | undefined): Promise<void> {
    try {
      const verdicts = await this.#attemptUntilDecided(batch, lock);
      for (const [i, submission] of batch.entries()) {
        const verdict = verdicts[i];
        if (verdict === 'accepted') submission.resolve();
        else if (verdict === 'held') this.#held.add(submission);
        else submission.reject(verdict);
      }
      if (!this.#watchingHold) void this.#watchHold();
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }

  /** A round that failed left nothing, so it is safe to try again. */
  async #attemptUntilDecided(batch: Submission[], turnLock: CommitLock | undefined): Promise<Verdict[]> {
    const cluster = this.#cluster;
    let reconnected = false;
    for (let lock = turnLock; ; lock = undefined) {
      try {
        if (cluster.failure) throw cluster.failure;
        return await this.#attempt(batch, lock ?? (await CommitLock.request(cluster)));
      } catch (error) {
        if (sqlState(error) === SqlState.lockTimeout) {
          const others = cluster.populated.slice(1);
          await Promise.allSettled(others.map((server) => resolveShares(cluster, server, 0))).then(refuseIfForbidden);
        } else if (hasCode(error, 'DB_UNAVAILABLE') && !reconnected) {
          reconnected = true;
        } else {
          throw error;
        }
      }
    }
  }

  async #attempt(batch: Submission[], lock: CommitLock): Promise<Verdict[]> {
    try {
      const oldest = batch.reduce((least, { since }) => Math.min(least, since), Number.POSITIVE_INFINITY);
      const plan = await planRound(lock, oldest);
      const verdicts = batch.map((proposal) => plan.judge(proposal));
      const accepted = verdicts.filter((verdict) => verdict === 'accepted').length;
      if (accepted > 0) {
        const round = new Round(this.#cluster, lock, plan);
        await round.run();
        this.counts[round.voters.length > 0 ? 'twoPhase' : 'singleSlice'] += accepted;
      }
      return verdicts;
    } finally {
      await lock.abort();
    }
  }

  async #watchHold(): Promise<void> {
    this.#watchingHold = true;
    while (this.#held.size > 0) {
      try {
        await sleep(HOLD_POLL_MS);
        const head = await this.#moments.take();
        this.#moments.release(head);
        for (const submission of this.#held) {
          if (isHeldBack(submission, head)) continue;
          this.#held.delete(submission);
          this.#waiting.push(submission);
          this.#wake();
        }
      } catch (error) {
        for (const { reject } of this.#held) reject(error);
        this.#held.clear();
      }
    }
    this.#watchingHold = false;
  }

  async close(): Promise<void> {
    for (const { reject } of this.#turnRequests.splice(0)) reject(invalid('The store is closed.'));
    this.#turn?.release();
    await this.#running;
  }
}

/** A server that is down may have no part in the round, but a share that this user may not end will never go. */
function refuseIfForbidden(results: PromiseSettledResult<void>[]): void {
  for (const result of results) {
    if (result.status === 'rejected' && !hasCode(result.reason, 'DB_UNAVAILABLE')) throw result.reason;
  }
}
