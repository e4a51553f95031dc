// Group commit and two-phase commit. Accepted changes are gathered into a numbered commit group. Each slice with writes
// in the group logs its batch, syncs and votes. The group is committed once all of them have logged it, so there is no
// separate commit record or message. One group is in flight at a time.
import { type Mutation, type TreeId, timers } from '@slicedb/core';
import { DbError, hasCode } from '@slicedb/encoding';
import { countParticipation, type FlushPoint } from '@slicedb/storage';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Sequence } from '../read/slice-view.ts';
import type { IngestedRuns } from '../read/version.ts';
import type { Slices } from '../slices/slices.ts';
import { CommitGroup } from './commit-group.ts';
import { GroupSeqs } from './group-seqs.ts';

const GROUP_BYTES = 32 * 2 ** 20;
const MIN_BATCH_BYTES = 256;
const MAX_EXPECTED = 2 ** 15;
/** The time between two changes counts as planning time up to this limit. The rest is assumed to be idle time. */
const LONGEST_PLANNING_MS = 0.05;
/** The estimate of the sync latency rises by at most this factor for each group, and falls at once. */
const LATENCY_RISE = 1.05;

/** A callback that runs between two commit groups, when no log is being written. */
type Pause = () => void;

export class GroupCommitter {
  readonly counts = { singleSlice: 0, twoPhase: 0 };
  /** During a reslice, the new slice count. Each write then goes to its slice in both the old and the new layout. */
  mirrorCount: number | undefined;
  readonly #slices: Slices;
  readonly #mvcc: MvccState;
  readonly #sync: boolean;
  readonly #epoch: number;
  readonly #groupCounts: number[];
  /** Kept only in a shared store, where the other instances identify their views by commit group. */
  readonly #seqs: GroupSeqs | undefined;
  #group: number;
  /** Every slice has synced all commit groups up to this one. */
  #durableGroup: number;
  #queue: (CommitGroup | Pause)[] = [];
  #inFlight: CommitGroup | undefined;
  /** The newest commit group that is not published yet. */
  #newest: CommitGroup | undefined;
  /** Batches are allocated a little larger than the last group's, which is cheaper than growing them. */
  #expectedBatchBytes = MIN_BATCH_BYTES;
  #lastSubmitted = 0;
  #isBusy = false;
  #isScheduled = false;
  /** The estimated time from sending a commit group to its last vote. */
  #syncLatencyMs = Number.POSITIVE_INFINITY;

  constructor(slices: Slices, mvcc: MvccState, start: FlushPoint, sync: boolean) {
    this.#slices = slices;
    this.#mvcc = mvcc;
    this.#sync = sync;
    this.#epoch = start.epoch;
    this.#groupCounts = [...start.groupCounts];
    this.#group = start.group;
    this.#durableGroup = start.group;
    this.#seqs = slices.host.isShared ? new GroupSeqs(start.group) : undefined;
  }

  /** Returns the sequence number at the end of a commit group, or -1 if the group is too old to be known. */
  seqOf(group: number): number {
    return group >= this.#group ? this.#mvcc.published.seq : (this.#seqs?.of(group) ?? -1);
  }

  /** Resolves when every change accepted so far is published, and rejects if those changes fail. */
  get settled(): Promise<void> {
    return this.#newest?.durable ?? Promise.resolve();
  }

  /** Adds a change to the next commit group, and returns that group's promise. If this throws, nothing was added. */
  submit(
    sequence: Sequence,
    writes: Mutation[],
    ingests: readonly IngestedRuns[],
    droppedTrees: readonly TreeId[],
    sync = this.#sync,
  ): Promise<void> {
    const last = this.#queue.at(-1);
    const isOpen = last instanceof CommitGroup && last.bytes < GROUP_BYTES;
    const group = isOpen ? last : new CommitGroup(sequence, this.#expectedBatchBytes);
    const now = performance.now();
    // Scheduling comes first, because nothing may throw once the change is in the group.
    if (!isOpen) this.#sendSoon();
    group.add(sequence, writes, ingests, droppedTrees, this.#slices.count, this.mirrorCount);
    if (!isOpen) {
      this.#queue.push(group);
      this.#newest = group;
    }
    group.sync ||= sync;
    group.planningMs += Math.min(now - this.#lastSubmitted, LONGEST_PLANNING_MS);
    this.#lastSubmitted = now;
    return group.durable;
  }

  sendIfDue(): void {
    if (this.#isNextDue) this.#startNext();
  }

  #enqueue(pause: Pause): void {
    this.#queue.push(pause);
    this.#schedule();
  }

  /**
   * Switches every slice to its other log file after the changes accepted so far. Resolves with the point of the
   * switch, once all slices have synced their logs up to that point.
   */
  async rotateLogs(shrinks: boolean): Promise<FlushPoint> {
    const slices = this.#slices;
    const point = await new Promise<FlushPoint>((resolve, reject) => {
      this.#enqueue(() => {
        const reached = { epoch: this.#epoch, group: this.#group, groupCounts: [...this.#groupCounts] };
        const rotated = slices.each((slice) => slices.call(slice, 'rotateLog', shrinks));
        rotated.then(
          () => resolve(reached),
          (error) => reject(slices.fail(error)),
        );
      });
    });
    this.#durableGroup = Math.max(this.#durableGroup, point.group);
    return point;
  }

  /**
   * Returns true if planning the next group has taken longer than a recent sync. The group is then sent at once, and
   * later callers plan their writes while it syncs.
   */
  get #isNextDue(): boolean {
    const next = this.#queue[0];
    return next instanceof CommitGroup && next.planningMs > this.#syncLatencyMs;
  }

  #schedule(): void {
    if (this.#queue.length > 0) this.#sendSoon();
  }

  /** Sends the next group after a short delay, so that the callers woken by the last group can all join this one. */
  #sendSoon(): void {
    if (this.#isBusy || this.#isScheduled) return;
    timers.soon(() => {
      this.#isScheduled = false;
      this.#startNext();
    });
    this.#isScheduled = true;
  }

  #startNext(): void {
    const item = this.#isBusy ? undefined : this.#queue.shift();
    if (item instanceof CommitGroup) void this.#send(item);
    else item?.();
    this.#schedule();
  }

