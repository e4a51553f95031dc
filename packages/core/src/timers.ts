// All of the store's timers and yields go through this file. It uses functions that fake timers do not replace, so that
// a store keeps working in a user's tests.
import { scheduler } from 'node:timers/promises';

const { nextTick } = process;
const isTickFaked = 'clock' in nextTick || '_isMockFunction' in nextTick;
const wait = scheduler.wait.bind(scheduler);

export type Cancel = () => void;

/** The simulation replaces these methods. */
export const timers = {
  /**
   * Resolves after one turn of the event loop. Node's promise is wrapped, because under some test runners it fails
   * `instanceof Promise`.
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
