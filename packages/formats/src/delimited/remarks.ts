// Signs that a file was written for another reading than the one it gets. Each piece looks, so it is said wherever they lie.

import type { FileWindow } from '../input/file-window.ts';
import type { Table } from './table-rows.ts';

const ESCAPES = `Some cells have \\N, \\n or \\\\, which are kept as they are. If this is a text export of PostgreSQL or MySQL, give --escape backslash.`;
const GUARDS = `Some cells have a ' before =, +, - or @, as scan --format csv guards them, and it is kept. scan --raw leaves it out, and slicedb export is exact.`;
const SINGLE_QUOTES = `Some cells are enclosed in ', which is kept. If it is the file's quote, give --quote "'".`;

const asPattern = (text: string): string => Buffer.from(text).toString('hex').replace(/../g, '\\x$&');

/** Matches a cell in single quotes, in text that was read as Latin-1. */
export function singleQuoted(delimiter: string): RegExp {
  const edge = asPattern(delimiter);
  return new RegExp(`'(?<=(?:^|${edge}) *')[^\\r\\n']*(?:''[^\\r\\n']*){0,99}' *(?:$|${edge})`, 'm');
}

export function remarksOn(window: FileWindow, { dialect, nulls }: Table): string[] {
  const bytes = window.bytes.subarray(0, window.length);
  const mayEscape = !dialect.hasEscapes && bytes.includes('\\');
  const mayQuote = dialect.quote !== "'" && bytes.includes("'");
  if (!mayEscape && !mayQuote) return [];
  const text = bytes.toString('latin1');
  const edge = asPattern(dialect.delimiter);
  const nullMark = nulls.includes('\\N') ? '' : `|\\\\N(?<=(?:^|${edge})..)(?:$|${edge})`;
  const signs: [boolean, RegExp, string][] = [
    [mayEscape, new RegExp(`\\\\[\\\\nt]${nullMark}`, 'm'), ESCAPES],
    [mayQuote, new RegExp(`'(?<=(?:^|${edge})"?')(?:\\t| *[=+@-])`, 'm'), GUARDS],
    [mayQuote, singleQuoted(dialect.delimiter), SINGLE_QUOTES],
  ];
  return signs.filter(([isPossible, sign]) => isPossible && sign.test(text)).map(([, , remark]) => remark);
}
