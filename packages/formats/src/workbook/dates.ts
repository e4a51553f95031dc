// A workbook keeps a date as a number of days, and only its number format says that it is one.

import SSF from 'ssf';

export type Clock = 'date' | 'time' | 'duration';

const DAY = 86_400_000;
/** 1 January 1970 in each of the two ways to count. */
const EPOCH = { 1900: 25_569, 1904: 24_107 };
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** 1 January 10000. */
const LAST_DAY = 2_958_466;

/** The formats that a workbook need not spell out, by ranges of their numbers. Those from 27 are East Asian and Thai. */
const BUILT_IN: [from: number, to: number, clock: Clock][] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'date'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [45, 45, 'time'],
  [46, 46, 'duration'],
  [47, 47, 'time'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [75, 76, 'time'],
  [77, 77, 'date'],
  [81, 81, 'date'],
];

export function clockOf(id: number, code: string | undefined): Clock | undefined {
  if (code === undefined) return BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2];
  if (!SSF.is_date(code)) return undefined;
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|AM\/PM/gi, '');
  // The library takes the e of 0.00e+00 for a year. A time has no places for digits, except in a second's fraction.
  if (/[0#?]/.test(letters.split(';')[0].replace(/(^|s)[.,]0+/i, ''))) return undefined;
  if (/\[(h+|m+|s+)\]/i.test(code)) return 'duration';
  return /[hs]/i.test(letters) && !/[yd]/i.test(letters) ? 'time' : 'date';
}

function timeText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / 3_600_000)).padStart(2, '0');
  return `${milliseconds < 0 ? '-' : ''}${hours}${new Date(length % DAY).toISOString().slice(13, -1).replace('.000', '')}`;
}

/** A date in UTC, or a time without one as text. A number that is no day stays as it is. */
export function fromSerial(days: number, clock: Clock, isFrom1904: boolean): Date | string | number {
  if (Math.abs(days) >= LAST_DAY) return days;
  if (clock === 'duration' || (clock === 'time' && days < 1)) return timeText(Math.round(days * DAY));
  const epoch = isFrom1904 ? EPOCH[1904] : EPOCH[1900] - Number(days >= 1 && days < FALSE_LEAP_DAY);
  return new Date(Math.round((days - epoch) * DAY));
}
