import { show } from '@slicedb/encoding';
import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 79;
const LONGEST_LIST = 20;

/** A user's text as messages show it: in quotes, escaped and short. */
export function quoted(text: string): string {
  return show(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** A flag's value as a shell takes it. */
export const shellQuoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export const shellWord = (text: string): string => (/^[\w.,:/@%+-]+$/.test(text) ? text : shellQuoted(text));

export const typesFlag = (column: string, type: string): string => `--types ${shellWord(`${column}:${type}`)}`;

/** With thousands commas. It spares the command line the start-up of Intl. */
export const wholeNumber = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${wholeNumber(count)} ${count === 1 ? noun : plural}`;
}

export function listed(items: readonly string[]): string {
  const rest = items.length - LONGEST_LIST;
  return rest > 0 ? `${items.slice(0, LONGEST_LIST).join(', ')} and ${rest} more` : items.join(', ');
}

/** The one of `names` that `wrong` may be a slip for. */
export function nearest(wrong: string, names: readonly string[]): string | undefined {
  const distances = names.map((name) => distance(wrong.toLowerCase(), name.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const isClose = least <= Math.max(2, wrong.length / 3) && least < wrong.length;
  return isClose ? names[distances.indexOf(least)] : undefined;
}

/** A sentence that offers the closest of `names`, or else all of them. */
export function suggestion(wrong: string, names: readonly string[]): string {
  if (names.length === 0) return 'There are none.';
  const near = nearest(wrong, names);
  return near === undefined ? `Choose from ${listed(names.map(quoted))}.` : `Did you mean ${quoted(near)}?`;
}
