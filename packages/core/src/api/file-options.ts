/** `'json'` holds any JSON value. `'bigint'` and `'date'` (ISO 8601) are never inferred from text. */
export type ColumnType = 'text' | 'number' | 'boolean' | 'bigint' | 'date' | 'json';

/** How `loadFile` reads a file: the `load` command's file flags. A list may be one string with commas. */
export interface FileOptions {
  /** The column or columns that make the key, or dotted paths into them. Default: those of the last load, or the next record number. */
  key?: string | readonly string[] | undefined;
  /** The column names of a file that has no header. */
  columns?: string | readonly string[] | undefined;
  /** Columns that the file must have. Like `key`, they match in any letter case and give the stored spelling. */
  require?: string | readonly string[] | undefined;
  /** `'price:number,zip:text'` or `{ price: 'number', zip: 'text' }`. Default: as stored, or inferred. */
  types?: string | Readonly<Record<string, ColumnType>> | undefined;
  /** `'csv'` is any delimited text, and `'json'` an array or a run of objects. Default: detected. */
  format?: 'csv' | 'jsonl' | 'json' | 'parquet' | 'xlsx' | undefined;
  /** The sheet of a workbook. Default: the only visible one that has cells. */
  sheet?: string | undefined;
  /** The array of records inside a JSON document, such as `'data'` or `'result.items'`. */
  records?: string | undefined;
  /** `'backslash'` reads PostgreSQL's and MySQL's text exports: `\n`, `\t`, `\\`, `\"`, and `\N` for null. */
  escape?: 'backslash' | undefined;
  /** The most bytes that an archive may unpack to. Default: 200 times its size, and at least 1 GiB. */
  unpackLimit?: number | undefined;
  /** Such as `'utf-8'`, `'utf-16le'`, `'windows-1252'` or `'shift_jis'`. Default: detected. */
  encoding?: string | undefined;
  /** One or more characters, or `'tab'`. Default: detected. */
  delimiter?: string | undefined;
  /** The character that encloses cells, or `'none'`. Default `'"'`, unless it seems to swallow rows. */
  quote?: string | undefined;
  /** The decimal mark. Default: detected. */
  decimal?: '.' | ',' | undefined;
  /** Cells that stand for null, such as `'NA'`, besides the empty one. */
  null?: string | readonly string[] | undefined;
  /** Keeps the spaces around cells that are not in quotes. */
  keepSpaces?: boolean | undefined;
  /** How many lines to leave out at the top. Default: a title, if one is detected. */
  skipRows?: number | undefined;
  /** How many lines to leave out at the end, not counting blank ones. */
  skipLast?: number | undefined;
  /** Loads the good rows, and writes the others to this file with their reasons. */
  rejects?: string | undefined;
  /** Hears what was detected about the file, a sentence at a time. */
  onNotice?: ((message: string) => void) | undefined;
}
