import type { Closable } from '../engines/store.ts';
import { cpuSeconds, writtenBytes } from '../run/usage.ts';

export interface Timing {
  seconds: number;
  mainShare: number;
  /** The bytes written to disk. Absent if the system counted none, as on an in-memory file system. */
  writtenBytes?: number;
}

/** Times `work`, and measures the main thread's share of the CPU time and the bytes written. */
export async function timed(work: () => unknown): Promise<Timing> {
  const writtenBefore = writtenBytes() ?? 0;
  const before = cpuSeconds();
  const start = performance.now();
  await work();
  const seconds = (performance.now() - start) / 1000;
  const after = cpuSeconds();
  return {
    seconds,
    mainShare: (after.main - before.main) / (after.all - before.all),
    writtenBytes: (writtenBytes() ?? 0) - writtenBefore || undefined,
  };
}

/** Times `work` and close() together, because closing finishes the flushes or checkpoints that the writes made due. */
export const timedWithClose = (store: Closable, work: () => unknown): Promise<Timing> =>
  timed(async () => {
    await work();
    await store.close();
  });

/** Performs the steps with `callers` concurrent loops. Each loop awaits one step, then takes the next unclaimed one. */
export async function inCallers<Step>(callers: number, steps: Step[], perform: (step: Step) => unknown): Promise<void> {
  let next = 0;
  async function caller(): Promise<void> {
    while (next < steps.length) await perform(steps[next++]);
  }
  await Promise.all(Array.from({ length: callers }, caller));
}
