import { Cell, type FlatRow, type Piece, type PieceResult, type RowProblem, type RowSink } from '@slicedb/core';
import { type Column, misfit, readCell } from '../columns/cells.ts';
import { readPlainNumber } from '../columns/numbers.ts';
import { Shape, shapeOf } from '../columns/shapes.ts';
import { badRow, refusal, surprise } from '../problems.ts';
import { type Table, TableRows } from './table-rows.ts';

export interface DelimitedLayout {
  format: 'delimited';
  table: Table;
  columns: Column[];
  /** Whether it is known, and so was said, that spaces are trimmed from some cells. */
  isPadded: boolean;
  /** Whether all this comes from the file's first rows only. */
  isTentative: boolean;
}

/** How a column's cells are read: as they are, as plain numbers if possible, or always through a string. */
const Route = { text: 0, number: 1, other: 2 } as const;

export function readDelimited(layout: DelimitedLayout, tolerant: boolean, piece: Piece, sink: RowSink): PieceResult {
  const rows = new TableRows(layout.table, piece);
  const converter = new RowConverter(layout, rows, sink);
  return rows.takeAll(() => converter.convert(), tolerant);
}

/** Gives each cell of the current row its column's type, and hands the row on. */
class RowConverter {
  readonly #layout: DelimitedLayout;
  readonly #rows: TableRows;
  readonly #sink: RowSink;
  readonly #row: FlatRow;
  readonly #routes: Uint8Array;
  readonly #marks: Int32Array;
  /** By column, the values that a flat row has no kind for. Absent if no column can have one. */
  readonly #objects: unknown[] | undefined;

  constructor(layout: DelimitedLayout, rows: TableRows, sink: RowSink) {
    const { columns } = layout;
    this.#layout = layout;
    this.#rows = rows;
    this.#sink = sink;
    this.#routes = Uint8Array.from(columns, ({ type }) =>
      type === 'text' || type === 'number' ? Route[type] : Route.other,
    );
    this.#marks = Int32Array.from(columns, ({ mark }) => mark?.charCodeAt(0) ?? -1);
    this.#objects = columns.some(({ type }) => type === 'bigint' || type === 'date' || type === 'json')
      ? []
      : undefined;
    this.#row = {
      bytes: rows.window.bytes,
      kinds: new Uint8Array(columns.length),
      starts: rows.cells.starts,
      ends: rows.cells.ends,
      numbers: new Float64Array(columns.length),
    };
  }

  convert(): RowProblem | undefined {
    const rows = this.#rows;
    const { isTentative, isPadded } = this.#layout;
    const fault = rows.prepare();
    if (fault !== undefined) return isTentative && !rows.isText() ? surprise(rows.line) : badRow(rows.line, fault);
    if (rows.cells.isPadded && !isPadded && isTentative) return surprise(rows.line);
    this.#row.bytes = rows.window.bytes;
    const unfit = this.#typeCells();
    if (unfit >= 0) return this.#misfit(unfit);
    try {
      if (this.#objects) this.#sendRecord(this.#objects);
      else this.#sink.flat(this.#row, rows.line);
      return undefined;
    } catch (error) {
      return refusal(rows.line, error);
    }
  }

  /** Gives the first column whose cell does not fit, or -1. */
  #typeCells(): number {
    const { bytes, kinds, starts, ends, numbers } = this.#row;
    const routes = this.#routes;
    for (let index = 0; index < routes.length; index++) {
      const start = starts[index];
      const end = ends[index];
      const route = routes[index];
      if (start === end) kinds[index] = Cell.null;
      else if (route === Route.text) kinds[index] = Cell.text;
      else if (route === Route.number && readPlainNumber(bytes, start, end, this.#marks[index], numbers, index)) {
        kinds[index] = Cell.number;
      } else if (!this.#typeSlowly(index)) return index;
    }
    return -1;
  }

  #typeSlowly(index: number): boolean {
    const { kinds, numbers } = this.#row;
    const value = readCell(this.#rows.cell(index), this.#layout.columns[index]);
    if (typeof value === 'number') {
      kinds[index] = Cell.number;
      numbers[index] = value;
    } else if (typeof value === 'boolean') {
      kinds[index] = value ? Cell.true : Cell.false;
    } else if (this.#objects) {
      kinds[index] = Cell.text;
      this.#objects[index] = value;
    }
    return value !== undefined;
  }

  #misfit(index: number): RowProblem {
    const { line } = this.#rows;
    const column = this.#layout.columns[index];
    const text = this.#rows.cell(index);
    const isOtherStyle = column.type === 'number' && shapeOf(text, column.origin === 'declared') > Shape.boolean;
    const mayFitLater = this.#layout.isTentative && (column.origin === 'inferred' || isOtherStyle);
    return mayFitLater ? surprise(line) : badRow(line, misfit(text, column));
  }

  #sendRecord(objects: unknown[]): void {
    const { columns, table } = this.#layout;
    const { kinds, numbers } = this.#row;
    const values = columns.map((column, index) => {
      if (kinds[index] === Cell.text) return column.type === 'text' ? this.#rows.cell(index) : objects[index];
      if (kinds[index] === Cell.number) return numbers[index];
      return kinds[index] === Cell.null ? null : kinds[index] === Cell.true;
    });
    const key = table.key.map((index) => values[index]);
    const record = Object.fromEntries(columns.map(({ name }, index) => [name, values[index]]));
    this.#sink.record(key.length > 1 ? key : key[0], record, this.#rows.line);
  }
}
