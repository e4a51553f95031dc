import type { Environment } from './handles.ts';
import type { Key, ProgressOptions } from './options.ts';

/** The options of `salvage`. */
export interface SalvageOptions extends ProgressOptions {
  /**
   * Gives the key creators and bindings that the indexes need, by calling `database()` and `associate()` as your
   * program does after `open()`. The store that it gets has the definitions, but no records yet.
   */
  schema?: ((env: Environment) => unknown) | undefined;
  /** Cancels the salvage, which then removes the copy and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** A range of keys in which one slice may have lost records. Other records in the range may have been saved. */
export interface LostRange {
  /** The name of the database. */
  database: string;
  /** The number of the slice, from 0. */
  slice: number;
  /** The lowest key of the range. It is absent if the range begins with the database's first key. */
  gte?: Key;
  /** The key before which the range ends. It is absent if the range reaches to the database's last key. */
  lt?: Key;
}

/** The result of `salvage`. */
export interface SalvageReport {
  /** The number of records in the copy. */
  saved: number;
  /** The key ranges in which records may be missing. */
  lost: LostRange[];
  /** A description of each damaged file, and of each index and foreign key that the copy lacks. */
  problems: string[];
  /**
   * Present if the copy may lack records. That includes lost commits, whose keys are unknown and so are not in `lost`.
   */
  incomplete?: true;
}
