import type { Piece, PieceResult, RowProblem, RowSink, RowText } from '@slicedb/core';
import { type Column, misfit, readCell } from '../columns/cells.ts';
import { readPlainNumber } from '../columns/numbers.ts';
import { keyOf, typePaths } from '../columns/paths.ts';
import { Shape, shapeOf } from '../columns/shapes.ts';
import { badRow, refusal, surprise } from '../problems.ts';
import { remarksOn } from './remarks.ts';
import { trimsSpaces } from './row-scanner.ts';
import { type Table, TableRows } from './table-rows.ts';

export interface DelimitedLayout {
  format: 'delimited';
  table: Table;
  columns: Column[];
  /** Whether it is known, and so was said, that spaces are trimmed from some cells. */
  isPadded: boolean;
  /** Whether all this comes from the file's first rows only. */
  isTentative: boolean;
  /** The dotted names in use that lead into cells of JSON, and the key, which may be among them. */
  nested?: { paths: Column[]; key: string[] } | undefined;
}

export function readDelimited(layout: DelimitedLayout, tolerant: boolean, piece: Piece, sink: RowSink): PieceResult {
  const rows = new TableRows(layout.table, piece);
  // Before the rows are read, which changes their bytes.
  const remarks = remarksOn(rows.window, layout.table);
  rows.shareWith(sink.forText?.(() => describe(layout)));
  const result = rows.takeAll(() => convert(layout, rows, sink), tolerant);
  return remarks.length > 0 ? { ...result, remarks } : result;
}

function describe({ table, columns, isPadded, isTentative }: DelimitedLayout): RowText {
  const { delimiter, quote, hasEscapes = false } = table.dialect;
  const named = columns.map(({ type, mark }) => {
    return { type: type === 'text' || type === 'number' || type === 'boolean' ? type : 'other', mark } as const;
  });
  const padding = !trimsSpaces(table.dialect) ? 'kept' : isTentative && !isPadded ? 'unexpected' : 'trimmed';
  return {
    format: {
      syntax: { delimiter, quote, padding, hasEscapes },
      columns: Array.from({ length: table.width }, (_, index) => named[index] ?? { type: 'unnamed' }),
      header: table.header.length > 1 ? table.header : [],
      nulls: table.nulls,
    },
    readCell: (column, text) => readCell(text, columns[column]),
  };
}

/** The value of a cell of the current row, or undefined if it does not fit its column. */
function cellValue(rows: TableRows, column: Column, index: number): unknown {
  const [start, end] = [rows.cells.starts[index], rows.cells.ends[index]];
  if (start === end) return column.type === 'text' && rows.cells.isEmptyText(index) ? '' : null;
  const mark = column.mark?.charCodeAt(0) ?? -1;
  const number = column.type === 'number' ? readPlainNumber(rows.window.bytes, start, end, mark) : undefined;
  return number ?? readCell(rows.cell(index), column);
}

/** Gives each cell of the current row its column's type, and hands the row on. */
function convert(layout: DelimitedLayout, rows: TableRows, sink: RowSink): RowProblem | undefined {
  const { isTentative, isPadded, columns, table, nested } = layout;
  const fault = rows.prepare();
  if (fault !== undefined)
    return isTentative && (!rows.isText() || rows.neededWidth() > columns.length)
      ? surprise(rows.line)
      : badRow(rows.line, fault);
  if (rows.cells.isPadded && !isPadded && isTentative) return surprise(rows.line);
  const values = columns.map((column, index) => cellValue(rows, column, index));
  const unfit = values.indexOf(undefined);
  if (unfit >= 0) return misfitProblem(layout, rows, unfit);
  const key = table.key.map((index) => values[index]);
  const record = Object.fromEntries(columns.map(({ name }, index) => [name, values[index]]));
  try {
    if (nested) typePaths(record, nested.paths);
    sink.record(nested ? keyOf(record, nested.key) : key.length > 1 ? key : key[0], record, rows.line);
    return undefined;
  } catch (error) {
    return refusal(rows.line, error);
  }
}

function misfitProblem({ columns, isTentative }: DelimitedLayout, rows: TableRows, index: number): RowProblem {
  const column = columns[index];
  const text = rows.cell(index);
  const isOtherStyle = column.type === 'number' && shapeOf(text, column.origin === 'declared') > Shape.boolean;
  const mayFitLater = isTentative && (column.origin === 'inferred' || isOtherStyle);
  return mayFitLater ? surprise(rows.line) : badRow(rows.line, misfit(text, column));
}
