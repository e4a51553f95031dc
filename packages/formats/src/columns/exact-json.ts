import { invalid } from '@slicedb/encoding';
import { isTooDeep, TOO_DEEP } from './json-depth.ts';
import { readNumber } from './numbers.ts';

const MAY_BE_LONG = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function isHeld(token: string): boolean {
  // In JSON, 1E5 is a number for certain, so give its exponent the sign that says so.
  const signed = token.replace(/[eE](?=\d)/, 'e+');
  return readNumber(signed, { mark: '.', grouped: false, lenient: false }) !== undefined;
}

/** Like JSON.parse, but a number that would lose digits comes as its text, and `onLongNumber` hears of it. */
export function parseExactJson(text: string, onLongNumber?: (digits: string) => void): unknown {
  if (isTooDeep(text)) throw invalid(`it ${TOO_DEEP}`);
  const value: unknown = JSON.parse(text);
  if (!MAY_BE_LONG.test(text)) return value;
  const exact = text.replace(STRING_OR_NUMBER, (token) => {
    if (token.startsWith('"') || !MAY_BE_LONG.test(token) || isHeld(token)) return token;
    onLongNumber?.(token);
    return `"${token}"`;
  });
  return exact.length === text.length ? value : JSON.parse(exact);
}
