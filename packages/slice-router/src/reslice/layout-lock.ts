import { type Cancel, FairLocks, type Release, timers } from '@slicedb/core';

const LAYOUT = 'layout';
const PATIENCE_MS = 1000;

/** A use of the present slices. */
export interface LayoutUse {
  /** For a load, whether it is waiting for its source. `onWork` says that it has got more. */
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

/** Loads, verifications and compactions need the slices to stay as they are. A reslice waits for those before it, and later ones for it. */
export class LayoutLock {
  readonly #locks = new FairLocks();
  readonly #holders = new Set<Holder>();
  #reslices = 0;

  /** Whether `use` would have to wait. */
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

  /** A load's source may itself be waiting for the caller. So if a load stands still, the caller goes along with it. */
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
        cancel = timers.after(PATIENCE_MS, () => {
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
