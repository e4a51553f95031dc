// The store's waits, by ways that a test's fake timers leave alone.
import { scheduler } from 'node:timers/promises';

const { nextTick } = process;
const isTickFaked = 'clock' in nextTick || '_isMockFunction' in nextTick;
const wait = scheduler.wait.bind(scheduler);

export type Cancel = () => void;

/** A simulation replaces these. */
export const timers = {
  /** Resolves once the event loop has had a turn. Under a test runner, Node's own promise is of another realm. */
  yield: (): Promise<void> => Promise.resolve(scheduler.yield()),

  /** Runs once the promises that are ready have run. */
  soon(run: () => void): void {
    if (isTickFaked) void scheduler.yield().then(run);
    else nextTick(run);
  },

  /** In the background, it does not keep the process alive. */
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
