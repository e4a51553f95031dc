import type { ColumnType, FileOptions } from '@slicedb/core';
import { invalid, show } from '@slicedb/encoding';
import { quoted, suggestion } from './wording.ts';

/** The validated and normalised form of `FileOptions`. */
export interface Settings {
  key?: string[];
  columns?: string[];
  required: string[];
  types: Map<string, ColumnType>;
  format?: FileOptions['format'];
  sheet?: string;
  records?: string;
  hasEscapes: boolean;
  unpackLimit?: number;
  encoding?: string;
  delimiter?: string;
  /** The quote character, or an empty string if cells are never quoted. */
  quote: string;
  isQuoteGiven: boolean;
  decimal?: '.' | ',';
  nulls: string[];
  keepSpaces: boolean;
  skipRows?: number;
  skipLast?: number;
  rejects?: string;
}

const TYPES: readonly ColumnType[] = ['text', 'number', 'boolean', 'bigint', 'date', 'json'];
/** Matches the commas that separate the COLUMN:TYPE pairs of `--types`. Other commas are part of a column name. */
const AFTER_TYPE = /(?<=:\s*\w+\s*),/;
const DELIMITER_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

export function checkSettings(options: FileOptions): Settings {
  const quote = checkQuote(options.quote ?? '"');
  return {
    key: names('--key', options.key),
    columns: names('--columns', options.columns),
    required: list('require', options.require ?? []),
    types: checkTypes(options.types ?? {}),
    format: oneOf('--format', options.format, ['csv', 'jsonl', 'json', 'parquet', 'xlsx']),
    sheet: text('--sheet', options.sheet),
    records: text('--records', options.records),
    hasEscapes: oneOf('--escape', options.escape, ['backslash']) !== undefined,
    unpackLimit: count('--unpack-limit', options.unpackLimit),
    encoding: text('--encoding', options.encoding),
    delimiter: checkDelimiter(text('--delimiter', options.delimiter), quote),
    quote,
    isQuoteGiven: options.quote !== undefined,
    decimal: oneOf('--decimal', options.decimal, ['.', ',']),
    nulls: list('--null', options.null ?? []),
    keepSpaces: Boolean(options.keepSpaces),
    skipRows: count('--skip-rows', options.skipRows),
    skipLast: count('--skip-last', options.skipLast),
    rejects: checkPath(text('--rejects', options.rejects)),
  };
}

/** Unlike `String`, this never throws, whatever a caller has passed. */
const textOf = (value: unknown): string => (typeof value === 'string' ? value : show(value));

function list(flag: string, value: string | readonly string[]): string[] {
  const items = typeof value === 'string' ? value.split(',') : value;
  if (!Array.isArray(items) || items.some((item) => typeof item !== 'string')) {
    throw invalid(`${flag} takes a list of names.`);
  }
  return items.map((item) => item.trim());
}

function names(flag: string, value: string | readonly string[] | undefined): string[] | undefined {
  if (value === undefined) return undefined;
  const items = list(flag, value);
  if (items.length === 0 || items.includes('')) throw invalid(`${flag} has an empty column name.`);
  const repeated = items.find((item, index) => items.indexOf(item) !== index);
  if (repeated !== undefined) throw invalid(`${flag} names the column ${quoted(repeated)} twice.`);
  return items;
}

function text(flag: string, value: string | undefined): string | undefined {
  if (value === undefined || (typeof value === 'string' && value !== '')) return value;
  throw invalid(`${flag} takes a text that is not empty.`);
}

export function checkPath<T extends string | undefined>(path: T): T {
  if (path?.includes('\0'))
    throw invalid(`The path ${quoted(path)} has a null character, which no file name can have.`);
  return path;
}

function count(flag: string, value: number | undefined): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) return value;
  throw invalid(`${flag} takes a whole number from 0, not ${quoted(textOf(value))}.`);
}

function oneOf<T extends string>(flag: string, value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw invalid(`${flag} takes ${choices.map(quoted).join(' or ')}, not ${quoted(textOf(value))}.`);
}

function checkQuote(quote: string): string {
  if (quote === 'none') return '';
  if (typeof quote === 'string' && /^[!-~]$/.test(quote)) return quote;
  throw invalid(`--quote takes one ASCII character or "none", not ${quoted(textOf(quote))}.`);
}

function checkDelimiter(given: string | undefined, quote: string): string | undefined {
  if (given === undefined) return undefined;
  const delimiter = DELIMITER_NAMES.get(given) ?? given;
  if (/[\r\n]/.test(delimiter) || (quote !== '' && delimiter.includes(quote))) {
    throw invalid(`--delimiter cannot hold a line break or the quote character, as ${quoted(given)} does.`);
  }
  return delimiter;
}

function checkTypes(types: NonNullable<FileOptions['types']>): Map<string, ColumnType> {
  const pairs = typeof types === 'string' ? types.split(AFTER_TYPE).map(splitType) : Object.entries(types);
  return new Map(
    pairs.map(([column, word]) => {
      const type = TYPES.find((known) => known === (word === 'string' ? 'text' : word));
      if (type) return [column, type];
      throw invalid(`--types: there is no type ${quoted(textOf(word))}. ${suggestion(textOf(word), TYPES)}`);
    }),
  );
}

function splitType(pair: string): [string, string] {
  const colon = pair.lastIndexOf(':');
  if (colon < 1) throw invalid(`--types takes COLUMN:TYPE, such as price:number, not ${quoted(pair)}.`);
  return [pair.slice(0, colon).trim(), pair.slice(colon + 1).trim()];
}
