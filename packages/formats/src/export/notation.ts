// The lossless notation that exports use. It is JSON, with {"$TYPE": …} for the types that JSON lacks. A field name
// that begins with $ is escaped with a second $.
import { types } from 'node:util';
import { invalid, isPlain, show } from '@slicedb/encoding';
import { parseExactJson } from '../columns/exact-json.ts';
import { quoted } from '../wording.ts';
import { base64Of, fromBase64, isViewType, viewOf, viewTypeOf } from './views.ts';

const ISO_DATE = /^(\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/;
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

/** Returns the name of a value's type, or undefined if JSON can represent that type. */
export function typeBeyondJson(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : 'number';
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return undefined;
  if (typeof value !== 'object') return typeof value;
  if (Array.isArray(value) || isPlain(value)) return undefined;
  if (ArrayBuffer.isView(value)) return viewTypeOf(value);
  if (types.isDate(value)) return 'Date';
  if (types.isRegExp(value)) return 'RegExp';
  if (types.isMap(value)) return 'Map';
  return types.isSet(value) ? 'Set' : (value.constructor?.name ?? 'object');
}

function contentOf(value: unknown): string {
  if (value === undefined) return 'true';
  if (typeof value === 'number' || typeof value === 'bigint') return `"${value}"`;
  if (ArrayBuffer.isView(value)) return `"${base64Of(value)}"`;
  if (types.isDate(value)) return JSON.stringify(value.toJSON());
  if (types.isRegExp(value)) return JSON.stringify(String(value));
  if (types.isMap(value) || types.isSet(value)) return toNotation([...value]);
  throw invalid(`${show(value)} is not plain data, and has no exact notation`);
}

export function toNotation(value: unknown): string {
  const type = typeBeyondJson(value);
  if (type !== undefined) return `{"$${type}":${contentOf(value)}}`;
  let text = '';
  if (Array.isArray(value)) {
    for (const element of value) text += `${text && ','}${toNotation(element)}`;
    return `[${text}]`;
  }
  if (!isPlain(value)) return JSON.stringify(value);
  for (const name of Object.keys(value))
    text += `${text && ','}${JSON.stringify(name[0] === '$' ? `$${name}` : name)}:${toNotation(value[name])}`;
  return `{${text}}`;
}

function readDate(text: string): Date | undefined {
  const date = new Date(text);
  // Compare with the text, because Date would turn 30 February into a day in March.
  return ISO_DATE.test(text) && date.toJSON()?.startsWith(text.slice(0, -1)) ? date : undefined;
}

function readRegExp(text: string): RegExp | undefined {
  const end = text.lastIndexOf('/');
  try {
    return text[0] === '/' && end > 0 ? new RegExp(text.slice(1, end), text.slice(end + 1)) : undefined;
  } catch {
    return undefined;
  }
}

const isPair = (entry: unknown): entry is [unknown, unknown] => Array.isArray(entry) && entry.length === 2;

function withoutRepeats<T extends { size: number }>(collection: T, given: unknown[]): T | undefined {
  return collection.size === given.length ? collection : undefined;
}

/** Converts the content of a {"$TYPE": content} object to its value. Returns undefined if the content is invalid. */
type ContentReader = (content: unknown) => unknown;

const ofText =
  (read: (text: string) => unknown): ContentReader =>
  (content) =>
    typeof content === 'string' ? read(content) : undefined;

const READERS = new Map<string, [expected: string, read: ContentReader]>([
  ['bigint', ['its digits as a string', ofText((text) => (/^-?\d+$/.test(text) ? BigInt(text) : undefined))]],
  ['number', ['"NaN", "Infinity" or "-Infinity"', ofText((text) => (NOT_FINITE.includes(text) ? +text : undefined))]],
  [
    'Date',
    [
      'a time such as "2024-02-29T12:00:00.000Z", or null',
      (content) => (content === null ? new Date(Number.NaN) : ofText(readDate)(content)),
    ],
  ],
  ['RegExp', ['a pattern such as "/a+/i"', ofText(readRegExp)]],
  [
    'Set',
    ['an array without repeats', (list) => (Array.isArray(list) ? withoutRepeats(new Set(list), list) : undefined)],
  ],
  [
    'Map',
    [
      'an array of [key, value] pairs, each key once',
      (list) => (Array.isArray(list) && list.every(isPair) ? withoutRepeats(new Map(list), list) : undefined),
    ],
  ],
]);

/** Returns the value that {"$TYPE": content} stands for. Values nested in `content` must already be revived. */
export function typedValue(type: string, content: unknown): unknown {
  if (type === 'undefined' && content === true) return undefined;
  if (type === 'undefined') throw invalid(`$undefined takes true, and not ${show(content)}`);
  if (isViewType(type)) return viewOf(type, [fromBase64(type, content)]);
  const [expected, read] = READERS.get(type) ?? [];
  if (!read) throw invalid(`there is no type ${quoted(`$${type}`)}; a field of that name is written with two $`);
  const value = read(content);
  if (value !== undefined) return value;
  throw invalid(`$${type} takes ${expected}, and not ${show(content)}`);
}

const isTag = (name: string): boolean => name[0] === '$' && name[1] !== '$';

/** Decodes an object that has names beginning with $: either a type tag, or escaped field names. */
function decodeDollarNames(fields: Record<string, unknown>, names: string[]): unknown {
  const tag = names.find(isTag);
  if (tag === undefined) return Object.fromEntries(names.map((name) => [name.replace(/^\$/, ''), fields[name]]));
  if (names.length === 1) return typedValue(tag.slice(1), fields[tag]);
  throw invalid(`${quoted(tag)} stands beside other fields; a field of that name is written with two $`);
}

/** Converts parsed JSON in this notation to the value that it stands for. It modifies `json` in place. */
export function revived(json: unknown): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) for (let i = 0; i < json.length; i++) json[i] = revived(json[i]);
  if (!isPlain(json)) return json;
  const names = Object.keys(json);
  let hasDollar = false;
  for (const name of names) {
    hasDollar ||= name[0] === '$';
    // JSON.parse creates a field named __proto__ as an own property, so this assignment cannot set a prototype.
    if (typeof json[name] === 'object') json[name] = revived(json[name]);
  }
  return hasDollar ? decodeDollarNames(json, names) : json;
}

/** Works like JSON.parse, but throws if a number would lose digits. */
export function parseWithoutRounding(text: string): unknown {
  let hasLongNumber = false;
  const json = parseExactJson(text, (digits) => {
    hasLongNumber = true;
    if (String(Number(digits)) !== digits)
      throw invalid(`the number ${quoted(digits)} would lose digits; write it as a string or a $bigint`);
  });
  return hasLongNumber ? JSON.parse(text) : json;
}

export const fromNotation = (text: string): unknown => revived(parseWithoutRounding(text));
