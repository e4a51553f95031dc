import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Launchers such as npx pass a Ctrl-C on, so that one key press can arrive twice. */
const SAME_PRESS_MS = 1000;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('Interrupted. Nothing was changed.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * From now on, Ctrl-C aborts the returned signal so that the command can undo its work; a second one exits at once.
 * Commands with nothing to undo do without: the store survives a kill at any moment.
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
