import { invalid } from '@slicedb/encoding';
import type { Settings } from '../settings.ts';
import { CR, LF, readBytes, type TextFile } from './file-window.ts';
import { Lines, type Span } from './lines.ts';

const STEP = 64 * 1024;
/** What DOS programs end a text file with. */
const CONTROL_Z = 0x1a;

/** The part of a file that is left after `--skip-rows` and `--skip-last`. */
export function withoutMargins(file: TextFile, start: number, { skipRows = 0, skipLast = 0 }: Settings): Span {
  const hasEndMark = file.end > start && readBytes(file, file.end - 1, 1)[0] === CONTROL_Z;
  const span = { start, end: hasEndMark ? file.end - 1 : file.end, firstLine: 1 };
  while (span.firstLine <= skipRows) {
    if (span.start >= span.end) throw invalid(`${file.name} has fewer lines than --skip-rows ${skipRows} leaves out.`);
    const lines = new Lines({ ...file, end: span.end }, { start: span.start, end: span.start + STEP, exact: true });
    while (span.firstLine <= skipRows && lines.next()) span.firstLine++;
    span.start = lines.finish().end;
  }
  return skipLast > 0 ? { ...span, end: lastLines(file, span, skipLast).start } : span;
}

/** The last `count` lines of a span that are not blank. */
export function lastLines(file: TextFile, span: Span, count: number): { start: number; text: string } {
  for (let length = STEP; ; length *= 4) {
    const offset = Math.max(span.start, span.end - length);
    const tail = readBytes(file, offset, span.end - offset);
    let at = tail.length;
    for (let left = count; left > 0 && at > 0; left--) {
      while (at > 0 && tail[at - 1] <= 0x20) at--;
      while (at > 0 && tail[at - 1] !== LF && tail[at - 1] !== CR) at--;
    }
    if (at > 0 || offset === span.start)
      return { start: offset + at, text: tail.toString('utf8', at, at + STEP).trim() };
  }
}
