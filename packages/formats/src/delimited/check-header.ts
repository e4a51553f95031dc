// Checks that stop a load if the header is in doubt, since a wrong guess would drop a row or misname the columns.

import { invalid } from '@slicedb/encoding';
import {
  filledCells,
  hasUnitsRow,
  looksLikeHeader,
  looksLikeRow,
  mayBeTwoRowHeader,
  type TopRow,
} from '../columns/headers.ts';
import { distinctNames, matchName } from '../columns/names.ts';
import type { TextFile } from '../input/file-window.ts';
import type { Job } from '../input/job.ts';
import { counted, quoted, shellWord } from '../wording.ts';
import {
  dialectOf,
  type Interpretation,
  type SampleRow,
  sample,
  USUAL_DELIMITERS,
  usedWidth,
  usualWidth,
} from './sniff.ts';

/**
 * The fraction of sampled rows that a guessed delimiter must split into the same number of cells before
 * `checkOneCellHeader` throws.
 */
const MIN_AGREEMENT = 0.8;

const columnsFlag = (names: readonly string[]): string =>
  `--columns ${shellWord(distinctNames(names.map((name) => name.replaceAll(',', ''))).join(','))}`;

const delimiterFlag = (delimiter: string): string => `--delimiter ${delimiter === '\t' ? 'tab' : `'${delimiter}'`}`;

/** Whether any of these cells is a column name known from the flags, an index or an earlier load. */
export const isNamed = (cells: readonly string[], { expected }: Job): boolean =>
  expected.known.some((name) => matchName(name, cells) !== undefined);

/**
 * Compares a header with the rows below it. Throws if it looks like a data row or the top of a two-row header, and
 * reports weaker doubts as notices. `unit` is the word for a position in messages: "line" or "row".
 */
export function checkHeader(file: string, unit: string, header: TopRow, rows: readonly TopRow[], job: Job): void {
  const below = rows.map(({ cells }) => cells);
  if (job.settings.skipRows === undefined && !isNamed(header.cells, job)) {
    refuseRowAsHeader(`${file}, ${unit} ${header.line}`, header.cells, below, job);
    if (mayBeTwoRowHeader(header.cells, below)) {
      throw invalid(
        `${file}: ${unit} ${header.line} leaves columns unnamed, and ${unit} ${rows[0].line} may be the header. ` +
          `Give --skip-rows ${rows[0].line - 1} to start there, or --skip-rows ${header.line - 1} if it is a row.`,
      );
    }
    if (!looksLikeHeader(header.cells, below)) noteUnmarkedHeader(unit, header, job);
  }
  if (hasUnitsRow(below) && !below[0].some((cell) => job.settings.nulls.includes(cell))) {
    const flags = `--skip-rows ${rows[0].line} ${columnsFlag(header.cells)}`;
    job.notify(`The first row has words where the others have numbers. If those are units, ${flags} leaves it out.`);
  }
}

/** Returns the `--columns` flag to suggest for a file without a header. */
function namingFlag(cells: readonly string[], { expected: { stored } }: Job): string {
  return columnsFlag(stored.length === cells.length ? stored.map(({ name }) => name) : cells.map(() => ''));
}

function noteUnmarkedHeader(unit: string, { cells, line }: TopRow, job: Job): void {
  const skip = line > 1 ? `--skip-rows ${line - 1} ` : '';
  job.notify(
    `Took ${unit} ${line} for the header, though it is text like the rows: ${quoted(cells.join(', '))}. ` +
      `If it is a row, give ${skip}${namingFlag(cells, job)}.`,
  );
}

function refuseRowAsHeader(
  place: string,
  cells: readonly string[],
  below: readonly (readonly string[])[],
  job: Job,
): void {
  if (!looksLikeRow(cells, below)) return;
  throw invalid(
    `${place} looks like a row, not like a header: ${quoted(cells.join(', '))}. Name the columns, as in ${namingFlag(cells, job)}, ` +
      'or give --skip-rows 0 if it is the header.',
  );
}

