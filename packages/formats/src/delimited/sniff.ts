// Detects a delimited file's delimiter and header row, by scoring each candidate against the first rows.

import { invalid } from '@slicedb/encoding';
import { compare, filledCells, isUnderTitle, looksLikeHeader } from '../columns/headers.ts';
import { looseName } from '../columns/names.ts';
import type { TextFile } from '../input/file-window.ts';
import type { Span } from '../input/lines.ts';
import type { Settings } from '../settings.ts';
import { quoted } from '../wording.ts';
import type { Dialect } from './row-scanner.ts';
import { DelimitedRows } from './rows.ts';

export const USUAL_DELIMITERS = [',', ';', '\t', '|', '#'];
/** Less common delimiters. Some of them also occur in ordinary text, so they are tried only if no usual one fits. */
const RARE_DELIMITERS = [':', '^', '~', '\x1f', '\x01'];
export const MAX_COLUMNS = 16_384;
const SAMPLE_ROWS = 60;
const SAMPLE_BYTES = 64 * 1024;
/** The header is searched for among this many rows at the top of a table. */
export const LONGEST_TITLE = 30;
/** The score for a delimiter that splits the first line, when no later row has a matching number of cells. */
const ONLY_HEADER = 0.001;

export interface SampleRow {
  cells: string[];
  line: number;
  isPadded: boolean;
  isText: boolean;
  hasFault: boolean;
  /** The part of the file after this row. */
  rest: Span;
}

/** The first rows of a file, as they read with one delimiter and one choice of header. */
export interface Interpretation {
  dialect: Dialect;
  /** The rows above the header. */
  title: SampleRow[];
  header: SampleRow | undefined;
  rows: SampleRow[];
  /**
   * How well this interpretation fits. Up to 1, it is the fraction of rows that agree with the columns. It is above 1
   * if the header names the key columns.
   */
  score: number;
}

/** Returns the best interpretation of the file's first rows. Throws if two delimiters fit equally well. */
export function sniff(file: TextFile, span: Span, settings: Settings, key: readonly string[]): Interpretation {
  const read = (delimiter: string) => {
    const dialect = dialectOf(delimiter, settings);
    return interpret(dialect, sample(file, span, dialect), settings, key);
  };
  if (settings.delimiter !== undefined) return read(settings.delimiter);
  if (settings.columns?.length === 1) return read(',');
  const rank = (delimiters: string[]) =>
    delimiters.map(read).sort((a, b) => b.score - a.score || a.title.length - b.title.length);
  const fits = ({ score }: Interpretation) => score > (settings.columns ? 0 : key.length === 0 ? ONLY_HEADER : 1);
  const usual = rank(USUAL_DELIMITERS);
  const rare = fits(usual[0])
    ? []
    : rank(RARE_DELIMITERS).filter((interpretation) => fits(interpretation) && !dividesValues(interpretation));
  const [best, second] = rare.length > 0 ? rare : usual;
  if (best.score === 0) return settings.columns ? widest(usual) : best;
  if (
    fits(best) &&
    best.score === second?.score &&
    best.title.length === second.title.length &&
    (best.header?.cells.length ?? 2) > 1
  ) {
    const [one, another] = [best, second].map(({ dialect }) => quoted(dialect.delimiter));
    throw invalid(`${file.name} can be divided at ${one} as well as at ${another}. Choose with --delimiter.`);
  }
  return best.header?.cells.length === 1 ? read(',') : best;
}

/**
 * Returns the dialect for a delimiter. Tabs with backslash escapes indicate a database's text export, which has neither
 * quotes nor padding.
 */
export function dialectOf(delimiter: string, { quote, isQuoteGiven, keepSpaces, hasEscapes }: Settings): Dialect {
  const isVerbatim = hasEscapes && delimiter === '\t';
  return {
    delimiter,
    quote: isVerbatim && !isQuoteGiven ? '' : quote,
    keepSpaces: keepSpaces || isVerbatim,
    hasEscapes,
  };
}

