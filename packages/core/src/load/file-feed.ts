import type { Table } from '../catalog/table.ts';
import { breathe } from '../task.ts';
import { checkLineCount } from './feeds.ts';
import { type FilePlan, type Piece, type PieceResult, RowError, type RowProblem } from './file-contract.ts';
import type { Job } from './job.ts';
import type { Encoded, EncodingThreads } from './loader.ts';
import { RowEncoder } from './row-encoder.ts';
import { planEncoding } from './thread-encoder.ts';

type EncodedPiece = Encoded & { piece: PieceResult };

/** Small enough that a commit waits only briefly behind a piece, and that threads finish together. */
const PIECE_BYTES = 2 ** 19;
const PIECES_PER_THREAD = 3;

export const placeInFile = (file: FilePlan, line: number): string => `${file.name}, line ${line}`;

/** Reads a file piece by piece, and takes the pieces in order, which is what gives every row its line number. */
export class FileFeed {
  /** The rows that a tolerant load leaves out. */
  readonly problems: RowProblem[] = [];
  readonly #job: Job;
  readonly #table: Table;
  readonly #file: FilePlan;
  #position: number;
  #line: number;

  constructor(job: Job, table: Table, file: FilePlan) {
    this.#job = job;
    this.#table = table;
    this.#file = file;
    this.#position = file.start;
    this.#line = file.firstLine;
  }

  /** `firstNumber` is given if the rows are to be numbered. */
  async run(firstNumber: number | undefined): Promise<void> {
    const { threads, sliceCount } = this.#job.loader;
    // Record numbers and the order of unsorted duplicates depend on all the rows before.
    const inOrder = firstNumber !== undefined || this.#table.record.duplicates === 'unsorted';
    const plan = inOrder ? undefined : planEncoding(this.#table, sliceCount, this.#file);
    if (!plan || !(await threads?.prepare(plan)) || !threads) return this.#onThisThread(firstNumber ?? 1);
    await this.#onThreads(threads);
  }

  async #onThisThread(firstNumber: number): Promise<void> {
    const { store, loader, shapes } = this.#job;
    const file = this.#file;
    const encoder = new RowEncoder(this.#table, shapes, loader.sliceCount, file);
    encoder.nextNumber = firstNumber;
    while (this.#position < file.end) {
      const end = Math.min(this.#position + PIECE_BYTES / 2, file.end);
      encoder.lineOffset = this.#line;
      const piece = store.platform.files.readPiece(file, { start: this.#position, end, exact: true }, encoder);
      await this.#accept({ ...encoder.take(), piece }, 0);
      await breathe();
    }
  }

  /** A piece in the middle can only guess where its first row begins, since a line break may be inside quotes. */
  async #onThreads(threads: EncodingThreads): Promise<void> {
    const file = this.#file;
    const ahead: { piece: Piece; guess: Promise<EncodedPiece | undefined> }[] = [];
    let start = file.start;
    const readAhead = (): void => {
      for (; start < file.end && ahead.length < threads.count * PIECES_PER_THREAD; start += PIECE_BYTES) {
        const piece = { start, end: Math.min(start + PIECE_BYTES, file.end), exact: start === file.start };
        // A real error comes again when the piece is read from its true start.
        ahead.push({ piece, guess: threads.encodePiece(piece).catch(() => undefined) });
      }
    };
    try {
      for (readAhead(); ahead.length > 0; ) {
        const { piece } = ahead[0];
        const guess = await ahead[0].guess;
        ahead.shift();
        readAhead();
        if (this.#position >= piece.end) continue;
        const exact = { start: this.#position, end: piece.end, exact: true };
        await this.#accept(
          guess?.piece.start === this.#position ? guess : await threads.encodePiece(exact),
          this.#line,
        );
      }
    } finally {
      await Promise.all(ahead.map(({ guess }) => guess));
    }
  }

  async #accept(encoded: EncodedPiece, lineOffset: number): Promise<void> {
    const file = this.#file;
    const { piece } = encoded;
    for (const found of piece.problems) {
      const problem = { ...found, line: this.#line + found.line };
      if (problem.fatal || !file.tolerant) throw new RowError(placeInFile(file, problem.line), problem);
      this.problems.push(problem);
    }
    if (piece.end <= this.#position) throw new Error(`The reader of ${file.name} did not advance`);
    this.#position = piece.end;
    this.#line += piece.lines;
    checkLineCount(this.#table, this.#line);
    await this.#job.add(encoded, lineOffset);
    this.#job.progress('reading', Math.min(this.#position, file.end) - file.start, file.end - file.start);
  }
}
