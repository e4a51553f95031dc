import { invalid } from '@slicedb/encoding';
import { isTooDeep, TOO_DEEP } from './json-depth.ts';
import { readNumber } from './numbers.ts';

const MAY_BE_LONG = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Whether a double can hold this JSON number without losing digits. */
function isExact(token: string): boolean {
  // `readNumber` rejects 1E5, which in a table may be a product code. In JSON it is a number, so rewrite it as 1e+5.
  const signed = token.replace(/[eE](?=\d)/, 'e+');
  return readNumber(signed, { mark: '.', grouped: false, lenient: false }) !== undefined;
}

/**
 * Works like JSON.parse, but returns a number that would lose digits as a string, and passes it to `onLongNumber`.
 * Throws a DbError if the text is nested too deeply.
 */
export function parseExactJson(text: string, onLongNumber?: (digits: string) => void): unknown {
  if (isTooDeep(text)) throw invalid(`it ${TOO_DEEP}`);
  const value: unknown = JSON.parse(text);
  if (!MAY_BE_LONG.test(text)) return value;
  const exact = text.replace(STRING_OR_NUMBER, (token) => {
    if (token.startsWith('"') || !MAY_BE_LONG.test(token) || isExact(token)) return token;
    onLongNumber?.(token);
    return `"${token}"`;
  });
  return exact.length === text.length ? value : JSON.parse(exact);
}
