import type { Closable } from '../contestants/store.ts';
import { cpuSeconds, writtenBytes } from '../run/usage.ts';

export interface Timing {
  seconds: number;
  mainShare: number;
  /** Absent where the system counts none, as on a file system in memory. */
  writtenBytes?: number;
}

/** Times `work`, and tells what share of the CPU time it took was the main thread's. */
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

/** Closing counts, since it finishes the checkpoints that the writes have earned. */
export const timedWithClose = (store: Closable, work: () => unknown): Promise<Timing> =>
  timed(async () => {
    await work();
    await store.close();
  });

/** Each caller awaits one step, then takes the next that is free. */
export async function inCallers<Step>(callers: number, steps: Step[], perform: (step: Step) => unknown): Promise<void> {
  let next = 0;
  async function caller(): Promise<void> {
    while (next < steps.length) await perform(steps[next++]);
  }
  await Promise.all(Array.from({ length: callers }, caller));
}
