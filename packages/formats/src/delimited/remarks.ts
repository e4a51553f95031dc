// Looks for signs that a file is being read with the wrong dialect, such as backslash escapes or single quotes. Each
// sign produces a remark, which is a notice for the user. Every piece is checked, so a sign is found even if it first
// appears late in the file.

import type { FileWindow } from '../input/file-window.ts';
import type { Table } from './table-rows.ts';

const ESCAPES = `Some cells have \\N, \\n or \\\\, which are kept as they are. If this is a text export of PostgreSQL or MySQL, give --escape backslash.`;
const FORMULA_GUARDS = `Some cells have a ' before =, +, - or @, as scan --format csv guards them, and it is kept. scan --raw leaves it out, and slicedb export is exact.`;
const SINGLE_QUOTES = `Some cells are enclosed in ', which is kept. If it is the file's quote, give --quote "'".`;

const [BACKSLASH, APOSTROPHE] = Buffer.from("\\'");
const MAX_EXCERPTS = 64;
const [BEFORE, AFTER] = [8, 120];

const asPattern = (text: string): string => Buffer.from(text).toString('hex').replace(/../g, '\\x$&');

/** Returns a pattern that matches a cell in single quotes, in text that was decoded as Latin-1. */
export function singleQuoted(delimiter: string): RegExp {
  const edge = asPattern(delimiter);
  return new RegExp(`'(?<=(?:^|${edge}) *')[^\\r\\n']*(?:''[^\\r\\n']*){0,99}' *(?:$|${edge})`, 'm');
}

/** Returns the text around the first occurrences of `byte` that satisfy `isCandidate`, joined by line breaks. */
function excerpts(bytes: Buffer, byte: number, isCandidate: (at: number) => boolean): string {
  const found: string[] = [];
  for (let at = bytes.indexOf(byte); at >= 0 && found.length < MAX_EXCERPTS; at = bytes.indexOf(byte, at + 1)) {
    // The x at each end keeps a pattern from mistaking the end of the excerpt for a cell boundary.
    if (isCandidate(at)) found.push(`x${bytes.toString('latin1', Math.max(0, at - BEFORE), at + AFTER)}x`);
  }
  return found.join('\n');
}

/**
 * Returns the remarks for the user about one window. The patterns run only on short excerpts, because matching them
 * against all the text makes a load a third slower.
 */
export function remarksOn(window: FileWindow, { dialect, nulls }: Table): string[] {
  const bytes = window.bytes.subarray(0, window.length);
  const edges = [...Buffer.from(`\r\n "${dialect.delimiter}`)];
  const marks = [...Buffer.from(nulls.includes('\\N') ? '\\nt' : '\\ntN')];
  const escapes = dialect.hasEscapes ? '' : excerpts(bytes, BACKSLASH, (at) => marks.includes(bytes[at + 1]));
  const quotes =
    dialect.quote === "'" ? '' : excerpts(bytes, APOSTROPHE, (at) => at === 0 || edges.includes(bytes[at - 1]));
  if (escapes === '' && quotes === '') return [];
  const edge = asPattern(dialect.delimiter);
  const starts = bytes[0] === APOSTROPHE ? quotes.slice(1) : quotes;
  const nullMark = nulls.includes('\\N') ? '' : `|(?:^|${edge})\\\\N(?:$|${edge})`;
  const signs: [string, RegExp, string][] = [
    [escapes, new RegExp(`\\\\[\\\\nt]${nullMark}`, 'm'), ESCAPES],
    [starts, new RegExp(`(?:^|${edge})"?'(?:\\t| *[=+@-])`, 'm'), FORMULA_GUARDS],
    [starts, singleQuoted(dialect.delimiter), SINGLE_QUOTES],
  ];
  return signs.filter(([text, sign]) => sign.test(text)).map(([, , remark]) => remark);
}
