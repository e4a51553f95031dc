import { ignore, SerialQueue } from '@slicedb/core';
import { type FlushPoint, isTransient } from '@slicedb/storage';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';
import type { Compaction } from './compaction.ts';
import { RetryTimer } from './retry-timer.ts';

/** The group committer switches the log files for a flush, because the switch must fall between two commit groups. */
export interface LogRotation {
  rotateLogs(shrinks: boolean): Promise<FlushPoint>;
}

export function flushSlices(slices: Slices, target: FlushPoint): Promise<unknown> {
  return slices.each(async (slice) => {
    while (!(await slices.change(slice, 'stepFlush', target)).done);
  });
}

/**
 * Flushes the memtables into runs on every slice, while commits go on. The slices write the runs from their own copy of
 * the log records, so no data is sent to them.
 */
export class Flusher {
  /** The point up to which every slice has flushed. */
  reached: FlushPoint;
  readonly retry: RetryTimer;
  readonly #slices: Slices;
  readonly #mvcc: MvccState;
  readonly #logs: LogRotation;
  readonly #compaction: Compaction;
  readonly #queue = new SerialQueue();
  /**
   * The target of an unfinished flush. If a transient error such as a full disk stops that flush, the next call of
   * `exclusively` completes it.
   */
  #target: FlushPoint | undefined;
  #background: Promise<void> | undefined;

  constructor(slices: Slices, mvcc: MvccState, logs: LogRotation, compaction: Compaction, start: FlushPoint) {
    this.#slices = slices;
    this.#mvcc = mvcc;
    this.#logs = logs;
    this.#compaction = compaction;
    this.reached = start;
    this.retry = new RetryTimer(slices, 'A flush', () => void this.start());
  }

  get isDue(): boolean {
    const [active] = this.#mvcc.memtableSets;
    return active.bytes >= this.#slices.tuning.flushBytes || active.changesTrees;
  }

  get isBehind(): boolean {
    return this.#mvcc.memtableSets[0].bytes >= 2 * this.#slices.tuning.flushBytes;
  }

  /** Starts a background flush unless one is running, and returns its promise. */
  start(): Promise<void> {
    if (!this.#background) {
      this.#background = this.flush().finally(() => {
        this.#background = undefined;
      });
      const goOn = (): void => {
        this.retry.succeeded();
        if (this.isDue) void this.start();
      };
      this.#background.then(goOn, (error: unknown) => this.retry.failed(error));
    }
    return this.#background;
  }

  /** Resolves once every change accepted before the call is in the runs. */
  async flush(): Promise<void> {
    const { memtableSets } = this.#mvcc;
    if (memtableSets.length === 1 && memtableSets[0].lastSeq === 0) return this.#slices.check();
    await this.exclusively(async () => {
      if (this.#mvcc.memtableSets[0].lastSeq === 0) return;
      await this.#compaction.keepUp();
      await this.#flush(false);
    });
  }

  /**
   * Flushes for the last time, and returns whether that succeeded. A failure loses nothing, because the logs still have
   * the commits.
   */
  async close(): Promise<boolean> {
    try {
      await this.flush();
      return true;
    } catch (error) {
      this.#slices.warn('The flush at closing', error);
      return false;
    } finally {
      // A background flush that was queued behind this one must end before the slices do.
      while (this.#background) await this.#background.catch(ignore);
    }
  }

  /** Flushes twice, once for each log file, and truncates both files. */
  async flushAndShrinkLogs(): Promise<void> {
    for (let file = 0; file < 2; file++) await this.exclusively(() => this.#flush(true));
  }

  /** Runs `work` while no flush is running, so that all slices are at the same flush point. */
  async exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.#queue.enter(async () => {
      this.#slices.check();
      await this.#slices.ensureStarted();
      await this.#finishFlush();
      return work();
    });
  }

  async #flush(shrinksLog: boolean): Promise<void> {
    try {
      this.#mvcc.seal();
      this.#target = await this.#logs.rotateLogs(shrinksLog);
    } catch (error) {
      throw this.#slices.fail(error);
    }
    await this.#finishFlush();
  }

  async #finishFlush(): Promise<void> {
    if (!this.#target) return;
    try {
      await flushSlices(this.#slices, this.#target);
      this.#mvcc.retire();
    } catch (error) {
      throw isTransient(error) ? error : this.#slices.fail(error);
    }
    this.#slices.announce('flushes');
    this.reached = this.#target;
    this.#target = undefined;
    this.#compaction.start();
  }
}
