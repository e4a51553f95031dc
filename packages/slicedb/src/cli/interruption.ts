import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Signals this close together count as one. Launchers such as npx forward a Ctrl-C, so it can arrive twice. */
const SAME_PRESS_MS = 1000;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('Interrupted. Nothing was changed.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * Returns a signal that Ctrl-C, SIGTERM or SIGHUP aborts, so that the command can undo its work. Another one, more than
 * a second later, exits at once. Commands with nothing to undo need not call this, because the store survives being
 * killed at any time.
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
