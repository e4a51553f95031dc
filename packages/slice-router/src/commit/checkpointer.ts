import { ignore, Lane } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { Checkpoint } from '@slicedb/worker';
import type { Timeline } from '../read/timeline.ts';
import type { Slices } from '../slices.ts';
import type { Compaction } from './compaction.ts';
import type { Rounds } from './rounds.ts';

export function checkpointAll(slices: Slices, target: Checkpoint): Promise<unknown> {
  return slices.each(async (slice) => {
    while (!(await slices.change(slice, 'stepCheckpoint', target)).done);
  });
}

/** Moves the overlay into the slices' runs while commits go on. */
export class Checkpointer {
  /** What every slice's runs have. */
  reached: Checkpoint;
  readonly #slices: Slices;
  readonly #timeline: Timeline;
  readonly #rounds: Rounds;
  readonly #compaction: Compaction;
  readonly #lane = new Lane();
  /** A checkpoint that has begun. After a full disk it is tried again, before anything else. */
  #target: Checkpoint | undefined;
  #background: Promise<void> | undefined;

  constructor(slices: Slices, timeline: Timeline, rounds: Rounds, compaction: Compaction, start: Checkpoint) {
    this.#slices = slices;
    this.#timeline = timeline;
    this.#rounds = rounds;
    this.#compaction = compaction;
    this.reached = start;
  }

  get isDue(): boolean {
    const [active] = this.#timeline.generations;
    return active.bytes >= this.#slices.tuning.checkpointBytes || active.changesTrees;
  }

  get isBehind(): boolean {
    return this.#timeline.generations[0].bytes >= 2 * this.#slices.tuning.checkpointBytes;
  }

  /** Makes sure that a checkpoint is under way, and gives it. */
  start(): Promise<void> {
    if (!this.#background) {
      this.#background = this.flush().finally(() => {
        this.#background = undefined;
      });
      this.#background.then(() => (this.isDue ? this.start() : undefined), ignore).catch(ignore);
    }
    return this.#background;
  }

  /** Resolves once the runs have all that was accepted before the call. */
  async flush(): Promise<void> {
    const { generations } = this.#timeline;
    if (generations.length === 1 && generations[0].lastSeq === 0) return this.#slices.check();
    await this.exclusively(async () => {
      if (this.#timeline.generations[0].lastSeq === 0) return;
      await this.#compaction.keepUp();
      await this.#checkpoint(false);
    });
  }

  /** The same, and both log files give back their space. */
  async flushAndShrinkLogs(): Promise<void> {
    for (let file = 0; file < 2; file++) await this.exclusively(() => this.#checkpoint(true));
  }

  /** Runs `work` while all slices stand at the same checkpoint. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.#lane.enter(async () => {
      this.#slices.check();
      await this.#slices.wake();
      await this.#finishCheckpoint();
      return work();
    });
  }

  async #checkpoint(shrinksLog: boolean): Promise<void> {
    this.#timeline.seal();
    this.#target = await this.#rounds.rotateLogs(shrinksLog);
    await this.#finishCheckpoint();
  }

  async #finishCheckpoint(): Promise<void> {
    if (!this.#target) return;
    try {
      await checkpointAll(this.#slices, this.#target);
      this.#timeline.retire();
    } catch (error) {
      throw hasCode(error, 'ENOSPC') ? error : this.#slices.fail(error);
    }
    this.#slices.announce('checkpoints');
    this.reached = this.#target;
    this.#target = undefined;
    this.#compaction.start();
  }
}
