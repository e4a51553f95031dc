import type { Piece, PieceResult, RowProblem, RowSink, RowText } from '@slicedb/core';
import { type Column, readCell, wrongTypeMessage } from '../columns/cells.ts';
import { readPlainNumber } from '../columns/numbers.ts';
import { keyOf, typePaths } from '../columns/paths.ts';
import { Shape, shapeOf } from '../columns/shapes.ts';
import { badRow, problemFromError, sampleMismatch } from '../problems.ts';
import { remarksOn } from './remarks.ts';
import { trimsSpaces } from './row-scanner.ts';
import { type Table, TableRows } from './table-rows.ts';

/** Everything that a thread needs to read a piece of a delimited file. */
export interface DelimitedLayout {
  format: 'delimited';
  table: Table;
  columns: Column[];
  /** Whether type inference saw spaces to trim around cells, in which case the user gets a notice. */
  isPadded: boolean;
  /** Whether the layout was inferred from a sample. If so, a row that contradicts it restarts the load. */
  isTentative: boolean;
  /** The dotted paths into JSON cells that are in use, and the key's fields, which may include such paths. */
  nested?: { paths: Column[]; key: string[] } | undefined;
}

export function readDelimited(layout: DelimitedLayout, tolerant: boolean, piece: Piece, sink: RowSink): PieceResult {
  const rows = new TableRows(layout.table, piece);
  // Look for signs of another dialect first, because reading the rows unescapes their bytes in place.
  const remarks = remarksOn(rows.window, layout.table);
  rows.delegateTo(sink.forText?.(() => describe(layout)));
  const result = rows.takeAll(() => convert(layout, rows, sink), tolerant);
  return remarks.length > 0 ? { ...result, remarks } : result;
}

/** Describes the file's syntax and columns to the kernel, which parses ordinary rows without JavaScript values. */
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

/** Returns the value of a cell in the current row, or undefined if it does not fit its column's type. */
function cellValue(rows: TableRows, column: Column, index: number): unknown {
  const [start, end] = [rows.cells.starts[index], rows.cells.ends[index]];
  if (start === end) return column.type === 'text' && rows.cells.isEmptyText(index) ? '' : null;
  const mark = column.mark?.charCodeAt(0) ?? -1;
  const number = column.type === 'number' ? readPlainNumber(rows.window.bytes, start, end, mark) : undefined;
  return number ?? readCell(rows.cell(index), column);
}

/** Converts the current row to a record and passes it to the sink. Returns the row's problem, if it has one. */
function convert(layout: DelimitedLayout, rows: TableRows, sink: RowSink): RowProblem | undefined {
  const { isTentative, isPadded, columns, table, nested } = layout;
  const fault = rows.prepare();
  if (fault !== undefined)
    return isTentative && (!rows.isText() || rows.neededWidth() > columns.length)
      ? sampleMismatch(rows.line)
      : badRow(rows.line, fault);
  if (rows.cells.isPadded && !isPadded && isTentative) return sampleMismatch(rows.line);
  const values = columns.map((column, index) => cellValue(rows, column, index));
  const unfit = values.indexOf(undefined);
  if (unfit >= 0) return wrongTypeProblem(layout, rows, unfit);
  const key = table.key.map((index) => values[index]);
  const record = Object.fromEntries(columns.map(({ name }, index) => [name, values[index]]));
  try {
    if (nested) typePaths(record, nested.paths);
    sink.record(nested ? keyOf(record, nested.key) : key.length > 1 ? key : key[0], record, rows.line);
    return undefined;
  } catch (error) {
    return problemFromError(rows.line, error);
  }
}

function wrongTypeProblem({ columns, isTentative }: DelimitedLayout, rows: TableRows, index: number): RowProblem {
  const column = columns[index];
  const text = rows.cell(index);
  const isOtherStyle = column.type === 'number' && shapeOf(text, column.origin === 'declared') > Shape.boolean;
  const mayFitLater = isTentative && (column.origin === 'inferred' || isOtherStyle);
  return mayFitLater ? sampleMismatch(rows.line) : badRow(rows.line, wrongTypeMessage(text, column));
}
