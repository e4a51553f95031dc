import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { allowedCores, peakBytes } from './usage.js';

const PROBE = new URL('probe.js', import.meta.url).href;
const MEMORY_POLL_MS = 25;
const running = new Set();

export function stopChildren() {
  for (const child of running) child.kill('SIGKILL');
}

/** Runs a Node `script` or another `program` to its end, on at most `cores` cores if that is given. */
export async function runProcess({ script, program, args }, cores) {
  const pin = cores ? ['taskset', '--cpu-list', allowedCores().slice(0, cores).join()] : [];
  const [file, ...rest] = [...pin, ...(script ? [process.execPath, '--import', PROBE, script] : [program]), ...args];
  const start = performance.now();
  const child = spawn(file, rest, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  running.add(child);

  let polledPeak;
  const poll = script
    ? undefined
    : setInterval(() => (polledPeak = peakBytes(child.pid) ?? polledPeak), MEMORY_POLL_MS);
  try {
    const streams = child.stdio.slice(1).map((stream) => text(stream));
    const [[code, signal], output, errors, usage] = await Promise.all([once(child, 'exit'), ...streams]);
    const seconds = (performance.now() - start) / 1000;
    if (code !== 0) throw new Error(`${script ?? program} ended with ${signal ?? `code ${code}`}:\n${errors}`);
    return { output, seconds, ...(usage ? JSON.parse(usage) : { peakBytes: polledPeak }) };
  } finally {
    clearInterval(poll);
    running.delete(child);
  }
}
