import { patternOf } from '../columns/shapes.ts';
import type { Table } from './table-rows.ts';

/**
 * Whether a row of several lines is more likely several rows, between a quote that opens a cell by chance and one that
 * ends another. Tabs are hardly ever inside cells; with other delimiters the lines must also begin alike.
 */
export function hidesRows(text: string, { dialect: { delimiter, quote }, width }: Table): boolean {
  const lines = text.split(/\r\n?|\n/).map((line) => line.split(delimiter));
  if (width < 2 || lines.some((cells) => cells.length !== width) || text.includes(quote + quote)) return false;
  const starts = lines.map(([first]) => patternOf(first));
  return delimiter === '\t' || (/\d/.test(starts[0]) && starts.every((start) => start === starts[0]));
}
