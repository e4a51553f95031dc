import type { LoadOptions, Piece, PieceResult, RowProblem, TextSink } from '@slicedb/core';
import { yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { FileWindow, LONGEST_ROW_MIB, type TextFile } from './file-window.ts';

/** How many bytes are read past a piece's end, so that the piece's last row is usually complete in the window. */
const READ_AHEAD = 16 * 1024;
/** How many bytes `walk` reads before it yields to the event loop. */
const WALK_STEP = 1024 * 1024;

/** Iterates over the lines that begin in a piece of a file. Subclasses iterate over rows that may span lines. */
export class Lines {
  /** The number of the current row's first line, counted from 0 within the piece. */
  line = 0;
  /** The start and end of the current row in the window, without its line break. */
  rowStart = 0;
  rowEnd = 0;
  readonly window: FileWindow;
  protected nextRow: number;
  protected nextLine = 0;
  protected readonly stop: number;
  readonly #name: string;
  #first: number;
  #textSink: TextSink | undefined;

  constructor(file: TextFile, piece: Piece) {
    // If the piece may start inside a line, read one byte earlier to see whether a line break precedes it.
    const offset = piece.exact ? piece.start : Math.max(0, piece.start - 1);
    this.window = new FileWindow(file, offset, Math.max(0, piece.end - offset) + READ_AHEAD);
    this.stop = Math.min(piece.end, file.end) - offset;
    this.#name = file.name;
    this.#first = offset === piece.start ? 0 : this.window.afterBreak(this.window.lineEnd(0));
    this.nextRow = this.#first;
  }

  /** Lets a sink parse rows directly from the bytes. `next` then stops only at rows that the sink cannot take. */
  delegateTo(sink: TextSink | undefined): void {
    this.#textSink = sink;
    sink?.setText(this.window.bytes.subarray(0, this.window.textEnd(this.nextRow)));
  }

  /** Lets the sink take as many rows as it can, and returns whether a row is left in the piece. */
  protected hasRow(): boolean {
    const taken = this.#textSink?.takeRows(this.nextRow, this.stop, this.nextLine);
    if (taken) {
      this.nextRow = taken.next;
      this.nextLine += taken.lines;
    }
    return this.nextRow < this.stop;
  }

  next(): boolean {
    return this.hasRow() && this.nextLineAsRow();
  }

  /** Called before the window grows for an incomplete line. A subclass may throw here to reject the line early. */
  protected checkUnfinished?(): void;

  protected nextLineAsRow(): boolean {
    const { window } = this;
    let end = window.lineEnd(this.nextRow);
    while (this.mayContinue(end)) {
      this.checkUnfinished?.();
      if (!window.grow(this.nextRow)) throw this.tooLong();
      end = window.lineEnd(end);
    }
    this.advance(end, 1);
    return true;
  }

  /** Returns the text of the current row, without its line break. */
  text(): string {
    return this.window.bytes.toString('utf8', this.rowStart, this.rowEnd);
  }

  /** Whether the current row is valid UTF-8. */
  isText(): boolean {
    return this.window.isText(this.rowStart, this.rowEnd);
  }

  /** Returns the range of the file that has been read so far, and the number of lines in it. */
  progress(): Omit<PieceResult, 'problems'> {
    const { offset } = this.window;
    return { start: offset + this.#first, end: offset + this.nextRow, lines: this.nextLine };
  }

  finish(): Omit<PieceResult, 'problems'> {
    this.window.release();
    return this.progress();
  }

  /**
   * Calls `take` for each row and collects the problems. Stops at the first problem, or, if `tolerant` is set, at the
   * first fatal problem.
   */
  takeAll(take: () => RowProblem | undefined, tolerant: boolean): PieceResult {
    const problems: RowProblem[] = [];
    while (this.next()) {
      const problem = take();
      if (!problem) continue;
      problems.push(problem);
      if (problem.fatal || !tolerant) break;
    }
    return { ...this.finish(), problems };
  }

  protected startAt(position: number): void {
    this.#first = position;
    this.nextRow = position;
  }

  protected advance(rowEnd: number, lines: number): void {
    this.rowStart = this.nextRow;
    this.rowEnd = rowEnd;
    this.nextRow = this.window.afterBreak(rowEnd);
    this.line = this.nextLine;
    this.nextLine += lines;
  }

  /** Whether a row that seems to end at `end`, or its CRLF, may continue past the end of the window. */
  protected mayContinue(end: number): boolean {
    return end + 1 >= this.window.length && !this.window.isLast;
  }

  protected tooLong(): Error {
    return this.pastLimit(`is longer than ${LONGEST_ROW_MIB} MiB`);
  }

  protected pastLimit(fault: string): Error {
    return invalid(`${this.#name}: the line at byte ${this.window.offset + this.nextRow} ${fault}.`);
  }
}

/** A range of a file that consists of whole rows. */
export interface Span {
  start: number;
  end: number;
  /** The number of the line at `start`, counted from 1. */
  firstLine: number;
}

/**
 * Visits the rows that begin in a span, on the calling thread, and yields to the event loop at intervals. Returns the
 * file position after the last row.
 */
export async function walk<Rows extends Lines>(
  span: Span,
  open: (piece: Piece) => Rows,
  visit: (rows: Rows, line: number) => void,
  { signal, onProgress }: LoadOptions,
): Promise<number> {
  let { start, firstLine } = span;
  while (start < span.end) {
    const rows = open({ start, end: Math.min(span.end, start + WALK_STEP), exact: true });
    while (rows.next()) visit(rows, firstLine + rows.line);
    const { end, lines } = rows.finish();
    start = end;
    firstLine += lines;
    if (start >= span.end) break;
    onProgress?.({ phase: 'examining', done: start - span.start, total: span.end - span.start });
    await yieldToEventLoop();
    signal?.throwIfAborted();
  }
  return start;
}
