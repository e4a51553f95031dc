import { type Cancel, timers } from '@slicedb/core';
import type { Slices } from '../slices/slices.ts';

const DELAY_MS = { first: 200, longest: 30_000 };

/**
 * Reports background work that has failed, and repeats it with exponential backoff. It does not keep the process alive.
 */
export class RetryTimer {
  readonly #slices: Slices;
  readonly #task: string;
  readonly #work: () => void;
  #delay = DELAY_MS.first;
  #cancel: Cancel | undefined;
  #isStopped = false;

  /** `task` names the work in warnings. */
  constructor(slices: Slices, task: string, work: () => void) {
    this.#slices = slices;
    this.#task = task;
    this.#work = work;
  }

  failed(error: unknown): void {
    this.#slices.warn(this.#task, error);
    if (this.#cancel || this.#isStopped || this.#slices.failed) return;
    const retry = (): void => {
      this.#cancel = undefined;
      this.#work();
    };
    this.#cancel = timers.after(this.#delay, retry, true);
    this.#delay = Math.min(this.#delay * 2, DELAY_MS.longest);
  }

  succeeded(): void {
    if (this.#delay > DELAY_MS.first) this.#slices.recovered(this.#task);
    this.#delay = DELAY_MS.first;
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancel?.();
  }
}
