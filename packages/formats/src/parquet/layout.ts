import type { Column } from '../columns/cells.ts';
import type { TextFile } from '../input/file-window.ts';

/** Everything that a thread needs to read a piece of a Parquet file. Positions are row numbers from 0, not bytes. */
export interface ParquetLayout {
  format: 'parquet';
  file: TextFile;
  /** One column for each top-level field of the file's schema. */
  columns: Column[];
  /** The dotted paths into the columns that keys, indexes or options use. */
  paths: Column[];
  key: string[];
  nulls: string[];
  /** The indexes of the leaf columns that have a value which a JavaScript number or Date cannot hold exactly. */
  wide: number[];
  /** Whether `wide` was found from a sample. If so, a value that contradicts it restarts the load. */
  isTentative: boolean;
}
