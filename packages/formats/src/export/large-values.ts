// Writes and reads values that are too large for one line of an export, since a value's notation can be longer than a
// JavaScript string may be. Such a value is written as an "open" line, several "add" lines and a "close" line.
import { types } from 'node:util';
import { invalid, isPlain, MAX_VALUE_BYTES, show } from '@slicedb/encoding';
import { revived, toNotation, typeBeyondJson, typedValue } from './notation.ts';
import { base64Of, fromBase64, isViewType, viewOf } from './views.ts';

/** The maximum weight (see `weightOf`) on one line. One unit of weight takes at most 40 characters. */
const LINE_WEIGHT = 2 ** 20;
const BYTES_PER_LINE = 3 * 2 ** 18;
/**
 * The maximum weight of a value. It is a little above the store's size limit, because the weight includes a record's
 * field names, which the store keeps elsewhere.
 */
const MAX_WEIGHT = MAX_VALUE_BYTES + LINE_WEIGHT;
/** The maximum nesting depth. No binding can store a deeper value, since JSON.stringify fails before this depth. */
export const MAX_LEVELS = 10_000;
const TEXT_TYPES = ['string', 'bigint', 'RegExp'];
const LIST_TYPES = ['array', 'Set', 'object', 'Map'];

/** Yields the elements of an array or a set, or the alternating keys and values of a map or an object. */
function* itemsOf(value: unknown): Generator<unknown> {
  if (Array.isArray(value) || types.isSet(value)) yield* value;
  else if (types.isMap(value)) for (const entry of value) yield* entry;
  else if (isPlain(value)) for (const name of Object.keys(value)) yield* [name, value[name]];
}

/** Estimates a value's size as its number of characters, bytes and elements. Stops counting once past `most`. */
function weightOf(value: unknown, most = LINE_WEIGHT): number {
  if (typeof value === 'string') return value.length + 1;
  if (typeof value === 'bigint') return Math.ceil(value.toString(16).length / 2);
  if (typeof value !== 'object' || value === null) return 1;
  if (ArrayBuffer.isView(value)) return value.byteLength + 1;
  let weight = 1;
  if (isPlain(value)) {
    // Nearly every record is a plain object, and this loop is several times as fast as the `itemsOf` generator.
    for (const name of Object.keys(value))
      if (weight <= most) weight += name.length + 1 + weightOf(value[name], most - weight);
    return weight;
  }
  if (types.isRegExp(value)) return value.source.length + 1;
  for (const item of Array.isArray(value) ? value : itemsOf(value)) {
    weight += weightOf(item, most - weight);
    if (weight > most) break;
  }
  return weight;
}

export const isLarge = (value: unknown): boolean => weightOf(value) > LINE_WEIGHT;

const typeOf = (value: unknown): string => typeBeyondJson(value) ?? (Array.isArray(value) ? 'array' : typeof value);

function* textLines(text: string): Generator<string> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + LINE_WEIGHT;
    // Do not split a surrogate pair, because other JSON parsers would corrupt the halves.
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield `{"add":${JSON.stringify(text.slice(start, end))}}`;
  }
}

function* byteLines(view: ArrayBufferView): Generator<string> {
  for (let at = 0; at < view.byteLength; at += BYTES_PER_LINE)
    yield `{"add":"${base64Of(view, at, at + BYTES_PER_LINE)}"}`;
}

function* itemLines(items: Iterable<unknown>): Generator<string> {
  const group: string[] = [];
  let groupWeight = 0;
  const takeGroup = (): string => {
    groupWeight = 0;
    return `{"add":[${group.splice(0).join(',')}]}`;
  };
  for (const item of items) {
    const weight = weightOf(item);
    if (group.length > 0 && groupWeight + weight > LINE_WEIGHT) yield takeGroup();
    if (weight > LINE_WEIGHT) {
      yield* largeValueLines(item);
    } else {
      group.push(toNotation(item));
      groupWeight += weight;
    }
  }
  if (group.length > 0) yield takeGroup();
}

