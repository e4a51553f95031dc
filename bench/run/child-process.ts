import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { inBench } from '../paths.ts';
import type { Barrier } from './barrier.ts';
import { allowedCores, peakBytes } from './usage.ts';

/** A Node script or another program, with its arguments. */
export type Command = ({ script: string; program?: never } | { script?: never; program: string }) & { args: string[] };

export interface ProcessUsage {
  seconds: number;
  peakBytes?: number;
  mainShare?: number;
}

const PROBE = inBench('dist/probe/probe.cjs');
const MEMORY_POLL_MS = 25;
const running = new Set<ChildProcess>();

export function stopChildren(): void {
  for (const child of running) child.kill('SIGKILL');
}

/** Runs a command until it exits, pinned to `cores` cores if that is given. A script can wait at `barrier`. */
export async function runProcess(
  { script, program, args }: Command,
  cores?: number,
  barrier?: Barrier,
): Promise<ProcessUsage & { output: string }> {
  const pin = cores ? ['taskset', '--cpu-list', allowedCores().slice(0, cores).join()] : [];
  const [file, ...rest] = [
    ...pin,
    ...(script === undefined ? [program] : [process.execPath, '--require', PROBE, script]),
    ...args,
  ];
  const start = performance.now();
  const child = spawn(file, rest, { stdio: ['ignore', 'pipe', 'pipe', 'pipe', barrier ? 'ipc' : 'ignore'] });
  running.add(child);
  barrier?.add(child);

  // A Node script reports its own peak memory through the probe. Any other program has to be polled.
  let polledPeak: number | undefined;
  const poll = script
    ? undefined
    : setInterval(() => (polledPeak = peakBytes(child.pid) ?? polledPeak), MEMORY_POLL_MS);
  try {
    const streams = child.stdio.slice(1, 4).map((stream) => text(stream as Readable));
    const [[code, signal], output, errors, usage] = await Promise.all([once(child, 'exit'), ...streams]);
    const seconds = (performance.now() - start) / 1000;
    if (code !== 0) throw new Error(`${script ?? program} ended with ${signal ?? `code ${code}`}:\n${errors}`);
    const used: Omit<ProcessUsage, 'seconds'> = usage ? JSON.parse(usage) : { peakBytes: polledPeak };
    return { output, seconds, ...used };
  } finally {
    clearInterval(poll);
    running.delete(child);
  }
}
