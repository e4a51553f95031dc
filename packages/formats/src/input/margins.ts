// Handles the margins of a text file: the lines at its top and bottom that are not part of the table.

import { invalid } from '@slicedb/encoding';
import type { Settings } from '../settings.ts';
import { CR, LF, readBytes, type TextFile } from './file-window.ts';
import { Lines, type Span } from './lines.ts';

const STEP = 64 * 1024;
/** The end-of-file marker that DOS programs append to text files. */
const CONTROL_Z = 0x1a;

/** Returns the part of a file that is left after `--skip-rows` and `--skip-last`. */
export function withoutMargins(file: TextFile, start: number, { skipRows = 0, skipLast = 0 }: Settings): Span {
  const hasEndMark = file.end > start && readBytes(file, file.end - 1, 1)[0] === CONTROL_Z;
  const span = { start, end: hasEndMark ? file.end - 1 : file.end, firstLine: 1 };
  while (span.firstLine <= skipRows) {
    if (span.start >= span.end) throw invalid(`${file.name} has fewer lines than --skip-rows ${skipRows} leaves out.`);
    const lines = new Lines({ ...file, end: span.end }, { start: span.start, end: span.start + STEP, exact: true });
    while (span.firstLine <= skipRows && lines.next()) span.firstLine++;
    span.start = lines.finish().end;
  }
  return skipLast > 0 ? { ...span, end: startOfLast(file, span, skipLast) } : span;
}

/**
 * Returns the position just after the last byte in the range that satisfies `isWanted`, or `start` if there is none. It
 * reads backwards in small chunks, to bound memory.
 */
function afterLast(file: TextFile, start: number, end: number, isWanted: (byte: number) => boolean): number {
  for (let to = end; to > start; to -= STEP) {
    const from = Math.max(start, to - STEP);
    const at = readBytes(file, from, to - from).findLastIndex(isWanted);
    if (at >= 0) return from + at + 1;
  }
  return start;
}

const isVisible = (byte: number): boolean => byte > 0x20;

export function isBlank(file: TextFile, { start, end }: Span): boolean {
  for (let from = start; from < end; from += STEP) {
    if (readBytes(file, from, Math.min(STEP, end - from)).some(isVisible)) return false;
  }
  return true;
}

/** Returns the position where the last `count` non-blank lines of a span begin. */
function startOfLast(file: TextFile, span: Span, count: number): number {
  let at = span.end;
  for (let left = count; left > 0 && at > span.start; left--) {
    at = afterLast(file, span.start, afterLast(file, span.start, at, isVisible), (byte) => byte === LF || byte === CR);
  }
  return at;
}

/** Returns the last non-blank line of a span. Of a very long line, it returns only the end. */
export function lastLine(file: TextFile, span: Span): string {
  const start = startOfLast(file, { ...span, start: Math.max(span.start, span.end - STEP) }, 1);
  return readBytes(file, start, span.end - start)
    .toString()
    .trim();
}
