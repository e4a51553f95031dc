import type { PieceReader } from '@slicedb/core';
import { type DelimitedLayout, readDelimited } from './delimited/read-delimited.ts';
import { type JsonLayout, readJsonLines } from './json/read-json-lines.ts';

export type Layout = DelimitedLayout | JsonLayout;

export const readPiece: PieceReader = (plan, piece, sink) => {
  // The store carries the layout from `loadFile` to here without looking at it.
  const layout = plan.layout as Layout;
  return layout.format === 'delimited'
    ? readDelimited(layout, plan.tolerant, piece, sink)
    : readJsonLines(layout, plan.tolerant, piece, sink);
};
