import { type Cancel, FairLocks, type Release, timers } from '@slicedb/core';

const LAYOUT = 'layout';
const STALL_MS = 1000;

/** A shared lock on the slice layout. */
export interface LayoutUse {
  /** True while a load is reading its source. The load calls `onWork` each time it gets more input. */
  isFeeding: boolean;
  onWork(): void;
  release: Release;
}

interface Holder {
  isFeeding(): boolean;
  work: number;
  users: number;
  release: Release;
}

/**
 * A fair read-write lock on the slice layout. Loads, verifications and compactions share it, and a reslice takes it
 * exclusively. So a reslice waits for the work before it, and later work waits for the reslice.
 */
export class LayoutLock {
  readonly #locks = new FairLocks();
  readonly #holders = new Set<Holder>();
  #reslices = 0;

  /** True if a reslice is running or waiting, so that `use` would have to wait. */
  get isWanted(): boolean {
    return this.#reslices > 0;
  }

  async change<T>(work: () => Promise<T>): Promise<T> {
    this.#reslices++;
    const release = await this.#locks.acquire([[LAYOUT, 'exclusive']]);
    try {
      return await work();
    } finally {
      this.#reslices--;
      release();
    }
  }

  #begin(release: Release): LayoutUse {
    const holder: Holder = { isFeeding: () => use.isFeeding, work: 0, users: 1, release };
    const use: LayoutUse = {
      isFeeding: false,
      onWork: () => void holder.work++,
      release: () => {
        this.#holders.delete(holder);
        leave(holder);
      },
    };
    this.#holders.add(holder);
    return use;
  }

  /**
   * Takes the lock in shared mode. A running load's source may be waiting for this caller, while this caller is queued
   * behind a reslice that waits for that load. To break that deadlock, the caller shares the load's lock once the load
   * has had no input for STALL_MS.
   */
  use(): Promise<LayoutUse> {
    return new Promise((resolve) => {
      let cancel: Cancel | undefined;
      let hasBegun = false;
      const begin = (release: Release): void => {
        cancel?.();
        if (hasBegun) release();
        else resolve(this.#begin(release));
        hasBegun = true;
      };
      const watch = (): void => {
        const before = new Map(Array.from(this.#holders, (holder) => [holder, holder.work]));
        cancel = timers.after(STALL_MS, () => {
          const stalled = [...this.#holders].find((holder) => holder.isFeeding() && before.get(holder) === holder.work);
          if (!stalled) return watch();
          stalled.users++;
          begin(() => leave(stalled));
        });
      };
      this.#locks.request([[LAYOUT, 'shared']], begin);
      if (!hasBegun) watch();
    });
  }
}

function leave(holder: Holder): void {
  if (--holder.users === 0) holder.release();
}
