import type { Column } from '../columns/cells.ts';
import type { TextFile } from '../input/file-window.ts';

/** Positions in a Parquet file's plan are the numbers of its rows, from 0. */
export interface ParquetLayout {
  format: 'parquet';
  file: TextFile;
  /** One for each field at the top of the file's schema. */
  columns: Column[];
  /** The dotted names in use that lead into those. */
  paths: Column[];
  key: string[];
  nulls: string[];
  /** The leaves of the schema, by position, that have a value which a number or a date cannot hold. */
  wide: number[];
  /** Whether that is known only of the file's first rows. */
  isTentative: boolean;
}
