import { Lane, type TreeId } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import type { Checkpoint } from '@slicedb/worker';
import type { Tuning } from '../host/host.ts';
import type { Timeline } from '../read/timeline.ts';
import type { Slices } from '../slices.ts';
import type { Rounds } from './rounds.ts';

const ignore = (): void => {};

export function checkpointAll(
  slices: Slices,
  target: Checkpoint,
  stepEntries: number,
  afterStep = ignore,
): Promise<unknown> {
  return slices.each(async (slice) => {
    while (!(await slices.call(slice, 'stepCheckpoint', target, stepEntries))) afterStep();
  });
}

/** Moves the overlay into the slices' tables while commits go on, and clears away trees that are no longer used. */
export class Checkpointer {
  /** What every slice's table has. */
  reached: Checkpoint;
  readonly #slices: Slices;
  readonly #timeline: Timeline;
  readonly #rounds: Rounds;
  readonly #tuning: Tuning;
  readonly #lane = new Lane();
  /** A checkpoint that has begun. After a full disk it is tried again, before anything else. */
  #target: Checkpoint | undefined;
  #background: Promise<void> | undefined;
  readonly #garbage: TreeId[] = [];
  #sweeping: Promise<void> | undefined;

  constructor(slices: Slices, timeline: Timeline, rounds: Rounds, start: Checkpoint, tuning: Tuning) {
    this.#slices = slices;
    this.#timeline = timeline;
    this.#rounds = rounds;
    this.#tuning = tuning;
    this.reached = start;
  }

  get isDue(): boolean {
    const [active] = this.#timeline.generations;
    return active.bytes >= this.#tuning.checkpointBytes || active.layers.size > 0;
  }

  get isBehind(): boolean {
    return this.#timeline.generations[0].bytes >= 2 * this.#tuning.checkpointBytes;
  }

  /** Makes sure that a checkpoint is under way, and gives it. */
  start(): Promise<void> {
    if (!this.#background) {
      this.#background = this.flush().finally(() => {
        this.#background = undefined;
      });
      this.#background.catch(ignore);
    }
    return this.#background;
  }

  /** Resolves once the tables have all that was accepted before the call. */
  flush(): Promise<void> {
    return this.exclusively(async () => {
      if (this.#timeline.generations[0].lastSeq === 0) return;
      this.#timeline.seal();
      this.#target = await this.#rounds.rotateLogs();
      await this.#finishCheckpoint();
    });
  }

  /** Runs `work` while all tables stand at the same checkpoint. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.#lane.enter(async () => {
      this.#slices.check();
      await this.#finishCheckpoint();
      return work();
    });
  }

  async #finishCheckpoint(): Promise<void> {
    if (!this.#target) return;
    try {
      await checkpointAll(this.#slices, this.#target, this.#tuning.checkpointStep, () => this.#timeline.unpinPages());
      this.discard(this.#timeline.retire().drops.map(({ tree }) => tree));
    } catch (error) {
      throw hasCode(error, 'ENOSPC') ? error : this.#slices.fail(error);
    }
    this.reached = this.#target;
    this.#target = undefined;
  }

  /** Deletes trees that no new view can show and no recovery needs. Old views have their own snapshots of them. */
  discard(trees: TreeId[]): void {
    this.#garbage.push(...trees);
    if (this.#garbage.length > 0) this.#sweeping ??= this.#sweep();
  }

  async #sweep(): Promise<void> {
    try {
      for (; this.#garbage.length > 0; this.#garbage.shift()) await this.#drop(this.#garbage[0]);
      // The old base would keep the freed pages from being used again.
      this.#timeline.renewBase();
    } catch {
      // The trees only take up room. The next checkpoint or opening tries again.
    } finally {
      this.#sweeping = undefined;
    }
  }

  async #drop(tree: TreeId): Promise<void> {
    const slices = this.#slices;
    // A reslice may add or remove slices between the steps, but not during one.
    const step = async (): Promise<boolean[]> =>
      slices.each((slice) => slices.call(slice, 'stepDrop', tree, this.#tuning.moveStep));
    while ((await this.#lane.enter(step)).includes(false));
  }

  /** Resolves once the trees discarded so far are gone, or cannot be deleted now. */
  async swept(): Promise<void> {
    await this.#sweeping;
  }
}
