// Formats names, numbers and lists for error messages and notices.

import { show } from '@slicedb/encoding';
import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 79;
const LONGEST_LIST = 20;

/** Formats a user's text for a message: quoted, escaped, and truncated if it is long. */
export function quoted(text: string): string {
  return show(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** Puts text in single quotes, so that the user can paste it into a shell. */
export const shellQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/** Quotes text for a shell only if it has special characters. */
export const shellWord = (text: string): string => (/^[\w.,:/@%+-]+$/.test(text) ? text : shellQuoted(text));

export const typesFlag = (column: string, type: string): string => `--types ${shellWord(`${column}:${type}`)}`;

/** Rounds a number and adds thousands separators. It avoids Intl, which would slow the start of the command line. */
export const wholeNumber = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${wholeNumber(count)} ${count === 1 ? noun : plural}`;
}

export function listed(items: readonly string[]): string {
  const rest = items.length - LONGEST_LIST;
  return rest > 0 ? `${items.slice(0, LONGEST_LIST).join(', ')} and ${rest} more` : items.join(', ');
}

/** Returns the name that `wrong` is most likely a typo for, or undefined if no name is close. */
export function nearest(wrong: string, names: readonly string[]): string | undefined {
  const distances = names.map((name) => distance(wrong.toLowerCase(), name.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const isClose = least <= Math.max(2, wrong.length / 3) && least < wrong.length;
  return isClose ? names[distances.indexOf(least)] : undefined;
}

/** Returns a sentence that suggests the closest of `names`, or lists them if none is close. */
export function suggestion(wrong: string, names: readonly string[]): string {
  if (names.length === 0) return 'There are none.';
  const near = nearest(wrong, names);
  return near === undefined ? `Choose from ${listed(names.map(quoted))}.` : `Did you mean ${quoted(near)}?`;
}
