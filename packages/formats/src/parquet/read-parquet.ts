import {
  type LoadOptions,
  type Piece,
  type PieceReader,
  type PieceResult,
  type RowProblem,
  type RowSink,
  type RowText,
  type TextSink,
  yieldToEventLoop,
} from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import { ValueRows } from '@slicedb/kernels';
import { asText } from '../columns/conversion.ts';
import { keyOf, typePaths } from '../columns/paths.ts';
import { problemFromError, sampleMismatch } from '../problems.ts';
import { type FieldReader, readTaggedCell, WiderValue } from './field-reader.ts';
import type { ParquetLayout } from './layout.ts';
import { decoding, openParquet } from './parquet-file.ts';
import { ParquetRows } from './parquet-rows.ts';

/**
 * A piece ends early after this many bytes of values. Dictionary encoding can expand to far more data than the sizes in
 * the file's metadata suggest.
 */
const MAX_PIECE_BYTES = 8 * 2 ** 20;
const ROWS_PER_YIELD = 256;

const describe = ({ columns }: ParquetLayout): RowText => ({
  format: {
    syntax: 'values',
    columns: columns.map(({ type }) => ({ type: type === 'text' ? type : 'any' })),
    header: [],
    nulls: [],
  },
  readCell: (_, text) => readTaggedCell(text),
});

/** Reads pieces of a Parquet file. Flat rows go to the kernel as cells, and other rows to the sink as records. */
class ParquetPieces {
  readonly #layout: ParquetLayout;
  readonly #rows: ParquetRows;
  readonly #cells = new ValueRows();
  readonly #keyColumns: number[];
  /** The line number, within the piece, of the first row in `#cells`. */
  #firstLine = 0;

  constructor(layout: ParquetLayout, rows: ParquetRows) {
    this.#layout = layout;
    this.#rows = rows;
    this.#keyColumns = layout.key.map((key) => layout.columns.findIndex(({ name }) => name === key));
  }

  read({ start, end }: Piece, tolerant: boolean, sink: RowSink): PieceResult {
    const rows = this.#rows;
    const kernel = sink.forText?.(() => describe(this.#layout));
    const problems: RowProblem[] = [];
    this.#cells.length = 0;
    rows.seek(start);
    for (let size = 0; rows.position < end && size < MAX_PIECE_BYTES; ) {
      const line = rows.position - start;
      size += rows.next();
      const problem = this.#take(line, kernel, sink);
      if (!problem) continue;
      problems.push(problem);
      if (problem.fatal || !tolerant) break;
    }
    this.#flush(kernel);
    return { start, end: rows.position, lines: rows.position - start, problems };
  }

  #take(line: number, kernel: TextSink | undefined, sink: RowSink): RowProblem | undefined {
    const cells = this.#cells;
    if (cells.isFull) this.#flush(kernel);
    if (cells.length === 0) this.#firstLine = line;
    const before = cells.length;
    let failure: unknown;
    try {
      if (kernel && this.#rows.addTo(cells, this.#keyColumns)) return undefined;
    } catch (error) {
      failure = error;
    }
    cells.length = before;
    this.#flush(kernel);
    return failure ? problemOf(line, failure) : this.#takeRecord(line, sink);
  }

  #takeRecord(line: number, sink: RowSink): RowProblem | undefined {
    try {
      const record = this.#rows.record();
      typePaths(record, this.#layout.paths);
      sink.record(keyOf(record, this.#layout.key), record, line);
      return undefined;
    } catch (error) {
      return problemOf(line, error);
    }
  }

  #flush(kernel: TextSink | undefined): void {
    if (!kernel || this.#cells.length === 0) return;
    const cells = this.#cells.take();
    kernel.setText(cells);
    if (kernel.takeRows(0, cells.length, this.#firstLine).next < cells.length) throw new Error('The kernel left a row');
  }
}

const problemOf = (line: number, error: unknown): RowProblem =>
  error instanceof WiderValue ? sampleMismatch(line) : problemFromError(line, error);

export async function parquetReader(layout: ParquetLayout): Promise<PieceReader> {
  const rows = new ParquetRows(await openParquet(layout.file), layout);
  const pieces = new ParquetPieces(layout, rows);
  return (plan, piece, sink) => {
    try {
      return decoding(layout.file, () => pieces.read(piece, plan.tolerant, sink));
    } catch (error) {
      rows.invalidate();
      throw error;
    }
  };
}

/** Returns the field's value, or null if reading it throws a DbError. */
export function readable(field: FieldReader, read = () => field.ownValue()): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof DbError) return null;
    throw error;
  }
}

/** Calls `visit` with the JSON of each of the given rows. The row numbers count from 1 and should be ascending. */
export async function showRows(
  layout: ParquetLayout,
  numbers: readonly number[],
  { signal }: LoadOptions,
  visit: (number: number, row: string) => void,
): Promise<void> {
  const rows = new ParquetRows(await openParquet(layout.file), { ...layout, isTentative: false });
  for (const [index, number] of numbers.entries()) {
    rows.seek(number - 1);
    rows.next();
    visit(number, asText(rows.record(readable)));
    if (index % ROWS_PER_YIELD === 0) await yieldToEventLoop();
    signal?.throwIfAborted();
  }
}
