import type { LoadOptions, Piece, PieceResult, RowProblem, TextSink } from '@slicedb/core';
import { yieldToEventLoop } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { FileWindow, LONGEST_ROW_MIB, type TextFile } from './file-window.ts';

/** Read past a piece's end, where its last row most likely finishes. */
const OVERHANG = 16 * 1024;
const WALK_STEP = 1024 * 1024;

/** Steps through the lines that begin in a piece. Subclasses step through rows of several lines. */
export class Lines {
  /** The current row's first line, from 0 within the piece. */
  line = 0;
  /** Where the current row lies in the window, without its line break. */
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
    // The byte before a guessed start tells whether a line begins there.
    const offset = piece.exact ? piece.start : Math.max(0, piece.start - 1);
    this.window = new FileWindow(file, offset, Math.max(0, piece.end - offset) + OVERHANG);
    this.stop = Math.min(piece.end, file.end) - offset;
    this.#name = file.name;
    this.#first = offset === piece.start ? 0 : this.window.afterBreak(this.window.lineEnd(0));
    this.nextRow = this.#first;
  }

  /** From now on the sink takes the rows that it can, and `next` stops only at the others. */
  shareWith(sink: TextSink | undefined): void {
    this.#textSink = sink;
    sink?.setText(this.window.bytes.subarray(0, this.window.textEnd(this.nextRow)));
  }

  /** Lets the sink take its rows, and says whether one is left. */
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

  /** May refuse the part of a line that the window holds, before more of it is read. */
  protected checkUnfinished?(): void;

  protected nextLineAsRow(): boolean {
    const { window } = this;
    let end = window.lineEnd(this.nextRow);
    while (this.mayGoOn(end)) {
      this.checkUnfinished?.();
      if (!window.grow(this.nextRow)) throw this.tooLong();
      end = window.lineEnd(end);
    }
    this.advance(end, 1);
    return true;
  }

  /** The current row as the file has it. */
  text(): string {
    return this.window.bytes.toString('utf8', this.rowStart, this.rowEnd);
  }

  isText(): boolean {
    return this.window.isText(this.rowStart, this.rowEnd);
  }

  /** How far the reading has come. */
  progress(): Omit<PieceResult, 'problems'> {
    const { offset } = this.window;
    return { start: offset + this.#first, end: offset + this.nextRow, lines: this.nextLine };
  }

  finish(): Omit<PieceResult, 'problems'> {
    this.window.release();
    return this.progress();
  }

  /** Calls `take` on each row, until one has a problem that ends the piece. */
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

  /** Whether a row that seems to end at `end`, or its line break, may reach past the window. */
  protected mayGoOn(end: number): boolean {
    return end + 1 >= this.window.length && !this.window.isLast;
  }

  protected tooLong(): Error {
    return this.pastLimit(`is longer than ${LONGEST_ROW_MIB} MiB`);
  }

  protected pastLimit(fault: string): Error {
    return invalid(`${this.#name}: the line at byte ${this.window.offset + this.nextRow} ${fault}.`);
  }
}

/** Whole rows of a file. */
export interface Span {
  start: number;
  end: number;
  /** The number, from 1, of the line at `start`. */
  firstLine: number;
}

/** Visits the rows that begin in a span, on this thread, letting other work in between. Gives where it ended. */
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
