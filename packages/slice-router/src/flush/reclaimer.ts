import { type Cancel, timers } from '@slicedb/core';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';
import type { Compaction } from './compaction.ts';
import type { Flusher } from './flusher.ts';

/** If this fraction of `flushBytes` is written between two checks, an ordinary flush will come soon. */
const BUSY_FRACTION = 1 / 4;
/** Below this fraction, the logs would take a long time to fill their space again. */
const QUIET_FRACTION = 1 / 64;
/** An early flush must be able to free this fraction of `flushBytes`. */
const WORTHWHILE_FRACTION = 1 / 3;

/**
 * Flushes early if a few small writes have deleted or replaced much data, or if a burst of writes has left large logs.
 * Flushes are otherwise triggered by the size of the writes, so under a light load that space would stay in use for
 * hours.
 */
export class Reclaimer {
  readonly #slices: Slices;
  readonly #mvcc: MvccState;
  readonly #flusher: Flusher;
  readonly #compaction: Compaction;
  #cancel: Cancel | undefined;
  #running: Promise<void> | undefined;
  #hasChecked = false;
  #isStopped = false;

  constructor(slices: Slices, mvcc: MvccState, flusher: Flusher, compaction: Compaction) {
    this.#slices = slices;
    this.#mvcc = mvcc;
    this.#flusher = flusher;
    this.#compaction = compaction;
  }

  /** Called after each write. It schedules a check, unless one is scheduled already. */
  schedule(): void {
    if (this.#cancel || this.#isStopped) return;
    const { flushBytes, reclaimDelay } = this.#slices.tuning;
    const [memtables] = this.#mvcc.memtableSets;
    const bytesBefore = memtables.bytes;
    const check = (): void => {
      this.#cancel = undefined;
      if (this.#slices.failed) return;
      const [active, flushing] = this.#mvcc.memtableSets;
      const written = (active.bytes - bytesBefore) / flushBytes;
      if (this.#running || flushing || active !== memtables || written >= BUSY_FRACTION) this.schedule();
      else this.#start(written < QUIET_FRACTION);
    };
    this.#cancel = timers.after(reclaimDelay, check, true);
  }

  #start(isQuiet: boolean): void {
    this.#running = this.#reclaim(isQuiet)
      .catch((error: unknown) => this.#flusher.retry.failed(error))
      .finally(() => {
        this.#running = undefined;
      });
  }

  async #reclaim(isQuiet: boolean): Promise<void> {
    const slices = this.#slices;
    if (!slices.isStarted) return;
    // The last process may have closed the store with merges still due.
    if (!this.#hasChecked) this.#compaction.start(slices.count);
    this.#hasChecked = true;
    const freeable = await slices.each((slice) => this.#freeableBytes(slice, isQuiet), slices.count);
    const total = freeable.reduce((sum, bytes) => sum + bytes, 0);
    if (!this.#isStopped && total >= slices.tuning.flushBytes * WORTHWHILE_FRACTION)
      await this.#flusher.flushAndShrinkLogs();
  }

  async #freeableBytes(slice: number, countsLogs: boolean): Promise<number> {
    const inLogs = countsLogs ? await this.#slices.call(slice, 'unusedLogBytes') : 0;
    while (!this.#isStopped && slice < this.#slices.count) {
      const { done, bytes } = await this.#slices.call(slice, 'stepReplaced');
      if (done) return bytes + inLogs;
    }
    return 0;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#cancel?.();
    await this.#running;
  }
}
