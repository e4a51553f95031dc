// How a file reaches a load. Core does no I/O, so the readers are given to it.

import { DbError, type ErrorCode, type Subject, subjectOf } from '@slicedb/encoding';
import type { RowFormat } from '@slicedb/kernels';
import type { FileOptions } from '../api/file-options.ts';
import type { LoadOptions, LoadResult } from '../api/options.ts';
import type { ColumnSchema, DatabaseInfo } from '../api/reports.ts';

/** Delimited text, JSON Lines or `ValueRows`, for a sink that takes rows as bytes. */
export interface RowText {
  format: RowFormat;
  /** The value of a cell that is not plain text, a short number, true or false. Undefined if it does not fit its column. */
  readCell(column: number, text: string): unknown;
}

/** Takes rows without a JavaScript value for any cell. Its columns are `FilePlan.columns`. */
export interface TextSink {
  /** The text is valid UTF-8. */
  setText(text: Uint8Array): void;
  /** Takes the rows that begin from `from` and before `stop`, up to the first that is wrong or unusual. */
  takeRows(from: number, stop: number, firstLine: number): { next: number; lines: number };
}

/**
 * Takes the rows of one piece. `line` is the row's first line, counted from 0 within the piece; no two rows share one.
 * A row that the store cannot take makes the call throw a DbError, and leaves no trace.
 */
export interface RowSink {
  /** Takes any value with its key. */
  record(key: unknown, value: unknown, line: number): void;
  /** Gives undefined if the database needs each row as a value. All pieces of a load are described alike. */
  forText?(describe: () => RowText): TextSink | undefined;
}

/** All that a thread needs to read any piece of a file. It survives structured cloning. */
export interface FilePlan {
  /** The file as messages name it. */
  name: string;
  /** What its line numbers count, if not lines. */
  unit?: 'record' | 'row';
  /** The rows lie between these positions, which are bytes unless there are `cuts`. */
  start: number;
  end: number;
  /** Where the pieces end, in a file whose positions are the numbers of its rows. */
  cuts?: number[];
  /** The number, from 1, of the line at `start`. */
  firstLine: number;
  /** The field names of a table's rows. */
  columns: string[];
  /** The columns that make such a row's key: one gives its value, several an array, none the next record number. */
  keyColumns: string[];
  /** Whether to go on past rows that cannot be loaded. */
  tolerant: boolean;
  /** The reader's own settings. */
  layout: unknown;
}

/** Asks for the rows that begin before `end`. The last of them may reach past it, and a reader may stop early. */
export interface Piece {
  start: number;
  end: number;
  /** Whether a row is known to begin at `start`. If not, the reader guesses the first row at or after it. */
  exact: boolean;
}

export interface RowProblem extends Subject {
  line: number;
  code: ErrorCode;
  /** Names the column, the value and the way out, but not the file or the line. */
  message: string;
  /** Stops even a tolerant load. */
  fatal?: boolean;
  /** For the reader's own use. It survives structured cloning. */
  detail?: unknown;
}

/** A piece counts only if it starts where the one before it ended. Otherwise it is read again from there. */
export interface PieceResult {
  /** Where its first row began, and where the row after its last begins. */
  start: number;
  end: number;
  /** How many lines lie between the two. */
  lines: number;
  /** The rows left out, with lines counted as for `RowSink`. Unless the plan is tolerant, the first ends the piece. */
  problems: RowProblem[];
  /** What the user should know about these rows. */
  remarks?: string[];
}

export type PieceReader = (file: FilePlan, piece: Piece, sink: RowSink) => PieceResult;

/** A row stopped a load. */
export class RowError extends DbError {
  readonly problem: RowProblem;

  constructor(place: string, problem: RowProblem) {
    super(problem.code, `${place}: ${problem.message}`, subjectOf(problem));
    this.problem = problem;
  }
}

export interface FileLoadOptions extends LoadOptions {
  /** Stored with the records, in the same commit. */
  schema?: ColumnSchema;
  /** Gets each file's rows that a tolerant load leaves out, before the commit. It may stop it by throwing. */
  onRejects?(problems: RowProblem[], file: number): void | Promise<void>;
  onRemark?(remark: string, file: number): void;
}

/** The database that a file goes into. No other load or index build runs on it meanwhile. */
export interface FileTarget {
  info: DatabaseInfo;
  /** Describes another database and gives its first key, so that a foreign key column can take its type. */
  parent(name: string): Promise<{ info: DatabaseInfo; firstKey: unknown }>;
  /** Where to put a decompressed or recoded copy of the input. Undefined means the system's temporary folder. */
  scratchDirectory: string | undefined;
  /** All or nothing. A bad row gives a `RowError`; after any failure it may be called again. */
  load(files: FilePlan[], options: FileLoadOptions): Promise<LoadResult>;
}

export interface FileSupport {
  loadFile(
    target: FileTarget,
    paths: string | readonly string[],
    options: LoadOptions & FileOptions,
  ): Promise<LoadResult>;
  /** Loads the code that this file's format needs. */
  readerFor(file: FilePlan): Promise<PieceReader>;
}
