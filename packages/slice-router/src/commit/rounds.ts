// Two-phase commit with group commit. Whatever has been accepted goes into one numbered round. Each slice with a share
// logs it, syncs and votes; once all have voted, the round is committed and published. One round is in flight at a time.
import { type Mutation, RECEIPTS_TREE, SHAPES_TREE, type TreeId, timers } from '@slicedb/core';
import { BatchWriter, DbError, ENTRY_HEADER, hasCode, sliceTable } from '@slicedb/encoding';
import { type Checkpoint, logNote } from '@slicedb/worker';
import type { Layer } from '../read/base.ts';
import type { Moment } from '../read/slice-view.ts';
import type { Timeline } from '../read/timeline.ts';
import type { Slices } from '../slices.ts';
import { countShares } from './recovery.ts';
import { RoundSeqs } from './round-seqs.ts';

const ROUND_BYTES = 32 * 2 ** 20;
const LEAST_SHARE = 256;
const MOST_EXPECTED = 2 ** 15;
/** A longer time between two commits was not all spent on planning the second. */
const LONGEST_PLANNING_MS = 0.05;
/** By how much the estimate of a flight may rise with each round. It falls at once. */
const FLIGHT_RISE = 1.05;

/** A new shape or a receipt rides along, and says nothing about where the user's data lies. */
export const ridesAlong = (tree: TreeId): boolean => tree === SHAPES_TREE || tree === RECEIPTS_TREE;

/** Commits that stand or fall together. */
class Round {
  readonly shares = new Map<number, BatchWriter>();
  readonly counts = { singleSlice: 0, twoPhase: 0 };
  readonly durable: Promise<void>;
  /** Roughly how long its commits took to plan. */
  planningMs = 0;
  bytes = 0;
  /** Whether any of its commits must survive a power cut. */
  sync = false;
  moment: Moment;
  resolve: () => void = () => {};
  reject: (error: unknown) => void = () => {};

  readonly #expectedShare: number;

