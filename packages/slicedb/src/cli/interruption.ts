import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Signals this close together count as one, because launchers such as npx forward a Ctrl-C, so it can arrive twice. */
const SAME_PRESS_MS = 1000;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('Interrupted. Nothing was changed.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * Returns a signal that Ctrl-C aborts, so that the command can undo its work. A second Ctrl-C exits at once. Commands
 * with nothing to undo need not call this, because the store survives being killed at any time.
 */
export function catchInterruption(): AbortSignal {
  const controller = new AbortController();
  let first: number | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      const interrupted = new Interrupted(signal);
      first ??= performance.now();
      if (performance.now() - first > SAME_PRESS_MS) process.exit(interrupted.exitCode);
      controller.abort(interrupted);
    });
  }
  return controller.signal;
}