/** Whether a rare delimiter may only be part of the values, such as times or addresses, in a file of one column. */
function dividesValues({ header, rows, title, score }: Interpretation): boolean {
  if (!header || score > 1) return false;
  const below = rows.map(({ cells }) => cells);
  if (title.length > 0) return !looksLikeHeader(header.cells, below);
  const { alike, unlike } = compare(header.cells, below);
  return unlike === 0 && alike > 0 && header.cells.length < 4;
}

/** Returns the first non-blank rows of a span, split into cells with the given dialect. */
export function sample(file: TextFile, span: Span, dialect: Dialect): SampleRow[] {
  const piece = { start: span.start, end: Math.min(span.end, span.start + SAMPLE_BYTES), exact: true };
  const rows = new DelimitedRows(file, piece, dialect, MAX_COLUMNS + 1);
  const found: SampleRow[] = [];
  while (found.length < SAMPLE_ROWS && rows.next()) {
    const { count, isBlank, isPadded, fault } = rows.cells;
    if (isBlank || rows.text().trim() === '') continue;
    rows.cells.unescape(rows.window.bytes);
    const { end, lines } = rows.progress();
    found.push({
      cells: Array.from({ length: Math.min(count, MAX_COLUMNS + 1) }, (_, index) => rows.cell(index).trim()),
      line: span.firstLine + rows.line,
      isPadded,
      isText: rows.isText(),
      hasFault: fault !== undefined,
      rest: { start: end, end: span.end, firstLine: span.firstLine + lines },
    });
  }
  rows.finish();
  return found;
}

/** Returns the number of cells in a row, not counting empty ones at its end. */
export const usedWidth = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** Returns the most common number of cells in a row. A tie goes to the larger number. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

const widest = (interpretations: Interpretation[]): Interpretation =>
  interpretations.reduce((a, b) => (usualWidth(b.rows) > usualWidth(a.rows) ? b : a));

/** Returns the fraction of rows that have from `least` to `most` cells, ignoring extra empty cells at the end. */
function agreement(rows: readonly SampleRow[], least: number, most: number): number {
  const agrees = ({ cells, hasFault }: SampleRow) => !hasFault && cells.length >= least && usedWidth(cells) <= most;
  return rows.length === 0 ? 1 : rows.filter(agrees).length / rows.length;
}

/** Chooses the header among rows that were split with one dialect, and scores the result. */
function interpret(dialect: Dialect, rows: SampleRow[], settings: Settings, key: readonly string[]): Interpretation {
  if (settings.columns) {
    const { length } = settings.columns;
    return { dialect, title: [], header: undefined, rows, score: agreement(rows, length, length) };
  }
  const candidates = rows.slice(0, settings.skipRows === undefined ? LONGEST_TITLE : 1);
  const withKey = candidates.map(({ cells }) => {
    const names = cells.map(looseName);
    return key.length > 0 && key.every((name) => names.includes(looseName(name)));
  });
  const interpretations = candidates.flatMap((header, index) => {
    const hasKey = withKey[index];
    // A row that names the key always wins, so skip the others. Scoring them all takes longer than a small load.
    if (!hasKey && withKey.includes(true)) return [];
    const below = rows.slice(index + 1);
    const fraction = agreement(below, usedWidth(header.cells), header.cells.length);
    const title = rows.slice(0, index);
    const isPlausible = filledCells(header) > 1 && (hasKey || index === 0 || isUnderTitle(title, header, below));
    // Starting at 1.5 keeps a header that names the key ahead of all others, even if every row below it is bad.
    const score = hasKey ? 1.5 + fraction / 2 : isPlausible ? Math.max(fraction, index === 0 ? ONLY_HEADER : 0) : 0;
    return { dialect, title, header, rows: below, score };
  });
  const best = Math.max(0, ...interpretations.map(({ score }) => score));
  // Take the first candidate that is close to the best, so that a few bad rows cannot make a later row win.
  const isGood = ({ score }: Interpretation) =>
    best > 1 ? score > Math.max(1, best - 0.25) : score >= best / 2 && score > 0;
  return (
    interpretations.find(isGood) ?? interpretations[0] ?? { dialect, title: [], header: undefined, rows, score: 0 }
  );
}