  constructor(moment: Moment, expectedShare: number) {
    this.#expectedShare = expectedShare;
    this.moment = moment;
    this.durable = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  share(slice: number): BatchWriter {
    let share = this.shares.get(slice);
    if (!share) {
      share = new BatchWriter(this.#expectedShare);
      this.shares.set(slice, share);
    }
    return share;
  }
}

/** Runs between two rounds. */
type Pause = () => void;

export class Rounds {
  readonly counts = { singleSlice: 0, twoPhase: 0 };
  /** While reslicing, the other slice count. A write goes to its bucket's slice under both. */
  mirrorCount: number | undefined;
  readonly #slices: Slices;
  readonly #timeline: Timeline;
  readonly #sync: boolean;
  readonly #epoch: number;
  readonly #shares: number[];
  /** Only where other openings commit too. */
  readonly #seqs: RoundSeqs | undefined;
  #round: number;
  /** Every slice has synced all rounds up to this one. */
  #durableRound: number;
  #queue: (Round | Pause)[] = [];
  #inFlight: Round | undefined;
  /** The last one with a commit that is not published yet. */
  #newest: Round | undefined;
  /** Growing a share step by step costs more than some room to spare. */
  #expectedShare = LEAST_SHARE;
  #lastSubmitted = 0;
  #isBusy = false;
  #isScheduled = false;
  /** From sending a round to its last vote. */
  #flightMs = Number.POSITIVE_INFINITY;

  constructor(slices: Slices, timeline: Timeline, start: Checkpoint, sync: boolean) {
    this.#slices = slices;
    this.#timeline = timeline;
    this.#sync = sync;
    this.#epoch = start.epoch;
    this.#shares = [...start.shares];
    this.#round = start.round;
    this.#durableRound = start.round;
    this.#seqs = slices.host.isShared ? new RoundSeqs(start.round) : undefined;
  }

  /** The last commit that a view of this round shows, or one before all history if that is not known. */
  seqOf(round: number): number {
    return round >= this.#round ? this.#timeline.published.seq : (this.#seqs?.of(round) ?? -1);
  }

  /** Resolves when all that has been accepted so far is durable. */
  get settled(): Promise<void> {
    return this.#newest?.durable ?? Promise.resolve();
  }

  submit(
    moment: Moment,
    writes: Mutation[],
    layers: readonly Layer[],
    droppedTrees: readonly TreeId[],
    sync = this.#sync,
  ): Promise<void> {
    const round = this.#openRound(moment);
    round.sync ||= sync;
    const owners = sliceTable(this.#slices.count);
    const mirrors = this.mirrorCount === undefined ? owners : sliceTable(this.mirrorCount);
    let only: number | undefined;
    let several = layers.length > 0 && this.#slices.count > 1;
    for (const { tree, key, bucket, value } of writes) {
      const slice = owners[bucket];
      round.share(slice).add(tree, key, bucket, value);
      if (mirrors[bucket] !== slice) round.share(mirrors[bucket]).add(tree, key, bucket, value);
      round.bytes += ENTRY_HEADER + key.length + (value?.length ?? 0);
      if (ridesAlong(tree)) continue;
      only ??= slice;
      several ||= slice !== only;
    }
    for (const { tree, added } of layers) {
      for (const [slice, share] of added.entries())
        if (share.runs.length > 0) logNote(round.share(slice), { tree, added: share });
    }
    const members = Math.max(this.#slices.count, this.mirrorCount ?? 0);
    for (const tree of droppedTrees)
      for (let slice = 0; slice < members; slice++) logNote(round.share(slice), { tree });
    round.counts[several ? 'twoPhase' : 'singleSlice']++;
    round.moment = moment;
    const now = performance.now();
    round.planningMs += Math.min(now - this.#lastSubmitted, LONGEST_PLANNING_MS);
    this.#lastSubmitted = now;
    if (this.#isNextRipe) this.#startNext();
    return round.durable;
  }

  #openRound(moment: Moment): Round {
    const last = this.#queue.at(-1);
    if (last instanceof Round && last.bytes < ROUND_BYTES) return last;
    this.#newest = new Round(moment, this.#expectedShare);
    this.#enqueue(this.#newest);
    return this.#newest;
  }

  #enqueue(item: Round | Pause): void {
    this.#queue.push(item);
    this.#schedule();
  }

  /** Ends the log files after what has been accepted so far, and gives that point once every slice has synced it. */
  async rotateLogs(shrinks: boolean): Promise<Checkpoint> {
    const slices = this.#slices;
    const point = await new Promise<Checkpoint>((resolve, reject) => {
      this.#enqueue(() => {
        const reached = { epoch: this.#epoch, round: this.#round, shares: [...this.#shares] };
        const rotated = slices.each((slice) => slices.call(slice, 'rotateLog', shrinks));
        rotated.then(
          () => resolve(reached),
          (error) => reject(slices.fail(error)),
        );
      });
    });
    this.#durableRound = Math.max(this.#durableRound, point.round);
    return point;
  }

  /** Once a round has taken a flight's time to plan, it waits for nobody: later callers plan while it syncs. */
  get #isNextRipe(): boolean {
    const next = this.#queue[0];
    return next instanceof Round && next.planningMs > this.#flightMs;
  }

  /** Lets every caller that the last round woke make its next write first, so that they share a round again. */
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
    if (item instanceof Round) void this.#fly(item);
    else item?.();
    this.#schedule();
  }

  async #fly(round: Round): Promise<void> {
    const sent = performance.now();
    this.#isBusy = true;
    const isCommitted = await this.#commit(round);
    this.#isBusy = false;
    if (isCommitted) {
      this.#flightMs = Math.min(performance.now() - sent, this.#flightMs * FLIGHT_RISE);
      this.#publish(round);
    }
    if (this.#isNextRipe) this.#startNext();
    else this.#schedule();
  }

  async #commit(round: Round): Promise<boolean> {
    const slices = this.#slices;
    const participants = [...round.shares.keys()];
    const header = { round: this.#round + 1, participants, durableRound: this.#durableRound };
    this.#inFlight = round;
    this.#expectedShare = LEAST_SHARE + Math.min(MOST_EXPECTED, Math.ceil((round.bytes * 1.5) / slices.count));
    if (!slices.isAwake && !(await this.#wakeSlices())) return false;
    const { sync } = round;
    const asked = participants.map((slice) => slices.call(slice, 'prepare', header, round.share(slice).take(), sync));
    // Recovery keeps no round without all those before it.
    if (sync && this.#durableRound < this.#round) {
      for (let slice = 0; slice < slices.manifest.members; slice++)
        if (!round.shares.has(slice)) asked.push(slices.call(slice, 'syncLog'));
    }
    const votes = await Promise.allSettled(asked);
    const refusal = votes.find((vote) => vote.status === 'rejected');
    if (refusal) await this.#abort(header.round, participants, refusal.reason);
    return !refusal;
  }

  #publish(round: Round): void {
    if (this.#slices.failed) return;
    this.#round++;
    if (round.sync) this.#durableRound = this.#round;
    countShares(this.#shares, [...round.shares.keys()]);
    this.#slices.announce({ round: this.#round, shares: this.#shares });
    if (this.#slices.failed) return;
    this.#seqs?.add(round.moment.seq);
    this.counts.singleSlice += round.counts.singleSlice;
    this.counts.twoPhase += round.counts.twoPhase;
    this.#inFlight = undefined;
    if (this.#newest === round) this.#newest = undefined;
    this.#timeline.publish(round.moment);
    round.resolve();
  }

  async #wakeSlices(): Promise<boolean> {
    try {
      await this.#slices.wake();
      return true;
    } catch (error) {
      this.failAll(error instanceof DbError ? error : this.#slices.fail(error));
      return false;
    }
  }

  /** The round's number is used again, so no slice may still have the round when the next one starts. */
  async #abort(round: number, participants: number[], reason: unknown): Promise<void> {
    const slices = this.#slices;
    try {
      if (!hasCode(reason, 'ENOSPC')) throw reason;
      await slices.each((i) => slices.call(participants[i], 'abort', round), participants.length);
      this.failAll(reason);
    } catch (error) {
      slices.fail(error);
    }
  }

  /** Fails every commit that is not published, since each may rest on those before it. */
  failAll(error: DbError): void {
    const rounds = [this.#inFlight, ...this.#queue].filter((item) => item instanceof Round);
    this.#queue = this.#queue.filter((item) => !(item instanceof Round));
    this.#inFlight = undefined;
    this.#newest = undefined;
    this.#timeline.rollBack();
    for (const round of rounds) round.reject(error);
  }
}
