import { Blocked, type Change, Conflict, type EnvironmentStat, yieldToEventLoop } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Snapshots } from '../read/snapshots.ts';
import { SnapshotView, type Views } from '../read/view.ts';
import { FINISHING, resolvePrepared } from '../resolver.ts';
import type { Connection } from '../server/connection.ts';
import { SqlState, sqlState } from '../server/failures.ts';
import { findChange } from './conflicts.ts';
import { type Blocker, CommitGroup, type GroupOptions, type Verdict } from './group.ts';
import { type CommitRequest, encodeRequest, type StagedLoad } from './request.ts';
import { RequestBatch } from './request-batch.ts';

/**
 * Limits the size of a request batch. This keeps the commit group's result small, so that the server never blocks on
 * sending the result to this process while it holds the commit lock.
 */
const MAX_BATCH_REQUESTS = 256;

interface Submission {
  change: Change;
  request: CommitRequest;
  resolve(): void;
  reject(error: unknown): void;
}

interface Attempt {
  verdicts: Verdict[];
  failure?: { error: unknown };
}

/** Each queue has one request batch in progress at a time. Requests that arrive meanwhile form the next batch. */
interface CommitQueue {
  waitsFor: Blocker | undefined;
  waiting: Submission[];
  running?: Promise<void>;
}

/**
 * Commits this instance's changes. It encodes each as a commit request, sends the requests in batches, runs a commit
 * group for each batch, and retries after failures.
 */
