// Heuristics that decide which of a table's first rows, if any, is the header. They compare cells by kind: date,
// number, boolean or text.

import { patternOf } from './shapes.ts';

const NUMBER = /^[+-]?[$€£]?(\d[\d.,]*|[.,]\d+)(e[+-]?\d+)?%?$/i;
const DATE = /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d)([T :.+\-Z\d]*|\s*[ap]m)$/i;
const YEAR = /^(1[6-9]|2[01])\d\d$/;
/** Matches a plausible column name. It avoids \p{L}, which would add milliseconds to the start of every thread. */
const NAME = /^[a-zA-Z\u00c0-\uffff][\w\u00c0-\uffff .()%#-]*$/;
const USUAL_NAME =
  /^(\w*_)?(id|key|code|((first|last|full|user|sur) ?)?name|title|type|kind|category|label|value|text|description|note|status|address|city|state|country|e-?mail|phone|url)s?$/i;
/** The fraction of a column's cells that must pass a test for the column as a whole to pass. */
const MOSTLY = 0.8;

function kindOf(cell: string): string {
  if (DATE.test(cell)) return 'date';
  if (NUMBER.test(cell)) return 'number';
  return /^(true|false)$/i.test(cell) ? 'boolean' : 'text';
}

/** Whether the numbers in a header are column labels: either years, or a sequence such as 0, 1, 2. */
function areLabels(header: readonly string[], rows: readonly (readonly string[])[]): boolean {
  const places = header.flatMap((cell, index) => (kindOf(cell) === 'number' ? index : []));
  const numbers = places.map((index) => Number(header[index]));
  const isYear = (index: number) => YEAR.test(header[index]) && !rows.every((row) => YEAR.test(row[index] ?? ''));
  const counts = numbers.length > 1 && numbers.every((number, index) => number === numbers[0] + index);
  return places.every(isYear) || (counts && (numbers[0] === 0 || (numbers[0] === 1 && numbers.length > 2)));
}

/**
 * Compares a candidate header with the rows below it, column by column. `unlike` counts the columns where the header's
 * cell is of a different kind, which suggests a header. `alike` counts those where it resembles the cells below, which
 * suggests a data row.
 */
export function compare(
  header: readonly string[],
  below: readonly (readonly string[])[],
): { unlike: number; alike: number } {
  const rows = below.filter((row) => below.length === 1 || row.some((cell, index) => cell !== header[index]));
  const hasLabels = areLabels(header, rows);
  const counts = { unlike: 0, alike: 0 };
  for (const [index, cell] of header.entries()) {
    const cells = rows.map((row) => row[index] ?? '').filter((other) => other !== '');
    if (cell === '' || cells.length === 0) continue;
    const mostly = (test: (other: string) => boolean) => cells.filter(test).length >= cells.length * MOSTLY;
    const kind = kindOf(cell);
    if (kind === 'number' && hasLabels) counts.unlike++;
    else if (kind !== 'text' && mostly((other) => kindOf(other) === kind)) counts.alike++;
    else if (mostly((other) => kindOf(other) !== 'text' && kindOf(other) !== kind)) counts.unlike++;
    else if (/\d/.test(cell) && mostly((other) => patternOf(other) === patternOf(cell))) counts.alike++;
    else if (/^\w+:\/\/|\w@\w+\.\w/.test(cell) || (header.length > 1 && cells.includes(cell))) counts.alike++;
  }
  return counts;
}

export function looksLikeRow(header: readonly string[], below: readonly (readonly string[])[]): boolean {
  const { alike, unlike } = compare(header, below);
  return alike > unlike;
}

export interface TopRow {
  cells: readonly string[];
  line: number;
  /** Whether any cell of the row had spaces around it. */
  isPadded?: boolean;
}

export const filledCells = ({ cells }: TopRow): number => cells.filter((cell) => cell !== '').length;

/**
 * Whether `header` may be the upper row of a two-row header: it has empty cells, and the next row has names below them.
 * An empty first cell is usual above a column of row labels, so it counts only if the next row also differs in kind
 * from the later rows.
 */
export function mayBeTwoRowHeader(header: readonly string[], [next, ...rest]: readonly (readonly string[])[]): boolean {
  if (!next || rest.length === 0) return false;
  const { alike, unlike } = compare(next, rest);
  const hasGaps = next.some((cell, index) => cell !== '' && !header[index] && (index > 0 || unlike > 0));
  return hasGaps && alike === 0 && areNames(next);
}

/**
 * Whether the first row below the header may hold units: that row is all text, and the later rows have other kinds of
 * value.
 */
export function hasUnitsRow([first, ...rest]: readonly (readonly string[])[]): boolean {
  return rest.length > 1 && first.every((cell) => kindOf(cell) === 'text') && compare(first, rest).unlike > 0;
}

/** Whether a row shows any sign of being a header: a common column name, or a cell unlike those below it. */
export const looksLikeHeader = (header: readonly string[], below: readonly (readonly string[])[]): boolean =>
  header.some((cell) => USUAL_NAME.test(cell)) || compare(header, below).unlike > 0;

/**
 * Whether the short lines in `title` are a title above a table of text. Otherwise the first line is the header of a
 * single column whose cells contain the delimiter. Such cells tend to be lists, which vary in length and repeat their
 * items, or to be written like "Doe, Jane".
 */
function isUnderShortTitle(title: readonly TopRow[], header: TopRow, below: readonly TopRow[]): boolean {
  const rows = below.map(({ cells }) => cells);
  if (looksLikeHeader(header.cells, rows)) return true;
  // A line that contains delimiters may be a header that leaves some columns unnamed.
  if (title.some(({ cells }) => cells.length > 1)) return false;
  if (rows.some((cells) => cells.some((cell) => cell !== '' && header.cells.includes(cell)))) return false;
  const isAboveCapitals = (cell: string, index: number) =>
    /^[a-z]/.test(cell) && rows.length > 0 && rows.every((cells) => /^[A-Z]/.test(cells[index] ?? ''));
  if (areNames(header.cells) && header.cells.some(isAboveCapitals)) return true;
  const isEven = rows.length > 0 && rows.every((cells) => cells.length === header.cells.length);
  const mayNameColumn =
    title.length === 1 && (/^[a-z]\w*$/.test(title[0].cells[0]) || USUAL_NAME.test(title[0].cells[0]));
  return isEven && !header.isPadded && !mayNameColumn && areNames(header.cells);
}

const areNames = (cells: readonly string[]): boolean => cells.every((cell) => cell === '' || NAME.test(cell));

/**
 * Whether there is strong evidence that the rows above a candidate header are only a title. A candidate that names the
 * key columns is known to be the header, so callers do not need this test for it.
 */
export function isUnderTitle(title: readonly TopRow[], header: TopRow, below: readonly TopRow[]): boolean {
  const { alike, unlike } = compare(
    header.cells,
    below.map(({ cells }) => cells),
  );
  const isRemark = (row: TopRow) =>
    /^(#|\/\/)/.test(row.cells[0]) || filledCells(row) <= Math.max(1, filledCells(header) / 2);
  const isSetOff = header.line > (title.at(-1)?.line ?? 0) + 1;
  const isNarrower = title.every((row) => filledCells(row) < filledCells(header));
  if (alike > 0 || !(title.every(isRemark) || (isSetOff && isNarrower))) return false;
  if (unlike > 0) return true;
  const isMarked = isSetOff || title.every(({ cells }) => cells[0].startsWith('#') || cells[0].split(/\s+/).length > 2);
  return (isMarked && areNames(header.cells)) || isUnderShortTitle(title, header, below);
}
