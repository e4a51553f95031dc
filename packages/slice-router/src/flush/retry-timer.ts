import { type Cancel, timers } from '@slicedb/core';

const DELAY_MS = { first: 200, longest: 30_000 };

/** Repeats background work that has failed, with exponential backoff. It does not keep the process alive. */
export class RetryTimer {
  readonly #work: () => void;
  #delay = DELAY_MS.first;
  #cancel: Cancel | undefined;
  #isStopped = false;

  constructor(work: () => void) {
    this.#work = work;
  }

  failed(): void {
    if (this.#cancel || this.#isStopped) return;
    const retry = (): void => {
      this.#cancel = undefined;
      this.#work();
    };
    this.#cancel = timers.after(this.#delay, retry, true);
    this.#delay = Math.min(this.#delay * 2, DELAY_MS.longest);
  }

  succeeded(): void {
    if (!this.#cancel) this.#delay = DELAY_MS.first;
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancel?.();
  }
}