export class Committer {
  readonly counts: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly #cluster: Cluster;
  readonly #snapshots: Snapshots;
  /** Requests that a load or a priority lease blocks wait in separate queues, so that they do not delay others. */
  readonly #queues: Record<Blocker | 'unblocked', CommitQueue> = {
    unblocked: { waitsFor: undefined, waiting: [] },
    load: { waitsFor: 'load', waiting: [] },
    turn: { waitsFor: 'turn', waiting: [] },
  };

  constructor({ cluster, snapshots }: Views) {
    this.#snapshots = snapshots;
    this.#cluster = cluster;
  }

  #encode(change: Change, staged?: StagedLoad): CommitRequest {
    if (!(change.view instanceof SnapshotView)) throw new Error('The change was planned on another store');
    return encodeRequest(this.#cluster, change, change.view.head.version, staged);
  }

  /** Resolves once the change is durable. */
  async commit(change: Change): Promise<void> {
    if (change.writes.length === 0 && change.droppedTrees.length === 0) {
      // A change without writes is serialized at its snapshot, so the snapshot must include every commit that finished
      // before the call. A speculative view reuses an earlier snapshot and may lack some, so the caller must try again.
      if (change.view instanceof SnapshotView && change.view.purpose === 'speculative') throw new Conflict();
      return;
    }
    const request = this.#encode(change);
    await new Promise<void>((resolve, reject) =>
      this.#enqueue(this.#queues.unblocked, { change, request, resolve, reject }),
    );
  }

  /**
   * Commits a load through the session that holds its table locks, so that the load cannot commit without the locks.
   */
  async commitLoad(change: Change, staged: StagedLoad, session: Connection): Promise<void> {
    const request = this.#encode(change, staged);
    for (;;) {
      const { verdicts, failure } = await this.#attempt(
        [request],
        { waitsFor: undefined, includesOthers: false },
        session,
      );
      if (verdicts[0] === 'accepted') return this.#count(request);
      if (failure && sqlState(failure.error) !== SqlState.lockTimeout) throw failure.error;
      if (verdicts[0] !== 'undecided') throw this.#conflict(change, request);
    }
  }

  #conflict({ reads }: Change, { since }: CommitRequest): Conflict {
    return new Conflict(() => findChange(this.#cluster, reads, since));
  }

  #count({ servers }: CommitRequest): void {
    this.counts[servers.length > 0 ? 'twoPhase' : 'singleSlice']++;
  }

  #enqueue(queue: CommitQueue, submission: Submission): void {
    queue.waiting.push(submission);
    queue.running ??= this.#run(queue);
  }

  async #run(queue: CommitQueue): Promise<void> {
    // Yielding lets all callers that one network packet or the last commit group has woken join the same batch.
    for (await yieldToEventLoop(); queue.waiting.length > 0; await yieldToEventLoop())
      await this.#settle(queue.waiting.splice(0, MAX_BATCH_REQUESTS), queue.waitsFor);
    queue.running = undefined;
  }

  /**
   * Tries until every request has a verdict. A first failure may come from a stale connection or from another process's
   * request, so the batch is tried once more without other processes' requests. A lock timeout means that a prepared
   * transaction was in the way, and does not count as a failure.
   */
  async #settle(batch: Submission[], waitsFor: Blocker | undefined): Promise<void> {
    let pending = batch;
    try {
      for (let hasFailed = false; pending.length > 0; ) {
        const requests = pending.map(({ request }) => request);
        const { verdicts, failure } = await this.#attempt(requests, { waitsFor, includesOthers: !hasFailed });
        pending = pending.filter((submission, i) => !this.#applyVerdict(submission, verdicts[i]));
        if (!failure || sqlState(failure.error) === SqlState.lockTimeout) continue;
        if (hasFailed) throw failure.error;
        hasFailed = true;
      }
    } catch (error) {
      for (const { reject } of pending) reject(error);
    }
  }

  /** Resolves, rejects or requeues a submission. Returns false if it is still undecided. */
  #applyVerdict(submission: Submission, verdict: Verdict): boolean {
    if (verdict === 'accepted') {
      this.#count(submission.request);
      submission.resolve();
    } else if (verdict === 'conflict') submission.reject(this.#conflict(submission.change, submission.request));
    // A load keeps its table locks for much longer than any patience, so there is no point in waiting.
    else if (verdict === 'load' && submission.change.patience !== undefined) submission.reject(new Blocked());
    else if (verdict !== 'undecided') this.#enqueue(this.#queues[verdict], submission);
    return verdict !== 'undecided';
  }

  /** Runs one commit group. After a failure, the `undecided` requests have left nothing behind on the servers. */
  async #attempt(requests: CommitRequest[], options: GroupOptions, session?: Connection): Promise<Attempt> {
    const cluster = this.#cluster;
    if (cluster.failure) throw cluster.failure;
    const batch = new RequestBatch(cluster, requests);
    const coordinator = session ?? (await cluster.coordinator.borrow());
    try {
      const { verdicts, head } = await new CommitGroup(cluster, batch, coordinator).run(options);
      if (verdicts.every((verdict) => verdict === 'accepted')) this.#snapshots.remember(head);
      if (!session) cluster.coordinator.giveBack(coordinator);
      return { verdicts };
    } catch (error) {
      // The transaction may still be open and hold the commit lock. Roll it back instead of closing the session,
      // because a load's session also holds table locks that the load still needs.
      await coordinator.rollBack();
      if (!session) cluster.coordinator.giveBack(coordinator);
      if (cluster.failure) throw cluster.failure;
      const committed = await batch.withdraw(error);
      // If any request was committed, its caller must be told so, even if the clean-up fails.
      const resolving = this.#resolvePrepared();
      await (committed.length > 0 ? resolving.catch(cluster.warning(FINISHING)) : resolving);
      return {
        verdicts: requests.map((_, index) => (committed.includes(index) ? 'accepted' : 'undecided')),
        failure: { error },
      };
    }
  }

  /**
   * Commits or rolls back the prepared transactions that are left on the servers. A server that is down is ignored,
   * since the commit group may not need it. Other errors are thrown: if the PostgreSQL user lacks the privilege to end
   * a prepared transaction, retrying would never succeed.
   */
  async #resolvePrepared(): Promise<void> {
    const cluster = this.#cluster;
    const results = await Promise.allSettled(
      cluster.populated.slice(1).map((server) => resolvePrepared(cluster, server, 0)),
    );
    for (const result of results) {
      if (result.status === 'rejected' && !hasCode(result.reason, 'DB_UNAVAILABLE')) throw result.reason;
    }
  }

  async close(): Promise<void> {
    const queues = Object.values(this.#queues);
    while (queues.some(({ running }) => running)) await Promise.all(queues.map(({ running }) => running));
  }
}
