import { invalid } from '@slicedb/encoding';
import { readBytes, type TextFile } from './input/file-window.ts';
import type { Span } from './input/lines.ts';
import type { Settings } from './settings.ts';

/** How many bytes at the start of a file are examined to detect its format. */
const HEAD = 64 * 1024;

type Format = NonNullable<Settings['format']>;
type TextFormat = Exclude<Format, 'parquet' | 'xlsx'>;

const FORMAT_NAMES: Record<Format, string> = {
  csv: 'delimited text',
  jsonl: 'JSON Lines',
  json: 'JSON',
  parquet: 'a Parquet file',
  xlsx: 'a workbook',
};

const SQL =
  /^(INSERT (IGNORE )?INTO \S+ ?(\(|VALUES\b)|(CREATE|DROP) (TABLE|DATABASE|SCHEMA) \S+.*[(;]|(SET \w+ ?=|PRAGMA |BEGIN\b|START TRANSACTION).*;\s*$|COPY \S+ .*FROM stdin;)/i;
const SQL_COMMENT = /^\s*(--|\/\*|\\(un)?restrict |$)/;
const MARKUP = /^<(\?xml|!doctype|html)\b/i;

/** Throws if a flag does not apply to the file's format. Ignoring the flag would load something unintended. */
export function checkFlagsFit({ name }: TextFile, format: Format, settings: Settings): void {
  const isParquet = format === 'parquet';
  const unfit = {
    '--sheet': settings.sheet !== undefined && format !== 'xlsx',
    '--records': settings.records !== undefined && format !== 'json',
    '--escape': settings.hasEscapes && format !== 'csv',
    '--columns': settings.columns !== undefined && isParquet,
    '--skip-rows': Boolean(settings.skipRows) && isParquet,
    '--skip-last': Boolean(settings.skipLast) && isParquet,
  };
  const [flag] = Object.entries(unfit).find(([, isUnfit]) => isUnfit) ?? [];
  if (flag) throw invalid(`${name} is ${FORMAT_NAMES[format]}, for which ${flag} means nothing. Leave it out.`);
}

/** Throws if the start of the file looks like SQL, markup or binary data, which would otherwise be read as CSV. */
function refuseOtherText({ name }: TextFile, head: string): void {
  const refuse = (kind: string, remedy: string) =>
    invalid(
      `${name} is ${kind}, which load does not read. ${remedy} If it is delimited text after all, give --format csv.`,
    );
  const statement = head.split(/[\r\n]+/).find((line) => !SQL_COMMENT.test(line)) ?? '';
  if (SQL.test(statement)) throw refuse('SQL', 'Run it in its database, and export the table as CSV.');
  if (MARKUP.test(head)) throw refuse('XML or HTML', 'Save its table as CSV or .xlsx.');
  if (/^[^\r\n]*\0/.test(head)) throw refuse('binary data', 'Export it as CSV, JSON or Parquet.');
}

/**
 * Returns the format of a text file. Unless a flag decides, the content counts for more than the file name, because
 * exports are often misnamed and standard input has no name.
 */
export function detectFormat(file: TextFile, span: Span, settings: Settings): TextFormat {
  const { format } = settings;
  if (settings.records !== undefined && format !== 'csv') return 'json';
  if (format === 'csv' || format === 'json' || format === 'jsonl') return format;
  if (settings.columns || settings.delimiter) return 'csv';
  const head = readBytes(file, span.start, HEAD).toString().trimStart();
  if (/^\[\s*(\{|\[\s*\[|\]\s*$)/.test(head)) return 'json';
  if (/^\{\s*["}]/.test(head)) return spansLines(head) ? 'json' : 'jsonl';
  const isNamedJson = /\.(json|jsonl|ndjson)(\.gz|\.zst|\.zip)?$/i.test(file.name);
  if (!isNamedJson) refuseOtherText(file, head);
  if (isNamedJson && head.startsWith('[')) return 'json';
  return isNamedJson || /^.*[\r\n]+\{".*\}\s*[\r\n]/.test(head) ? 'jsonl' : 'csv';
}

/** Whether the first JSON object is pretty-printed over several lines. A malformed single line does not count. */
function spansLines(head: string): boolean {
  const [first, second = ''] = head.split(/[\r\n]+/, 2);
  return /^\{\s*$/.test(first) || /^\s*["}]/.test(second);
}
