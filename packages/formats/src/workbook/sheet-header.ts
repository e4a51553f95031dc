import { invalid } from '@slicedb/encoding';
import { filledCells, isUnderTitle, type TopRow } from '../columns/headers.ts';
import { looseName } from '../columns/names.ts';
import { checkHeader, isNamed } from '../delimited/check-header.ts';
import { LONGEST_TITLE } from '../delimited/sniff.ts';
import type { Job } from '../input/job.ts';
import type { Cell, SheetRow } from './sheet-rows.ts';

/** Returns a cell as text. A date at midnight is written without its time. */
export const cellText = (cell: Cell): string =>
  cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : String(cell);

export interface SheetHeader {
  /** The header's row number, or 0 if the sheet has no header. */
  line: number;
  /** The index of the table's first column, since a table may begin to the right of column A. */
  offset: number;
  cells: readonly string[];
}

/** Finds the header among the first rows of a sheet, with the same heuristics as for delimited text. */
export function findHeader(name: string, top: readonly SheetRow[], job: Job): SheetHeader {
  const { settings } = job;
  const offsetOf = (rows: readonly SheetRow[]) =>
    Math.min(...rows.map(({ cells }) => cells.findIndex((cell) => cell !== undefined)));
  const textsOf = (rows: readonly SheetRow[]): TopRow[] => {
    const offset = offsetOf(rows);
    return rows.map(({ line, cells }) => ({
      line,
      cells: Array.from(cells.slice(offset), (cell) => cellText(cell ?? '').trim()),
    }));
  };
  if (settings.columns) {
    const [first] = textsOf(top);
    if (
      settings.columns.length > 1 &&
      settings.columns.every((given, index) => looseName(given) === looseName(first.cells[index] ?? ''))
    ) {
      throw invalid(
        `${name}, row ${first.line}: this is a header. Leave out --columns, or add --skip-rows ${first.line}.`,
      );
    }
    return { line: 0, offset: offsetOf(top), cells: settings.columns };
  }
  const index = settings.skipRows === undefined ? headerIndex(name, textsOf(top), job) : 0;
  const [header, ...below] = textsOf(top.slice(index));
  // Skip the check if columns are required and the header names no known column. A later error reports the missing
  // columns more clearly.
  if (job.expected.required.length === 0 || isNamed(header.cells, job)) checkHeader(name, 'row', header, below, job);
  if (index > 0) job.notify(`Detected the header in row ${header.line}, and left out the title above it.`);
  return { ...header, offset: offsetOf(top.slice(index)) };
}

function headerIndex(name: string, rows: readonly TopRow[], job: Job): number {
  const { key } = job.expected;
  const candidates = rows.slice(0, LONGEST_TITLE);
  const widest = Math.max(...rows.map(filledCells));
  const isWide = (row: TopRow) => filledCells(row) > widest / 2;
  const hasKey = ({ cells }: TopRow) =>
    key.length > 0 && key.every((part) => cells.map(looseName).includes(looseName(part)));
  const keyed = [candidates.findIndex((row) => hasKey(row) && isWide(row)), candidates.findIndex(hasKey)].find(
    (at) => at >= 0,
  );
  const index = keyed ?? Math.max(0, candidates.findIndex(isWide));
  if (index === 0) return 0;
  const [title, header] = [rows.slice(0, index), rows[index]];
  const isKnown = keyed !== undefined || isNamed(header.cells, job);
  const isTitle = isKnown
    ? title.every(
        (row) => filledCells(row) <= Math.max(1, filledCells(header) / 2) || row.cells.length < header.cells.length,
      )
    : isUnderTitle(title, header, rows.slice(index + 1));
  if (isTitle) return index;
  throw invalid(
    `${name}: row ${header.line} may be the header, but so may row ${title[0].line} above it. ` +
      `Give --skip-rows ${header.line - 1} to start at row ${header.line}, or --skip-rows 0 to start at the top.`,
  );
}
