import type { FileLoadOptions, FilePlan, Piece, PieceResult, RowProblem } from '../backend/file-contract.ts';
import type { Encoded, EncodingThreads } from '../backend/loader.ts';
import type { Table } from '../catalog/table.ts';
import { yieldToEventLoop } from '../task.ts';
import { checkLineCount } from './feeds.ts';
import type { FilePlaces } from './file-places.ts';
import type { Job } from './job.ts';
import { RowEncoder } from './row-encoder.ts';
import { planEncoding } from './thread-encoder.ts';

type EncodedPiece = Encoded & { piece: PieceResult };

/** Pieces are small, so that a commit waits only briefly behind one, and so that the threads finish together. */
const PIECE_BYTES = 2 ** 19;
const PIECES_PER_THREAD = 3;
/**
 * The rows in one piece of a Parquet file, if the calling thread reads it. They take about as long to read as a piece
 * of text does on that thread, so the event loop is blocked for no longer.
 */
const ROWS_ON_THIS_THREAD = 4096;

const lengthOf = ({ start, end }: FilePlan): number => end - start;

function* piecesOf({ start: first, end: last, cuts }: FilePlan): Generator<Piece, undefined> {
  for (let start = first, index = 0; start < last; index++) {
    const end = cuts?.[index] ?? Math.min(start + PIECE_BYTES, last);
    yield { start, end, exact: start === first };
    start = end;
  }
}

/**
 * Feeds a load from files. Pieces are encoded in parallel but accepted in order, which gives each row its line number.
 */
export class FileFeed {
  /** The rows rejected so far. Only a tolerant load, which skips bad rows instead of failing, has any. */
  readonly problems: RowProblem[] = [];
  readonly #job: Job;
  readonly #table: Table;
  readonly #files: readonly FilePlan[];
  readonly #places: FilePlaces;
  readonly #options: FileLoadOptions;
  readonly #total: number;
  /** `#current` is the index of the file being read, and `#done` is the total length of the files before it. */
  #current = 0;
  #done = 0;
  #position = 0;
  #line = 1;
  #nextNumber = 1;

  constructor(
    job: Job,
    table: Table,
    input: { files: readonly FilePlan[]; places: FilePlaces },
    options: FileLoadOptions,
  ) {
    this.#job = job;
    this.#table = table;
    this.#files = input.files;
    this.#places = input.places;
    this.#options = options;
    this.#total = input.files.reduce((sum, file) => sum + lengthOf(file), 0);
  }

  /** `firstNumber` is the first record number, if the rows have no keys of their own. */
  async run(firstNumber: number | undefined): Promise<void> {
    const { threads, sliceCount } = this.#job.loader;
    // Record numbers and the order of unsorted duplicates depend on all earlier rows. So such databases are encoded in
    // order, on the calling thread.
    const inOrder = firstNumber !== undefined || this.#table.record.duplicates === 'unsorted';
    this.#nextNumber = firstNumber ?? 1;
    for (const [index, file] of this.#files.entries()) {
      this.#places.begin(index, this.#line - 1);
      this.#current = index;
      this.#position = file.start;
      this.#line += file.firstLine - 1;
      const plan = inOrder ? undefined : planEncoding(this.#table, sliceCount, file);
      if (plan && threads && (await threads.prepare(plan))) await this.#onThreads(file, threads);
      else await this.#onThisThread(file);
      this.#done += lengthOf(file);
    }
  }

  async #onThisThread(file: FilePlan): Promise<void> {
    const { store, loader, shapes } = this.#job;
    const readPiece = await store.platform.files.readerFor(file);
    const encoder = new RowEncoder(this.#table, shapes, loader.sliceCount, file);
    encoder.nextNumber = this.#nextNumber;
    while (this.#position < file.end) {
      const end = Math.min(this.#position + (file.cuts ? ROWS_ON_THIS_THREAD : PIECE_BYTES / 2), file.end);
      encoder.lineOffset = this.#line;
      const piece = readPiece(file, { start: this.#position, end, exact: true }, encoder);
      await this.#accept({ ...encoder.take(), piece }, 0);
      await yieldToEventLoop();
    }
    this.#nextNumber = encoder.nextNumber;
  }

  /**
   * Encodes pieces ahead of time. A line break may be inside quotes, so each piece guesses where its first row begins.
   * A piece whose guess turns out wrong is encoded again.
   */
  async #onThreads(file: FilePlan, threads: EncodingThreads): Promise<void> {
    const ahead: { piece: Piece; guess: Promise<EncodedPiece | undefined> }[] = [];
    const pieces = piecesOf(file);
    const readAhead = (): void => {
      while (ahead.length < threads.count * PIECES_PER_THREAD) {
        const piece = pieces.next().value;
        if (!piece) return;
        // An error may come from a wrong guess. A real one is thrown again when the piece is read from its true start.
        ahead.push({ piece, guess: threads.encodePiece(piece).catch(() => undefined) });
      }
    };
    try {
      for (readAhead(); ahead.length > 0; ) {
        const { end } = ahead[0].piece;
        const guess = await ahead[0].guess;
        ahead.shift();
        readAhead();
        if (this.#position < end && guess?.piece.start === this.#position) await this.#accept(guess, this.#line);
        while (this.#position < end) {
          await this.#accept(await threads.encodePiece({ start: this.#position, end, exact: true }), this.#line);
        }
      }
    } finally {
      await Promise.all(ahead.map(({ guess }) => guess));
    }
  }

  async #accept(encoded: EncodedPiece, lineOffset: number): Promise<void> {
    const file = this.#files[this.#current];
    const { piece } = encoded;
    for (const found of piece.problems) {
      const problem = { ...found, line: this.#line + found.line };
      if (problem.fatal || !file.tolerant) throw this.#places.errorOf(problem);
      this.problems.push(problem);
    }
    for (const remark of piece.remarks ?? []) this.#options.onRemark?.(remark, this.#current);
    if (piece.end <= this.#position) throw new Error(`The reader of ${file.name} did not advance`);
    this.#position = piece.end;
    this.#line += piece.lines;
    checkLineCount(this.#table, this.#line);
    await this.#job.add(encoded, lineOffset);
    const done = this.#done + Math.min(this.#position, file.end) - file.start;
    this.#job.progress(file.cuts ? 'decoding' : 'reading', done, this.#total);
  }
}