/** Throws if a line above the header could be a data row. Otherwise reports that the title was skipped. */
export function checkTitle(file: TextFile, { title, header }: Interpretation, { notify }: Job): void {
  if (!header || title.length === 0) return;
  const width = usedWidth(header.cells);
  const rowLike = title.find((row) => row.cells.length >= width && filledCells(row) > width / 2);
  if (rowLike) {
    throw invalid(
      `${file.name}: line ${header.line} looks like the header, but line ${rowLike.line} above it looks like a row. ` +
        `Give --skip-rows ${header.line - 1} to start at line ${header.line}, or --columns if the file has no header.`,
    );
  }
  notify(`Detected the header on line ${header.line}, and left out the title above it.`);
}

/**
 * Returns the number of cells that at least `fraction` of the rows have. Returns undefined if there is no such number,
 * or if there are fewer than two rows.
 */
function commonWidth(rows: readonly SampleRow[], fraction = 1): number | undefined {
  const width = usualWidth(rows);
  const alike = rows.filter(({ cells, hasFault }) => !hasFault && cells.length === width);
  return rows.length > 1 && alike.length >= rows.length * fraction ? width : undefined;
}

/**
 * Throws if the rows all have one width and the header has another. One error about the header is more useful than an
 * error for every row.
 */
export function checkWidths(file: TextFile, { header, rows }: Interpretation): void {
  const width = commonWidth(rows);
  if (!header || header.hasFault || width === undefined) return;
  const named = header.cells.slice(0, usedWidth(header.cells));
  const used = Math.max(...rows.map(({ cells }) => usedWidth(cells)));
  if (named.length < 2 || (width >= named.length && used <= header.cells.length)) return;
  const skip = `--skip-rows ${header.rest.firstLine - 1}`;
  const missing = Array.from({ length: Math.max(0, width - named.length) }, () => '');
  const [cause, names] =
    missing.length === 1
      ? ['If the first cell is the name of its row, as R writes it', ['row', ...named]]
      : [
          `If the ${missing.length > 0 ? 'last cells have no names' : 'rows lack the last columns'}`,
          [...named, ...missing].slice(0, width),
        ];
  throw invalid(
    `${file.name}: the header on line ${header.line} has ${counted(named.length, 'name')}, but the rows below it have ` +
      `${counted(width, 'cell')}. ${cause}, give ${skip} ${columnsFlag(names)}. If that line is a title, give ${skip} alone.`,
  );
}

/**
 * Throws if the header has one cell but the lines below it consistently split into several. The header could be a
 * title or the name of a single column, so the user must choose.
 */
export function checkOneCellHeader(file: TextFile, { header, dialect }: Interpretation, job: Job): void {
  const { settings } = job;
  if (!header || filledCells(header) !== 1 || header.cells.length > 1) return;
  const isTrusted = settings.skipRows !== undefined || isNamed(header.cells, job) || settings.delimiter !== undefined;
  const candidates = isTrusted ? [dialect.delimiter] : USUAL_DELIMITERS.filter((delimiter) => delimiter !== '#');
  const widths = candidates.map(
    (delimiter) =>
      commonWidth(sample(file, header.rest, dialectOf(delimiter, settings)), isTrusted ? 1 : MIN_AGREEMENT) ?? 0,
  );
  const found = widths.findIndex((width) => width > 1);
  if (found < 0) return;
  const delimiter = candidates[found];
  throw invalid(
    `${file.name}: line ${header.line} has one cell, but the lines below it have ${widths[found]} when divided at ${quoted(delimiter)}. ` +
      `Give --skip-rows ${header.rest.firstLine - 1} if it is a title, or ${delimiterFlag(delimiter === '\t' ? ',' : '\t')} if the file has one column.`,
  );
}
