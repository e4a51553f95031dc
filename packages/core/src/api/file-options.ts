/** `'json'` holds any JSON value. `'bigint'` and `'date'` (ISO 8601) are never inferred. */
export type ColumnType = 'text' | 'number' | 'boolean' | 'bigint' | 'date' | 'json';

/** How `loadFile` reads a file: the `load` command's file flags. A list may be one string with commas. */
export interface FileOptions {
  /** The column or columns that make the key. Default: those of the last load, or the next record number. */
  key?: string | readonly string[];
  /** The column names of a file that has no header. */
  columns?: string | readonly string[];
  /** Columns that the file must have. Like `key`, they match in any letter case and give the stored spelling. */
  require?: string | readonly string[];
  /** `'price:number,zip:text'` or `{ price: 'number', zip: 'text' }`. Default: as stored, or inferred. */
  types?: string | Readonly<Record<string, ColumnType>>;
  /** `'csv'` is any delimited text, and `'json'` an array or a run of objects. Default: detected. */
  format?: 'csv' | 'jsonl' | 'json';
  /** Such as `'utf-8'`, `'utf-16le'`, `'windows-1252'` or `'shift_jis'`. Default: detected. */
  encoding?: string;
  /** One or more characters, or `'tab'`. Default: detected. */
  delimiter?: string;
  /** The character that encloses cells, or `'none'`. Default `'"'`. */
  quote?: string;
  /** The decimal mark. Default: detected. */
  decimal?: '.' | ',';
  /** Cells that stand for null, such as `'NA'`, besides the empty one. */
  null?: string | readonly string[];
  /** Keeps the spaces around cells that are not in quotes. */
  keepSpaces?: boolean;
  /** How many lines to leave out at the top. Default: a title, if one is detected. */
  skipRows?: number;
  /** How many lines to leave out at the end, not counting blank ones. */
  skipLast?: number;
  /** Loads the good rows, and writes the others to this file with their reasons. */
  rejects?: string;
  /** Hears what was detected about the file, a sentence at a time. */
  onNotice?: (message: string) => void;
}