/** Yields the lines of a large value. `before` holds the first fields of the opening line, each followed by a comma. */
export function* largeValueLines(value: unknown, before = ''): Generator<string> {
  const type = typeOf(value);
  yield `{${before}"open":"${type}"}`;
  if (ArrayBuffer.isView(value)) yield* byteLines(value);
  else yield* TEXT_TYPES.includes(type) ? textLines(String(value)) : itemLines(itemsOf(value));
  yield `{"close":"${type}"}`;
}

function pairsOf(type: string, items: unknown[]): [unknown, unknown][] {
  if (items.length % 2 === 1) throw invalid(`the last key of the ${type} has no value`);
  return Array.from({ length: items.length / 2 }, (_, i) => [items[2 * i], items[2 * i + 1]]);
}

function objectOf(items: unknown[]): object {
  const pairs = pairsOf('object', items);
  const fields = Object.fromEntries(pairs.filter(([name]) => typeof name === 'string'));
  if (Object.keys(fields).length === pairs.length) return fields;
  throw invalid('the names of an object are strings, and none repeats');
}

interface OpenValue {
  type: string;
  /** The bytes so far, if the value is a Buffer, a typed array or a DataView. */
  pieces: Buffer[];
  /** The items of a collection, or the fragments of a text. */
  items: unknown[];
}

function closed({ type, pieces, items }: OpenValue): unknown {
  if (isViewType(type)) return viewOf(type, pieces);
  if (type === 'string') return items.join('');
  if (TEXT_TYPES.includes(type)) return typedValue(type, items.join(''));
  if (type === 'array') return items;
  if (type === 'object') return objectOf(items);
  return typedValue(type, type === 'Map' ? pairsOf(type, items) : items);
}

/** Reassembles a large value from its lines. */
export class LargeValue {
  /** The finished value, which is set by the last "close" line. */
  value: unknown;
  readonly #open: OpenValue[] = [];
  #room = MAX_WEIGHT;

  constructor(type: unknown) {
    this.#begin(type);
  }

  get isOpen(): boolean {
    return this.#open.length > 0;
  }

  take(line: Record<string, unknown>): void {
    const innermost = this.#open[this.#open.length - 1];
    const [step, more] = Object.keys(line);
    const isList = LIST_TYPES.includes(innermost.type);
    if (more === undefined && step === 'add') this.#add(innermost, line.add);
    else if (more === undefined && step === 'open' && isList) this.#begin(line.open);
    else if (more === undefined && line.close === innermost.type) this.#close(innermost);
    else throw invalid(`a large ${innermost.type} is open, and this line neither adds to it nor closes it`);
  }

  #begin(type: unknown): void {
    const isKnown = typeof type === 'string' && (isViewType(type) || [...TEXT_TYPES, ...LIST_TYPES].includes(type));
    if (!isKnown) throw invalid(`there is no type ${show(type)} to open`);
    if (this.#open.length === MAX_LEVELS) throw invalid('the value is nested too deeply');
    this.#spend(1);
    this.#open.push({ type, pieces: [], items: [] });
  }

  #add({ type, pieces, items }: OpenValue, content: unknown): void {
    if (isViewType(type)) {
      const bytes = fromBase64(type, content);
      this.#spend(bytes.length);
      pieces.push(bytes);
    } else if (TEXT_TYPES.includes(type) && typeof content === 'string') {
      this.#spend(content.length);
      items.push(content);
    } else if (LIST_TYPES.includes(type) && Array.isArray(content)) {
      for (const json of content) {
        const item = revived(json);
        this.#spend(weightOf(item, this.#room));
        items.push(item);
      }
    } else {
      throw invalid(`${show(content)} cannot be added to a large ${type}`);
    }
  }

  #close(innermost: OpenValue): void {
    this.#open.pop();
    if (this.isOpen) this.#open[this.#open.length - 1].items.push(closed(innermost));
    else this.value = closed(innermost);
  }

  #spend(weight: number): void {
    this.#room -= weight;
    if (this.#room < 0) throw invalid('a value holds at most 256 MiB, and this one is larger');
  }
}
