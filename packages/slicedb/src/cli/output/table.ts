import type { Found, OutputColumn } from './columns.ts';
import { escaped, styled } from './terminal-text.ts';
import { cellText } from './values.ts';

const GAP = '  ';
/** A column is never truncated to less than this width. */
const NARROWEST = 14;

let stringWidth: (text: string) => number = () => {
  throw new Error('prepareTables() has not finished');
};

/**
 * Imports string-width, an ES module that the CommonJS bundle cannot require. Await this before calling `tableLines`.
 */
export async function prepareTables(): Promise<void> {
  stringWidth = (await import('string-width')).default;
}

const widthOf = (text: string): number => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

function padded(text: string, width: number, isRightAligned = false): string {
  const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
  return isRightAligned ? padding + text : text + padding;
}

function shortened(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text.slice(0, width * 16))) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

/**
 * Narrows the widest columns until the table fits, and returns the widths, or undefined if it cannot fit. Key columns
 * are never narrowed, so that users can copy keys from them.
 */
function fitted(widths: number[], columns: readonly OutputColumn[], room: number): number[] | undefined {
  const total = (sizes: number[]) => sizes.reduce((sum, size) => sum + size + GAP.length, -GAP.length);
  if (total(widths) <= room) return widths;
  for (let most = room; most >= NARROWEST; most--) {
    const narrowed = widths.map((width, index) => (columns[index].isKey ? width : Math.min(width, most)));
    if (total(narrowed) <= room) return narrowed;
  }
  return undefined;
}

/**
 * Formats records as a table of at most `room` characters a line. If the table cannot fit, each record is shown as a
 * block with one line for each column.
 */
export function tableLines(columns: readonly OutputColumn[], records: readonly Found[], room: number): string[] {
  const titles = columns.map(({ title }) => escaped(title));
  const values = records.map((found) => columns.map((column) => column.of(found)));
  const rows = values.map((row) => row.map((value) => escaped(cellText(value))));
  const natural = titles.map((title, index) => Math.max(widthOf(title), ...rows.map((row) => widthOf(row[index]))));
  const widths = fitted(natural, columns, room);
  if (!widths) return blocks(titles, rows);
  const isNumeric = columns.map((_, index) =>
    values.every((row) => row[index] == null || ['number', 'bigint'].includes(typeof row[index])),
  );
  const line = (cells: string[]) =>
    cells
      .map((cell, index) => padded(shortened(cell, widths[index]), widths[index], isNumeric[index]))
      .join(GAP)
      .trimEnd();
  const rule = widths.map((width) => '─'.repeat(width)).join(GAP);
  return [styled('bold', line(titles)), styled('dim', rule), ...rows.map(line)];
}

function blocks(titles: string[], rows: string[][]): string[] {
  const width = Math.max(...titles.map(widthOf));
  return rows.flatMap((row, position) => [
    ...(position > 0 ? [''] : []),
    ...row.map((cell, index) => `${styled('bold', padded(titles[index], width))}${GAP}${cell}`.trimEnd()),
  ]);
}
