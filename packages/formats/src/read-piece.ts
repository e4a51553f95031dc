// Chooses the reader for a piece: a range of a file that one thread parses independently of the other pieces.

import type { FilePlan, PieceReader } from '@slicedb/core';
import { type DelimitedLayout, readDelimited } from './delimited/read-delimited.ts';
import { type JsonLayout, readJsonLines } from './json/read-json-lines.ts';
import type { ParquetLayout } from './parquet/layout.ts';

export type Layout = DelimitedLayout | JsonLayout | ParquetLayout;

/** Core passes the layout from `loadFile` to the readers as an opaque value, so the cast is safe. */
const layoutOf = (plan: FilePlan): Layout => plan.layout as Layout;

/** Reads one piece of a file of delimited text or JSON Lines. */
export const readPiece: PieceReader = (plan, piece, sink) => {
  const layout = layoutOf(plan);
  if (layout.format === 'parquet') throw new Error('A Parquet file needs the reader that readerFor gives');
  return layout.format === 'delimited'
    ? readDelimited(layout, plan.tolerant, piece, sink)
    : readJsonLines(layout, plan.tolerant, piece, sink);
};

/** Returns the reader for a file. The Parquet code is imported only when it is needed. */
export async function readerFor(plan: FilePlan | undefined): Promise<PieceReader> {
  const layout = plan && layoutOf(plan);
  return layout?.format === 'parquet' ? (await import('./parquet/read-parquet.ts')).parquetReader(layout) : readPiece;
}
