// The interface between a load and the file readers. Core does no I/O, so the readers are passed to it.

import { DbError, type ErrorCode, type Subject, subjectOf } from '@slicedb/encoding';
import type { RowFormat } from '@slicedb/kernels';
import type { FileOptions } from '../api/file-options.ts';
import type { LoadOptions, LoadResult } from '../api/options.ts';
import type { ColumnSchema, DatabaseInfo } from '../api/reports.ts';

/** Describes rows that a kernel can parse straight from bytes: delimited text, JSON Lines or `ValueRows`. */
export interface RowText {
  format: RowFormat;
  /**
   * Converts a cell that the kernel cannot convert itself, which is any cell but plain text, a short number or a
   * boolean. Returns undefined if the cell does not fit its column's type.
   */
  readCell(column: number, text: string): unknown;
}

/** Takes rows as bytes, without creating a JavaScript value for any cell. Its columns are `FilePlan.columns`. */
export interface TextSink {
  /** Sets the input, which must be valid UTF-8. */
  setText(text: Uint8Array): void;
  /**
   * Encodes the rows that begin at or after the offset `from`, and before `stop`. Stops early at a row that is invalid
   * or that the kernel cannot encode.
   */
  takeRows(from: number, stop: number, firstLine: number): { next: number; lines: number };
}

/**
 * Takes the rows of one piece of a file. `line` is a row's first line, counted from 0 within the piece, and is
 * different for each row. If the store cannot take a row, the call throws a DbError and has no effect.
 */
export interface RowSink {
  /** Takes one row as a key and a JavaScript value. */
  record(key: unknown, value: unknown, line: number): void;
  /**
   * Returns the fast path for bytes, or undefined if this database needs each row as a value. `describe` must return
   * the same for every piece of a load.
   */
  forText?(describe: () => RowText): TextSink | undefined;
}

/** Everything that a thread needs to read any piece of a file. It must survive structured cloning. */
export interface FilePlan {
  /** The file's name in messages. */
  name: string;
  /** The word that messages use in place of "line", if the file does not have lines. */
  unit?: 'record' | 'row';
  /** The rows lie between `start` and `end`. These are byte offsets, or row numbers if there are `cuts`. */
  start: number;
  end: number;
  /** For a file that is addressed by row number, such as Parquet, the row at which each piece ends. */
  cuts?: number[];
  /** The line number at `start`, counted from 1. */
  firstLine: number;
  /** The field names of the rows, if the file is a table. */
  columns: string[];
  /**
   * The columns that make a row's key. With one column the key is its value, and with several it is an array. With
   * none, the key is the next record number.
   */
  keyColumns: string[];
  /** If true, bad rows are rejected one by one, and the load goes on. */
  tolerant: boolean;
  /** The reader's own settings, which core passes along without looking at them. */
  layout: unknown;
}

/**
 * A request to read the rows that begin at or after `start`, and before `end`. The last row may extend beyond `end`. A
 * reader may stop early.
 */
export interface Piece {
  start: number;
  end: number;
  /** True if a row is known to begin at `start`. Otherwise the reader guesses where the next row begins. */
  exact: boolean;
}

export interface RowProblem extends Subject {
  line: number;
  code: ErrorCode;
  /** Names the column, the value and the remedy. The file and the line are added later. */
  message: string;
  /** If true, the problem stops even a tolerant load. */
  fatal?: boolean;
  /** Extra data for the reader. It must survive structured cloning. */
  detail?: unknown;
}

/**
 * The outcome of reading a piece. The result is used only if its `start` is where the previous piece ended. Otherwise
 * the reader guessed wrong, and the piece is read again from the right position.
 */
export interface PieceResult {
  /** `start` is where the first row began, and `end` is where the row after the last one begins. */
  start: number;
  end: number;
  /** The number of lines between `start` and `end`. */
  lines: number;
  /**
   * The rejected rows, with lines counted as for `RowSink`. Unless the load is tolerant, the first one ends the piece.
   */
  problems: RowProblem[];
  /** Notices about these rows, for the user. */
  remarks?: string[];
}

export type PieceReader = (file: FilePlan, piece: Piece, sink: RowSink) => PieceResult;

/** The error for a row that stopped a load. */
export class RowError extends DbError {
  readonly problem: RowProblem;

  constructor(place: string, problem: RowProblem) {
    super(problem.code, `${place}: ${problem.message}`, subjectOf(problem));
    this.problem = problem;
  }
}

export interface FileLoadOptions extends LoadOptions {
  /** The file's column types. They are stored in the catalog, in the same commit as the records. */
  schema?: ColumnSchema;
  /** Receives the rows that a tolerant load rejected from each file, before the commit. Throwing aborts the load. */
  onRejects?(problems: RowProblem[], file: number): void | Promise<void>;
  onRemark?(remark: string, file: number): void;
}

/** The database that files are loaded into. No other load or index build of this instance runs on it meanwhile. */
export interface FileTarget {
  info: DatabaseInfo;
  /** Describes a parent database and returns its first key, so that a foreign key column can be given the same type. */
  parent(name: string): Promise<{ info: DatabaseInfo; firstKey: unknown }>;
  /** The folder for a decompressed or re-encoded copy of the input. Undefined means the system's temporary folder. */
  scratchDirectory: string | undefined;
  /** Loads the files atomically. A bad row throws a `RowError`. After any failure, it may be called again. */
  load(files: FilePlan[], options: FileLoadOptions): Promise<LoadResult>;
}

export interface FileSupport {
  loadFile(
    target: FileTarget,
    paths: string | readonly string[],
    options: LoadOptions & FileOptions,
  ): Promise<LoadResult>;
  /** Returns the reader for this file's format, importing its code if need be. */
  readerFor(file: FilePlan): Promise<PieceReader>;
}
