// Group commit and two-phase commit. Accepted changes are gathered into a numbered commit group. Each slice with writes
// in the group logs its batch, syncs and votes. The group is committed once all of them have logged it, so there is no
// separate commit record or message. One group is in flight at a time.
import { type Mutation, SHAPES_TREE, TOKENS_TREE, type TreeId, timers } from '@slicedb/core';
import { BatchWriter, DbError, ENTRY_HEADER, hasCode, sliceTable } from '@slicedb/encoding';
import { countParticipation, type FlushPoint, logVersionEdit } from '@slicedb/storage';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Sequence } from '../read/slice-view.ts';
import type { IngestedRuns } from '../read/version.ts';
import type { Slices } from '../slices/slices.ts';
import { GroupSeqs } from './group-seqs.ts';

const GROUP_BYTES = 32 * 2 ** 20;
const MIN_BATCH_BYTES = 256;
const MAX_EXPECTED = 2 ** 15;
/** The time between two changes counts as planning time up to this limit. The rest is assumed to be idle time. */
const LONGEST_PLANNING_MS = 0.05;
/** The estimate of the sync latency rises by at most this factor for each group, and falls at once. */
const LATENCY_RISE = 1.05;

/**
 * These system trees hold the field lists of records ("shapes") and idempotency tokens. Writes to them are ignored when
 * a commit is counted as single-slice or two-phase.
 */
export const isBookkeepingTree = (tree: TreeId): boolean => tree === SHAPES_TREE || tree === TOKENS_TREE;

/** Changes that are logged together, and that all commit or all fail. */
class CommitGroup {
  readonly batches = new Map<number, BatchWriter>();
  readonly counts = { singleSlice: 0, twoPhase: 0 };
  readonly durable: Promise<void>;
  /** An estimate of the time that the group's changes took to plan. */
  planningMs = 0;
  bytes = 0;
  /** True if any change in the group must survive a power cut. */
  sync = false;
  sequence: Sequence;
  resolve: () => void = () => {};
  reject: (error: unknown) => void = () => {};

  readonly #expectedBatchBytes: number;

  constructor(sequence: Sequence, expectedBatchBytes: number) {
    this.#expectedBatchBytes = expectedBatchBytes;
    this.sequence = sequence;
    this.durable = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  batchFor(slice: number): BatchWriter {
    let batch = this.batches.get(slice);
    if (!batch) {
      batch = new BatchWriter(this.#expectedBatchBytes);
      this.batches.set(slice, batch);
    }
    return batch;
  }
}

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

  submit(
    sequence: Sequence,
    writes: Mutation[],
    ingests: readonly IngestedRuns[],
    droppedTrees: readonly TreeId[],
    sync = this.#sync,
  ): Promise<void> {
    const group = this.#openGroup(sequence);
    group.sync ||= sync;
    const owners = sliceTable(this.#slices.count);
    const mirrors = this.mirrorCount === undefined ? owners : sliceTable(this.mirrorCount);
    let only: number | undefined;
    let several = ingests.length > 0 && this.#slices.count > 1;
    for (const { tree, key, bucket, value } of writes) {
      const slice = owners[bucket];
      group.batchFor(slice).add(tree, key, bucket, value);
      if (mirrors[bucket] !== slice) group.batchFor(mirrors[bucket]).add(tree, key, bucket, value);
      group.bytes += ENTRY_HEADER + key.length + (value?.length ?? 0);
      if (isBookkeepingTree(tree)) continue;
      only ??= slice;
      several ||= slice !== only;
    }
    for (const { tree, added } of ingests) {
      for (const [slice, stored] of added.entries())
        if (stored.runs.length > 0) logVersionEdit(group.batchFor(slice), { tree, added: stored });
    }
    const memberCount = Math.max(this.#slices.count, this.mirrorCount ?? 0);
    for (const tree of droppedTrees)
      for (let slice = 0; slice < memberCount; slice++) logVersionEdit(group.batchFor(slice), { tree });
    group.counts[several ? 'twoPhase' : 'singleSlice']++;
    group.sequence = sequence;
    const now = performance.now();
    group.planningMs += Math.min(now - this.#lastSubmitted, LONGEST_PLANNING_MS);
    this.#lastSubmitted = now;
    if (this.#isNextDue) this.#startNext();
    return group.durable;
  }

  #openGroup(sequence: Sequence): CommitGroup {
    const last = this.#queue.at(-1);
    if (last instanceof CommitGroup && last.bytes < GROUP_BYTES) return last;
    this.#newest = new CommitGroup(sequence, this.#expectedBatchBytes);
    this.#enqueue(this.#newest);
    return this.#newest;
  }

  #enqueue(item: CommitGroup | Pause): void {
    this.#queue.push(item);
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

  /** Sends the next group after a short delay, so that the callers woken by the last group can all join this one. */
  #schedule(): void {
    if (this.#isBusy || this.#isScheduled || this.#queue.length === 0) return;
    this.#isScheduled = true;
    timers.soon(() => {
      this.#isScheduled = false;
      this.#startNext();
    });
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
    const isCommitted = await this.#commit(group);
    this.#isBusy = false;
    if (isCommitted) {
      this.#syncLatencyMs = Math.min(performance.now() - sent, this.#syncLatencyMs * LATENCY_RISE);
      this.#publish(group);
    }
    if (this.#isNextDue) this.#startNext();
    else this.#schedule();
  }

  async #commit(group: CommitGroup): Promise<boolean> {
    const slices = this.#slices;
    const participants = [...group.batches.keys()];
    const header = { group: this.#group + 1, participants, durableGroup: this.#durableGroup };
    this.#inFlight = group;
    this.#expectedBatchBytes = MIN_BATCH_BYTES + Math.min(MAX_EXPECTED, Math.ceil((group.bytes * 1.5) / slices.count));
    if (!slices.isStarted && !(await this.#startSlices())) return false;
    const { sync } = group;
    const asked = participants.map((slice) =>
      slices.call(slice, 'prepare', header, group.batchFor(slice).take(), sync),
    );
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
    this.#inFlight = undefined;
    if (this.#newest === group) this.#newest = undefined;
    this.#mvcc.publish(group.sequence);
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
    this.#mvcc.rollBack();
    for (const group of groups) group.reject(error);
  }
}
