// A workbook stores a date as a number of days. Only the cell's number format shows that the number is a date.

import SSF from 'ssf';

export type TimeKind = 'date' | 'time' | 'duration';

const DAY = 86_400_000;
/** The serial number of 1 January 1970 in Excel's 1900 and 1904 date systems. */
const EPOCH = { 1900: 25_569, 1904: 24_107 };
/** The serial number of 29 February 1900, which Excel counts although that day did not exist. */
const FALSE_LEAP_DAY = 60;
/** The serial number of 1 January 10000, the first day that Excel cannot show. */
const FIRST_INVALID_DAY = 2_958_466;

/** The built-in date and time formats, by ranges of format ids. Ids 27 to 36 and from 50 are East Asian or Thai. */
const BUILT_IN: [from: number, to: number, timeKind: TimeKind][] = [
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

/** Returns the kind of time that a number format shows, or undefined if the format is for ordinary numbers. */
export function timeKindOf(id: number, code: string | undefined): TimeKind | undefined {
  if (code === undefined) return BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2];
  if (!SSF.is_date(code)) return undefined;
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|AM\/PM/gi, '');
  // SSF mistakes the e in 0.00e+00 for a year. A real time format has digit placeholders only in fractional seconds.
  if (/[0#?]/.test(letters.split(';')[0].replace(/(^|s)[.,]0+/i, ''))) return undefined;
  if (/\[(h+|m+|s+)\]/i.test(code)) return 'duration';
  return /[hs]/i.test(letters) && !/[yd]/i.test(letters) ? 'time' : 'date';
}

function timeText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / 3_600_000)).padStart(2, '0');
  return `${milliseconds < 0 ? '-' : ''}${hours}${new Date(length % DAY).toISOString().slice(13, -1).replace('.000', '')}`;
}

/**
 * Converts a serial number to a Date in UTC, or to text for a duration or a time of day. A number outside the range of
 * dates is returned unchanged.
 */
export function fromSerial(days: number, timeKind: TimeKind, isFrom1904: boolean): Date | string | number {
  if (Math.abs(days) >= FIRST_INVALID_DAY) return days;
  if (timeKind === 'duration' || (timeKind === 'time' && days < 1)) return timeText(Math.round(days * DAY));
  const epoch = isFrom1904 ? EPOCH[1904] : EPOCH[1900] - Number(days >= 1 && days < FALSE_LEAP_DAY);
  return new Date(Math.round((days - epoch) * DAY));
}
