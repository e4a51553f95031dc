// Checks and copies values before they are stored. A value is refused unless its visible content would be read back
// intact: its own enumerable string-keyed fields, its elements, and its Map or Set entries. The copy uses only this
// realm's built-in classes, because msgpackr recognizes types by their constructors.
import { isDeepStrictEqual, types } from 'node:util';
import { invalid } from './errors.ts';
import { MAX_NESTING, MAX_VALUE_BYTES } from './limits.ts';
import { show } from './show.ts';
import { warnOnce } from './warning.ts';

type ViewClass = new (buffer: ArrayBuffer, offset: number, length: number) => ArrayBufferView;

export const TYPED_ARRAYS: Record<string, ViewClass & { BYTES_PER_ELEMENT: number }> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};
const TYPED_ARRAY: object = Object.getPrototypeOf(Uint8Array.prototype);
/**
 * To check an array for named fields above this length, comparing it with a copy of its elements is faster than listing
 * its keys.
 */
const FEW_ELEMENTS = 32;

export const valueTooLarge = (): Error => invalid('a value holds at most 256 MiB, and this one is larger');

const unstorable = (value: unknown): Error => invalid(`${show(value)} cannot be stored; turn it into plain data first`);

/** Returns whether a value is an object literal from any realm, or an object with no prototype. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

function refuseField(value: object, field: string | undefined): void {
  if (field === undefined) return;
  throw invalid(`${show(value)} cannot be stored, as its field ${show(field)} would be lost; put both in an object`);
}

/** Throws if an array or typed array has named fields. `elements` returns a copy of the list with only its elements. */
function refuseNamedFields(list: object, length: number, elements: () => object): void {
  const hasNone = (): boolean =>
    isDeepStrictEqual(list, Object.setPrototypeOf(elements(), Object.getPrototypeOf(list)));
  if (length > FEW_ELEMENTS && hasNone()) return;
  // `Object.keys` lists names after all indexes, so only the last key needs checking.
  const last = Object.keys(list).at(-1);
  if (last !== undefined && !(String(Number(last) >>> 0) === last && Number(last) < length)) refuseField(list, last);
}

/**
 * The size budget that remains for the value being copied. The budget also bounds the time spent on a value that refers
 * to the same nested object very many times.
 */
let budget = 0;

function spend(size: number): void {
  budget -= size;
  if (budget < 0) throw valueTooLarge();
}

function checkText(text: string): string {
  spend(text.length + 1);
  if (text.isWellFormed()) return text;
  throw invalid(`the string ${show(text)} has half of a surrogate pair`);
}

function copyView(view: ArrayBufferView): ArrayBufferView {
  const { byteOffset, byteLength } = view;
  const buffer = view.buffer as ArrayBuffer;
  spend(byteLength);
  if (types.isDataView(view)) {
    refuseField(view, Object.keys(view)[0]);
    return new DataView(buffer, byteOffset, byteLength);
  }
  const Kind = TYPED_ARRAYS[Reflect.get(TYPED_ARRAY, Symbol.toStringTag, view)];
  if (!Kind) throw unstorable(view);
  const length = byteLength / Kind.BYTES_PER_ELEMENT;
  refuseNamedFields(view, length, () => new Kind(buffer, byteOffset, length));
  const copy = Buffer.isBuffer(view) ? Buffer.from(buffer, byteOffset, length) : new Kind(buffer, byteOffset, length);
  if (Object.prototype.isPrototypeOf.call(TYPED_ARRAY, copy)) return copy;
  // Under a test runner, the copy may belong to another realm than `TYPED_ARRAY`. Make it inherit from `TYPED_ARRAY`,
  // so that msgpackr recognizes it as a typed array.
  return Object.setPrototypeOf(copy, Object.create(TYPED_ARRAY, { constructor: { value: copy.constructor } }));
}

function copyArray(array: unknown[], depth: number): unknown[] {
  const { length } = array;
  if (length > budget) throw valueTooLarge();
  const copied: unknown[] = [];
  for (let i = 0; i < length; i++) copied.push(copy(array[i], depth));
  refuseNamedFields(array, length, () => Array.from(array));
  return copied;
}