  async #send(group: CommitGroup): Promise<void> {
    const sent = performance.now();
    this.#isBusy = true;
    this.#inFlight = group;
    try {
      if (await this.#commit(group)) {
        this.#syncLatencyMs = Math.min(performance.now() - sent, this.#syncLatencyMs * LATENCY_RISE);
        this.#publish(group);
      }
    } catch (error) {
      // Some or all participants may have logged the group, so only recovery can tell its outcome.
      this.#slices.fail(error);
    }
    this.#isBusy = false;
    if (this.#isNextDue) this.#startNext();
    else this.#schedule();
  }

  async #commit(group: CommitGroup): Promise<boolean> {
    const slices = this.#slices;
    const participants = [...group.batches.keys()];
    const header = { group: this.#group + 1, participants, durableGroup: this.#durableGroup };
    this.#expectedBatchBytes = MIN_BATCH_BYTES + Math.min(MAX_EXPECTED, Math.ceil((group.bytes * 1.5) / slices.count));
    if (!slices.isStarted && !(await this.#startSlices())) return false;
    const { sync } = group;
    const batches = participants.map((slice) => group.take(slice));
    const asked = participants.map((slice, i) => slices.call(slice, 'prepare', header, batches[i], sync));
    // Recovery stops at the first incomplete group, so earlier unsynced groups must be synced on the other slices too.
    if (sync && this.#durableGroup < this.#group) {
      for (let slice = 0; slice < slices.manifest.members; slice++)
        if (!group.batches.has(slice)) asked.push(slices.call(slice, 'syncLog'));
    }
    const votes = await Promise.allSettled(asked);
    const refusal = votes.find((vote) => vote.status === 'rejected');
    if (refusal) await this.#abort(header.group, participants, refusal.reason);
    return !refusal;
  }

  #publish(group: CommitGroup): void {
    if (this.#slices.failed) return;
    this.#group++;
    if (group.sync) this.#durableGroup = this.#group;
    countParticipation(this.#groupCounts, [...group.batches.keys()]);
    this.#slices.announce({ group: this.#group, groupCounts: this.#groupCounts });
    if (this.#slices.failed) return;
    this.#seqs?.add(group.sequence.seq);
    this.counts.singleSlice += group.counts.singleSlice;
    this.counts.twoPhase += group.counts.twoPhase;
    this.#mvcc.publish(group.sequence);
    this.#inFlight = undefined;
    if (this.#newest === group) this.#newest = undefined;
    group.resolve();
  }

  async #startSlices(): Promise<boolean> {
    try {
      await this.#slices.ensureStarted();
      return true;
    } catch (error) {
      this.failAll(error instanceof DbError ? error : this.#slices.fail(error));
      return false;
    }
  }

  /**
   * Handles a failed vote. After a full disk, the participants durably erase the group, because its number will be used
   * again. Any other failure leaves the outcome unknown, and fails the store.
   */
  async #abort(group: number, participants: number[], reason: unknown): Promise<void> {
    const slices = this.#slices;
    try {
      if (!hasCode(reason, 'ENOSPC')) throw reason;
      await slices.each((i) => slices.call(participants[i], 'abort', group), participants.length);
      this.failAll(reason);
    } catch (error) {
      slices.fail(error);
    }
  }

  /** Fails every change that is not published, because each may have read the writes of those before it. */
  failAll(error: DbError): void {
    const groups = [this.#inFlight, ...this.#queue].filter((item) => item instanceof CommitGroup);
    this.#queue = this.#queue.filter((item) => !(item instanceof CommitGroup));
    this.#inFlight = undefined;
    this.#newest = undefined;
    for (const group of groups) group.reject(error);
    this.#mvcc.rollBack();
  }
}
