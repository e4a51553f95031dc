// All of the store's waits go through here. They use functions that a test's fake timers do not replace.
import { scheduler } from 'node:timers/promises';

const { nextTick } = process;
const isTickFaked = 'clock' in nextTick || '_isMockFunction' in nextTick;
const wait = scheduler.wait.bind(scheduler);

export type Cancel = () => void;

/** The simulation replaces these methods. */
export const timers = {
  /**
   * Resolves after one turn of the event loop. It wraps Node's promise, which fails `instanceof` under some test
   * runners.
   */
  yield: (): Promise<void> => Promise.resolve(scheduler.yield()),

  /** Runs a function after the pending microtasks, without waiting for the event loop. */
  soon(run: () => void): void {
    if (isTickFaked) void scheduler.yield().then(run);
    else nextTick(run);
  },

  /** Runs a function after a delay. A background timer does not keep the process alive. */
  after(milliseconds: number, run: () => void, isBackground = false): Cancel {
    const cancelled = new AbortController();
    const options = { signal: cancelled.signal, ref: !isBackground };
    wait(milliseconds, options).then(
      () => cancelled.signal.aborted || run(),
      () => {},
    );
    return () => cancelled.abort(null);
  },
};

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => timers.after(milliseconds, resolve));
