import type { LoadResult } from '@slicedb/core';
import { counted, quoted, wholeNumber } from '@slicedb/formats';
import { say } from './messages.ts';
import { duration } from './quantities.ts';

/** No rate is shown for fewer rows than this, because start-up takes most of the time and the rate would mislead. */
const ROWS_FOR_A_RATE = 10_000;

export function sayLoaded({ loaded, replaced }: LoadResult, noun: string, database: string, started: number): void {
  const seconds = (performance.now() - started) / 1000;
  const rate = loaded >= ROWS_FOR_A_RATE ? ` (${wholeNumber(loaded / seconds)} a second)` : '';
  say(`Loaded ${counted(loaded, noun)} into ${quoted(database)} in ${duration(seconds)}${rate}.`);
  if (replaced) say(`${counted(replaced, noun)} replaced an earlier one with the same key.`);
}
