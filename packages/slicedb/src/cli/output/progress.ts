import type { Progress } from '@slicedb/core';
import { wholeNumber } from '@slicedb/formats';
import { showStatus } from './messages.ts';
import { byteSize, duration } from './quantities.ts';
import { bar, isTerminal } from './terminal-text.ts';

const REDRAW_MS = 100;
/** No rate is shown until a phase has run for this long, because it would be unreliable. */
const SETTLING_MS = 300;
const BAR_WIDTH = 20;

type State = Parameters<Progress>[0];

/** Formats the progress line. `perSecond` is undefined until the rate is known. */
function progressLine({ phase, done, total }: State, perSecond: number | undefined, isBytes: boolean): string {
  const amount = isBytes ? byteSize : wholeNumber;
  const parts = [phase.padEnd(9)];
  if (total) parts.push(`${bar(done / total, BAR_WIDTH)} ${String(Math.floor((100 * done) / total)).padStart(3)}%`);
  else if (done > 0) parts.push(amount(done));
  if (perSecond) parts.push(`${amount(perSecond)}/s`);
  if (perSecond && total && done < total) parts.push(`${duration((total - done) / perSecond)} left`);
  return parts.join('  ');
}

/**
 * Runs `work`, and shows a progress line if standard error is a terminal. The phases in `phasesOfBytes` count bytes,
 * and all others count records.
 */
export async function withProgress<T>(
  work: (onProgress: Progress | undefined) => Promise<T>,
  phasesOfBytes: readonly string[] = [],
): Promise<T> {
  if (!isTerminal(process.stderr)) return work(undefined);
  let start = { phase: '', done: 0, time: 0 };
  let drawn = performance.now();
  try {
    return await work((state) => {
      const time = performance.now();
      if (state.phase !== start.phase || state.done < start.done) start = { ...state, time };
      if (time - drawn < REDRAW_MS) return;
      drawn = time;
      const elapsed = time - start.time;
      const perSecond = elapsed > SETTLING_MS ? ((state.done - start.done) * 1000) / elapsed : undefined;
      showStatus(
        progressLine(state, perSecond, phasesOfBytes.includes(state.phase)).slice(
          0,
          (process.stderr.columns || 80) - 1,
        ),
      );
    });
  } finally {
    showStatus('');
  }
}
