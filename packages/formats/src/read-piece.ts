import type { FilePlan, PieceReader } from '@slicedb/core';
import { type DelimitedLayout, readDelimited } from './delimited/read-delimited.ts';
import { type JsonLayout, readJsonLines } from './json/read-json-lines.ts';
import type { ParquetLayout } from './parquet/layout.ts';

export type Layout = DelimitedLayout | JsonLayout | ParquetLayout;

/** The store carries the layout from `loadFile` to here without looking at it. */
const layoutOf = (plan: FilePlan): Layout => plan.layout as Layout;

/** Reads the formats that are text. */
export const readPiece: PieceReader = (plan, piece, sink) => {
  const layout = layoutOf(plan);
  if (layout.format === 'parquet') throw new Error('A Parquet file needs the reader that readerFor gives');
  return layout.format === 'delimited'
    ? readDelimited(layout, plan.tolerant, piece, sink)
    : readJsonLines(layout, plan.tolerant, piece, sink);
};

export async function readerFor(plan: FilePlan | undefined): Promise<PieceReader> {
  const layout = plan && layoutOf(plan);
  return layout?.format === 'parquet' ? (await import('./parquet/read-parquet.ts')).parquetReader(layout) : readPiece;
}
