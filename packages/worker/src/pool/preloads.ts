// Chooses which of the process's command-line flags a worker thread gets. A preload (--import, --require or a loader)
// may open a port or call chdir, which fails in a thread, so only threads that run the user's modules get preloads.
// Other flags are filtered too, because some, such as --input-type, make a thread fail at start-up.
import type { WorkerOptions } from 'node:worker_threads';

const PRELOAD = /^(--import|--require|-r|--loader|--experimental-loader)(=|$)/;
const CONDITION = /^(--conditions|-C)(=|$)/;
const SWITCH =
  /^--(experimental-(strip|transform)-types|enable-source-maps|no-warnings|preserve-symlinks|cpu-prof|no-addons)$/;

function kept(flags: string[], withValue: RegExp[]): string[] {
  return flags.flatMap((flag, i) => {
    if (withValue.some((pattern) => pattern.test(flag))) return flag.includes('=') ? [flag] : [flag, flags[i + 1]];
    return SWITCH.test(flag) ? [flag] : [];
  });
}

const inEnvironment = (): string[] => (process.env.NODE_OPTIONS ?? '').replaceAll('"', '').split(/\s+/);

/**
 * Whether the process has preloads that the pool's threads must leave out. It is false under Yarn Plug'n'Play, where
 * every thread needs the preload to find even its own code.
 */
export const hasPreloads = (): boolean =>
  !process.versions.pnp && [...process.execArgv, ...inEnvironment()].some((flag) => PRELOAD.test(flag));

export function threadOptions(runsUserCode: boolean): WorkerOptions {
  if (runsUserCode || !hasPreloads()) return { execArgv: kept(process.execArgv, [PRELOAD, CONDITION]) };
  const { NODE_OPTIONS: _, ...env } = process.env;
  return { execArgv: kept([...inEnvironment(), ...process.execArgv], [CONDITION]), env };
}
