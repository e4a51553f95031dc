import { type LoadOptions, stepsOf } from '@slicedb/core';
import { type Column, readCell } from '../columns/cells.ts';
import { emptyTally, MAX_WORDS, type Tally } from '../columns/inference.ts';
import { readPlainNumber } from '../columns/numbers.ts';
import { Shape, shapeOf } from '../columns/shapes.ts';
import { type Span, walk } from '../input/lines.ts';
import { type Table, TableRows } from './table-rows.ts';

const POINT = 0x2e;
const COMMA = 0x2c;

/** What a pass over a table's rows found, as input to type inference. */
export interface TableProfile {
  tallies: Tally[];
  /** The first line that has spaces around a cell. */
  paddedLine?: number;
  /** The number of columns that have a name or hold data. */
  usedWidth: number;
  /** The requested dotted paths that exist in at least one row. */
  paths: Set<string>;
}

/**
 * Reads the rows of a span. Tallies the cells of untyped columns, to infer their types, and of number columns, to infer
 * their number formats. Malformed rows are not tallied.
 */
export async function profileColumns(
  table: Table,
  columns: readonly Column[],
  paths: readonly string[],
  span: Span,
  options: LoadOptions,
): Promise<TableProfile> {
  const found: TableProfile = { tallies: columns.map(emptyTally), usedWidth: table.names.length, paths: new Set() };
  const open = columns.flatMap(({ type }, index) => (type === undefined || type === 'number' ? index : []));
  const visit = (rows: TableRows, line: number) => {
    const fault = rows.prepare();
    found.usedWidth = Math.max(found.usedWidth, rows.neededWidth());
    if (fault !== undefined) return;
    if (found.paths.size < paths.length) {
      const record = Object.fromEntries(
        columns.map((column, index) => [column.name, readCell(rows.cell(index), column)]),
      );
      for (const path of paths) if (stepsOf(record, path)) found.paths.add(path);
    }
    if (rows.cells.isPadded) found.paddedLine ??= line;
    for (const index of open) count(found.tallies[index], columns[index], rows, index, line);
  };
  await walk(span, (piece) => new TableRows(table, piece), visit, options);
  return found;
}

function count(tally: Tally, column: Column, rows: TableRows, index: number, line: number): void {
  const start = rows.cells.starts[index];
  const end = rows.cells.ends[index];
  if (start === end) return;
  const isText = column.type === undefined && tally.first[Shape.text] !== undefined;
  const shape =
    plainShape(rows.window.bytes, start, end) ??
    (isText ? Shape.text : shapeOf(rows.cell(index), column.origin === 'declared'));
  tally.first[shape] ??= { line, text: rows.cell(index) };
  if (shape > Shape.boolean) tally.numbers++;
  else tally.others++;
  if (column.type === undefined && shape <= Shape.boolean) noteWord(tally, rows, index);
}

function noteWord({ words }: Tally, rows: TableRows, index: number): void {
  if (words.size <= MAX_WORDS && shapeOf(rows.cell(index), true) <= Shape.boolean) words.add(rows.cell(index));
}

/** Returns the shape of a simple, unambiguous number without allocating a string, and otherwise undefined. */
function plainShape(bytes: Buffer, start: number, end: number): Shape | undefined {
  if (readPlainNumber(bytes, start, end, -1) !== undefined) return Shape.whole;
  const mayBeThousand = end - start > 4 && (bytes[end - 4] === POINT || bytes[end - 4] === COMMA);
  if (mayBeThousand) return undefined;
  if (readPlainNumber(bytes, start, end, POINT) !== undefined) return Shape.point;
  return readPlainNumber(bytes, start, end, COMMA) !== undefined ? Shape.comma : undefined;
}
