// Tasks let core's logic be written once for synchronous and asynchronous backends. A task is a generator that yields a
// promise only when it really has to wait, so on an embedded store it runs to completion synchronously.

import { timers } from './timers.ts';

export type MaybePromise<T> = T | Promise<T>;
export type Task<T> = Generator<Promise<unknown>, T, unknown>;

export const ignore = (): void => {};

export function* wait<T>(value: MaybePromise<T>): Task<T> {
  return value instanceof Promise ? ((yield value) as T) : value;
}

export function run<T>(task: Task<T>): MaybePromise<T> {
  const step = task.next();
  return step.done ? step.value : resume(task, step.value);
}

async function resume<T>(task: Task<T>, first: Promise<unknown>): Promise<T> {
  for (let pending = first; ; ) {
    const step = await pending.then(
      (value) => task.next(value),
      (error: unknown) => task.throw(error),
    );
    if (step.done) return step.value;
    pending = step.value;
  }
}

export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => U): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

export function all<T>(values: MaybePromise<T>[]): MaybePromise<T[]> {
  return values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as T[]);
}

/** Runs jobs one after another. A job starts synchronously if no other is running. */
export class SerialQueue {
  #last: Promise<unknown> | undefined;

  get isIdle(): boolean {
    return this.#last === undefined;
  }

  enter<T>(job: () => MaybePromise<T>): MaybePromise<T> {
    const result = this.#last ? this.#last.then(job) : job();
    if (result instanceof Promise) {
      const leave = (): void => {
        if (this.#last === last) this.#last = undefined;
      };
      const last: Promise<void> = result.then(leave, leave);
      this.#last = last;
    }
    return result;
  }
}

/** Tracks running promises, so that something else can wait until they have all settled. */
export class PendingWork {
  readonly #work = new Set<Promise<unknown>>();

  get isEmpty(): boolean {
    return this.#work.size === 0;
  }

  add<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#work.delete(work);
    this.#work.add(work);
    work.then(forget, forget);
    return work;
  }

  /** Waits until the promises added so far have settled. */
  async ended(): Promise<void> {
    await Promise.allSettled(this.#work);
  }
}

/** Lets timers and I/O run during long work on the calling thread. */
export const yieldToEventLoop = (): Promise<void> => timers.yield();

/** Long work yields to the event loop after this many entries. Each entry takes between 0.1 and 10 microseconds. */
export const WORK_PER_YIELD = 2048;

/**
 * Makes a loop of calls yield now and then. Calls that never wait for I/O would otherwise starve timers and commits.
 */
export class YieldBudget {
  #work = 0;
  #pause: Promise<void> | undefined;

  /**
   * Returns the result, after yielding to the event loop if the budget is used up. All callers then wait for the same
   * yield. A caller that went on instead would keep queueing microtasks, and the event loop would still not run.
   */
  after<T>(result: MaybePromise<T>, work = 1): MaybePromise<T> {
    this.#work += work;
    if (this.#work < WORK_PER_YIELD || result instanceof Promise) return result;
    this.#pause ??= yieldToEventLoop().then(() => {
      this.#work = 0;
      this.#pause = undefined;
    });
    return this.#pause.then(() => result);
  }
}

/** Like `Promise.all`, but it waits for every promise to settle before it rejects. */
export async function allFinished<T>(work: Promise<T>[]): Promise<T[]> {
  const results = await Promise.allSettled(work);
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}
