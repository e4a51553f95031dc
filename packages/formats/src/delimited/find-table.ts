import { invalid } from '@slicedb/encoding';
import type { Expectations } from '../columns/expectations.ts';
import { distinctNames, looseName, respell } from '../columns/names.ts';
import { pathsInto } from '../columns/paths.ts';
import { jsonAdvice, pinnedColumns, requireColumns } from '../columns/schema.ts';
import { readBytes, type TextFile } from '../input/file-window.ts';
import type { Job } from '../input/job.ts';
import type { Span } from '../input/lines.ts';
import { counted, quoted, shellWord } from '../wording.ts';
import { checkHeader, checkOneCellHeader, checkTitle, checkWidths } from './check-header.ts';
import { type Interpretation, MAX_COLUMNS, type SampleRow, sniff, usedWidth, usualWidth } from './sniff.ts';
import type { Table } from './table-rows.ts';

/** Matches a first line such as "sep=;", which is Excel's way to declare the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t]*(\r\n|\r|\n)/iu;

/**
 * Finds a delimited file's dialect, its column names and the span of its rows. `minWidth` is the number of columns
 * that are known to hold data, even if the header does not name them all.
 */
export function findTable(file: TextFile, text: Span, job: Job, minWidth: number): { table: Table; span: Span } {
  const { settings, expected, notify } = job;
  const sepLine = SEP_LINE.exec(readBytes(file, text.start, 1024).toString());
  const top = sepLine
    ? { ...text, start: text.start + Buffer.byteLength(sepLine[0]), firstLine: text.firstLine + 1 }
    : text;
  const interpretation = sniff(file, top, { ...settings, delimiter: settings.delimiter ?? sepLine?.[1] }, expected.key);
  const { dialect, header: headerRow, rows } = interpretation;
  if (settings.delimiter === undefined && dialect.delimiter !== ',') {
    notify(`Detected the delimiter ${dialect.delimiter === '\t' ? 'tab' : quoted(dialect.delimiter)}.`);
  }
  const header = settings.columns ?? namedCells(file, interpretation, minWidth);
  const names = respell(distinctNames(header), expected.known);
  if (settings.columns) checkGivenColumns(file, interpretation, settings.columns);
  checkWidths(file, interpretation);
  if (expected.required.every((name) => names.includes(name))) checkOneCellHeader(file, interpretation, job);
  const paths = pathsInto(
    pinnedColumns(names, expected, () => 'text'),
    expected,
  );
  const advice = jsonAdvice([...names, ...paths], expected) || headerAdvice(interpretation, expected);
  requireColumns(settings.columns ? '--columns' : file.name, [...names, ...paths], expected, advice);
  if (headerRow) checkHeader(file.name, 'line', { ...headerRow, cells: header }, rows, job);
  checkTitle(file, interpretation, job);
  const headerWidth = headerRow?.cells.length;
  const width = widthOf(rows, header.length, headerWidth);
  const key = expected.key.map((name) => names.indexOf(name)).filter((index) => index >= 0);
  const table = {
    file,
    dialect,
    names,
    header,
    width,
    headerWidth,
    key,
    nulls: settings.nulls,
    checksStrayQuotes: !settings.isQuoteGiven,
  };
  return { table, span: headerRow?.rest ?? top };
}

/** Returns the header's cells, without the empty ones at the end that only come from trailing delimiters. */
function namedCells(file: TextFile, { header, rows }: Interpretation, minWidth: number): string[] {
  if (!header) throw invalid(`${file.name} has no header and no rows.`);
  const refuse = (reason: string) => invalid(`${file.name}, line ${header.line}: the header ${reason}`);
  if (!header.isText) throw refuse("is not UTF-8. Name the file's encoding with --encoding.");
  if (header.hasFault) throw refuse('has a quote out of place. Correct it, or check --delimiter and --quote.');
  if (header.cells.length > MAX_COLUMNS) throw refuse(`has more than ${counted(MAX_COLUMNS, 'column')}.`);
  const alike = rows.filter(({ cells }) => cells.length === header.cells.length);
  return header.cells.slice(0, Math.max(minWidth, ...[header, ...alike].map(({ cells }) => usedWidth(cells))));
}

/**
 * Returns the number of cells to expect in a row. It can differ from the header's, because the rows may end with a
 * delimiter while the header does not, or the other way round.
 */
function widthOf(rows: readonly SampleRow[], named: number, inHeader = named): number {
  const usual = usualWidth(rows);
  if (usual >= named && usual <= inHeader) return usual;
  const allTrail = rows.every(({ cells }) => cells.length === usual && usedWidth(cells) <= named);
  return usual > inHeader && allTrail ? usual : inHeader;
}

/** Throws if `--columns` was given but the file has a header, or its rows have a different number of cells. */
function checkGivenColumns(file: TextFile, { rows, score, dialect }: Interpretation, columns: readonly string[]): void {
  const count = columns.length;
  const [first] = rows;
  if (count > 1 && first && columns.every((name, index) => looseName(name) === looseName(first.cells[index] ?? ''))) {
    throw invalid(
      `${file.name}, line ${first.line}: this is a header. Leave out --columns, or add --skip-rows ${first.line}.`,
    );
  }
  if (score > 0 || rows.some(({ hasFault }) => hasFault)) return;
  const found = `${counted(usualWidth(rows), 'cell')} when divided at ${quoted(dialect.delimiter)}`;
  throw invalid(
    `--columns names ${counted(count, 'column')}, but the rows of ${file.name}, from line ${first.line}, have ` +
      `${found}. Check --columns and --delimiter.`,
  );
}

function headerAdvice({ header, score }: Interpretation, { stored }: Expectations): string {
  if (!header || score > 1) return '';
  const example = stored.length > 0 ? ` ${shellWord(stored.map(({ name }) => name).join(','))}` : '';
  if (header.cells.every((cell) => /^'.*'$/.test(cell))) return ` If its cells are enclosed in ', give --quote "'".`;
  if (header.cells.length === 1) return ' If its cells were not told apart, give --delimiter.';
  return ` If line ${header.line} is not the header, give --skip-rows, or for a file without one --columns${example}.`;
}
