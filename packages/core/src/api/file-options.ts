/**
 * The type of a loaded column. `'json'` holds any JSON value. `'bigint'` and `'date'` (ISO 8601) are never inferred
 * from text.
 */
export type ColumnType = 'text' | 'number' | 'boolean' | 'bigint' | 'date' | 'json';

/**
 * The options that tell `loadFile` how to read a file. They correspond to the file flags of the `load` command. A list
 * may also be written as one comma-separated string.
 */
export interface FileOptions {
  /**
   * The key column or columns, or dotted paths into them. Default: the key columns of the previous load, or the next
   * record number in a recno or queue database.
   */
  key?: string | readonly string[] | undefined;
  /** The column names of a file that has no header. */
  columns?: string | readonly string[] | undefined;
  /**
   * Columns that the file must have. As with `key`, a name matches the header in any letter case, and the column is
   * stored with the spelling given here.
   */
  require?: string | readonly string[] | undefined;
  /**
   * The column types, as `'price:number,zip:text'` or `{ price: 'number', zip: 'text' }`. Default: the stored types, or
   * inferred ones.
   */
  types?: string | Readonly<Record<string, ColumnType>> | undefined;
  /**
   * The file format. `'csv'` means any delimited text, and `'json'` an array or a sequence of objects. Default:
   * detected.
   */
  format?: 'csv' | 'jsonl' | 'json' | 'parquet' | 'xlsx' | undefined;
  /** The name of the workbook's sheet to load. Default: the only visible sheet that has cells. */
  sheet?: string | undefined;
  /** The path to the array of records inside a JSON document, such as `'data'` or `'result.items'`. */
  records?: string | undefined;
  /** `'backslash'` reads PostgreSQL's and MySQL's text exports: `\n`, `\t`, `\\`, `\"`, and `\N` for null. */
  escape?: 'backslash' | undefined;
  /** The most bytes that an archive may unpack to. Default: 200 times the archive's size, and at least 1 GiB. */
  unpackLimit?: number | undefined;
  /** The text encoding, such as `'utf-8'`, `'utf-16le'`, `'windows-1252'` or `'shift_jis'`. Default: detected. */
  encoding?: string | undefined;
  /** The delimiter between cells: one or more characters, or `'tab'`. Default: detected. */
  delimiter?: string | undefined;
  /**
   * The character that encloses cells, or `'none'`. Default `'"'`. Unless this option is given, a quoted cell that
   * spans several lines is reported as a bad row if each of those lines looks like a row. That catches stray quotes.
   */
  quote?: string | undefined;
  /** The decimal mark. Default: detected. */
  decimal?: '.' | ',' | undefined;
  /** Cell texts that mean null, such as `'NA'`. An empty cell is null too. */
  null?: string | readonly string[] | undefined;
  /** Keeps the spaces around cells that are not in quotes. */
  keepSpaces?: boolean | undefined;
  /** The number of lines to skip at the top. Default: a title above the header is skipped, if one is detected. */
  skipRows?: number | undefined;
  /** The number of lines to skip at the end, not counting blank lines. */
  skipLast?: number | undefined;
  /** The path of a file that receives the bad rows and the reasons. If it is set, bad rows do not stop the load. */
  rejects?: string | undefined;
  /** A callback that receives each message about what was detected in the file. */
  onNotice?: ((message: string) => void) | undefined;
}
