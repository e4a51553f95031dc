import { patternOf } from '../columns/shapes.ts';
import type { Table } from './table-rows.ts';

/**
 * Whether a multi-line row is more likely several rows that two stray quotes have joined. Every line must have the
 * table's width, and the row must have no doubled quote. If the delimiter is a tab, which is rare inside cells, those
 * two conditions are enough. With other delimiters, the first cells of the lines must also share a pattern of digits.
 */
export function joinsSeveralRows(text: string, { dialect: { delimiter, quote }, width }: Table): boolean {
  const lines = text.split(/\r\n?|\n/).map((line) => line.split(delimiter));
  if (width < 2 || lines.some((cells) => cells.length !== width) || text.includes(quote + quote)) return false;
  const starts = lines.map(([first]) => patternOf(first));
  return delimiter === '\t' || (/\d/.test(starts[0]) && starts.every((start) => start === starts[0]));
}
