export type ColumnType = 'text' | 'number' | 'boolean';

/** How `loadFile` reads a file: the `load` command's file flags. */
export interface FileOptions {
  /** The column or columns that make the key. */
  key?: string | readonly string[];
  /** The column names of a file that has no header. */
  columns?: string | readonly string[];
  delimiter?: string;
  types?: string | Readonly<Record<string, ColumnType>>;
}
