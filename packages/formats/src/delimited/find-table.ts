import { invalid } from '@slicedb/encoding';
import type { Expectations } from '../columns/expectations.ts';
import { distinctNames, looseName, respell } from '../columns/names.ts';
import { requireColumns } from '../columns/schema.ts';
import { readBytes, type TextFile } from '../input/file-window.ts';
import type { Span } from '../input/lines.ts';
import type { Job } from '../job.ts';
import { counted, quoted } from '../wording.ts';
import { filledCells, MOST_COLUMNS, type Reading, type SampleRow, sniff, usedWidth, usualWidth } from './sniff.ts';
import type { Table } from './table-rows.ts';

/** Excel's way to name the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t]*(\r\n|\r|\n)/iu;

/** Finds a delimited file's dialect, its column names, and the span of its rows. */
export function findTable(file: TextFile, text: Span, job: Job): { table: Table; span: Span } {
  const { settings, expected, notify } = job;
  const sepLine = SEP_LINE.exec(readBytes(file, text.start, 1024).toString());
  const top = sepLine
    ? { ...text, start: text.start + Buffer.byteLength(sepLine[0]), firstLine: text.firstLine + 1 }
    : text;
  const reading = sniff(file, top, { ...settings, delimiter: settings.delimiter ?? sepLine?.[1] }, expected.key);
  const { dialect, header: headerRow, rows } = reading;
  if (settings.delimiter === undefined && dialect.delimiter !== ',') {
    notify(`Detected the delimiter ${dialect.delimiter === '\t' ? 'tab' : quoted(dialect.delimiter)}.`);
  }
  const header = settings.columns ?? namedCells(file, reading);
  const names = respell(distinctNames(header), expected.known);
  if (settings.columns) checkGivenColumns(file, reading, settings.columns);
  requireColumns(settings.columns ? '--columns' : file.name, names, expected, headerAdvice(reading, expected));
  checkTitle(file, reading, job);
  const width = widthOf(rows, header.length, headerRow?.cells.length);
  const key = expected.key.map((name) => names.indexOf(name));
  return { table: { file, dialect, names, header, width, key, nulls: settings.nulls }, span: headerRow?.rest ?? top };
}

/** The header's cells, without those of trailing delimiters. */
function namedCells(file: TextFile, { header, rows }: Reading): string[] {
  if (!header) throw invalid(`${file.name} has no header and no rows.`);
  const refuse = (reason: string) => invalid(`${file.name}, line ${header.line}: the header ${reason}`);
  if (!header.isText) throw refuse("is not UTF-8. Name the file's encoding with --encoding.");
  if (header.hasFault) throw refuse('has a quote out of place. Correct it, or check --delimiter and --quote.');
  if (header.cells.length > MOST_COLUMNS) throw refuse(`has more than ${counted(MOST_COLUMNS, 'column')}.`);
  const alike = rows.filter(({ cells }) => cells.length === header.cells.length);
  return header.cells.slice(0, Math.max(...[header, ...alike].map(({ cells }) => usedWidth(cells))));
}

/** Rows may all end with a delimiter though the header does not, or the other way round. */
function widthOf(rows: readonly SampleRow[], named: number, inHeader = named): number {
  const usual = usualWidth(rows);
  if (usual >= named && usual <= inHeader) return usual;
  const allTrail = rows.every(({ cells }) => cells.length === usual && usedWidth(cells) <= named);
  return usual > inHeader && allTrail ? usual : inHeader;
}

function checkGivenColumns(file: TextFile, { rows, score, dialect }: Reading, columns: readonly string[]): void {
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

function headerAdvice({ header, score }: Reading, { stored }: Expectations): string {
  if (!header || score > 1) return '';
  const example = stored.length > 0 ? ` ${stored.map(({ name }) => name).join(',')}` : '';
  if (header.cells.length === 1) return ' If its cells were not told apart, give --delimiter.';
  return ` If line ${header.line} is not the header, give --skip-rows, or for a file without one --columns${example}.`;
}

/** Lines above the header are left out only if they cannot be rows. */
function checkTitle(file: TextFile, { title, header }: Reading, { notify }: Job): void {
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
