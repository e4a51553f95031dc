// Which of the process's flags a thread gets. A preload may open a port or change the folder, which fails in a thread,
// so only those that run the user's modules get them. Threads die on some of the other flags, such as --input-type.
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

/** Under Yarn's Plug'n'Play, a thread finds not even its own code without the preload. */
export const hasPreloads = (): boolean =>
  !process.versions.pnp && [...process.execArgv, ...inEnvironment()].some((flag) => PRELOAD.test(flag));

export function threadOptions(runsUserCode: boolean): WorkerOptions {
  if (runsUserCode || !hasPreloads()) return { execArgv: kept(process.execArgv, [PRELOAD, CONDITION]) };
  const { NODE_OPTIONS: _, ...env } = process.env;
  return { execArgv: kept([...inEnvironment(), ...process.execArgv], [CONDITION]), env };
}