function copyFields(value: object, depth: number): object {
  if (Object.hasOwn(value, '__proto__')) throw invalid(`a nested field cannot be named '__proto__'; use a Map`);
  const copied: Record<string, unknown> = {};
  for (const name of Object.keys(value)) copied[checkText(name)] = copy(Reflect.get(value, name), depth);
  return copied;
}

function copyBuiltIn(value: object, depth: number): object | undefined {
  if (types.isDate(value)) return new Date(Date.prototype.getTime.call(value));
  if (types.isRegExp(value)) return new RegExp(checkText(value.source), value.flags);
  if (types.isSet(value)) return new Set(Array.from(value, (element) => copy(element, depth)));
  if (!types.isMap(value)) return undefined;
  return new Map(Array.from(value, ([key, element]) => [copy(key, depth), copy(element, depth)]));
}

/** Returns whether an object seems to keep its content outside its enumerable fields, where a copy would lose it. */
const hasHiddenState = (value: object): boolean =>
  Symbol.toStringTag in value ||
  types.isNativeError(value) ||
  types.isBoxedPrimitive(value) ||
  (types.isProxy(value) && (value instanceof RegExp || value instanceof Error)) ||
  ('toJSON' in value && Object.keys(value).length === 0);

/** Private fields cannot be listed, so this looks for their use in the source of a class and of its base classes. */
function usesPrivateFields(Class: unknown): boolean {
  if (typeof Class !== 'function') return false;
  return /\bthis\.#/.test(Function.prototype.toString.call(Class)) || usesPrivateFields(Object.getPrototypeOf(Class));
}

const checkedPrototypes = new WeakSet<object>();

/**
 * Warns, once for each class, if an instance may have state that its copy lacks. A `toJSON` method counts as a sign of
 * such state, because compilers can turn private fields into WeakMaps that leave no other.
 */
function warnOfPrivateState(instance: object): void {
  const prototype: object = Object.getPrototypeOf(instance);
  if (checkedPrototypes.has(prototype)) return;
  checkedPrototypes.add(prototype);
  if (!('toJSON' in prototype || usesPrivateFields(prototype.constructor))) return;
  warnOnce(
    `An instance of ${prototype.constructor?.name || 'a class'} is stored as its public fields. Any private fields ` +
      'are lost, and toJSON() is not called. Turn it into plain data first.',
  );
}

function copyObject(value: object, depth: number): object {
  if (ArrayBuffer.isView(value)) return copyView(value);
  if (depth >= MAX_NESTING && !types.isDate(value) && !types.isRegExp(value)) {
    throw invalid(`a value nests at most ${MAX_NESTING} levels, and must not contain itself`);
  }
  if (Array.isArray(value)) return copyArray(value, depth + 1);
  if (isPlain(value)) return copyFields(value, depth + 1);
  const builtIn = copyBuiltIn(value, depth + 1);
  if (builtIn) refuseField(value, Object.keys(value)[0]);
  else if (hasHiddenState(value)) throw unstorable(value);
  else warnOfPrivateState(value);
  return builtIn ?? copyFields(value, depth + 1);
}

function copy(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return checkText(value);
  if (typeof value === 'function' || typeof value === 'symbol') throw invalid(`${show(value)} cannot be stored`);
  spend(1);
  return typeof value === 'object' && value !== null ? copyObject(value, depth) : value;
}

/**
 * Returns a copy of a value that has only plain objects and this realm's built-in classes. Typed arrays share their
 * memory with the originals. Throws EINVAL if the value cannot be stored.
 */
export function asPlainData(value: unknown): unknown {
  budget = MAX_VALUE_BYTES;
  return copy(value, 0);
}

/** A replacer for `JSON.stringify` that throws on objects, such as a non-empty Map, that would silently become `{}`. */
export function refuseLossyJson(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || Object.keys(value).length > 0)
    return value;
  const isEmpty = types.isMap(value) || types.isSet(value) ? value.size === 0 : isPlain(value);
  if (isEmpty || types.isBoxedPrimitive(value) || !(types.isRegExp(value) || hasHiddenState(value))) return value;
  throw invalid(`${show(value)} would be {} in JSON; turn it into plain data, or use the 'msgpack' binding`);
}
