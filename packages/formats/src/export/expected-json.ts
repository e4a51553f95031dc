// Validators for parsed JSON. Each returns the value with its static type, or throws an error that names `place`.
import { invalid, isPlain, show } from '@slicedb/encoding';
import { quoted, suggestion } from '../wording.ts';

export type Check<T> = (json: unknown, place: string) => T;

function refuse(json: unknown, place: string, expected: string): never {
  throw invalid(json === undefined ? `${place} is missing` : `${place} is ${expected}, and not ${show(json)}`);
}

export const text: Check<string> = (json, place) => (typeof json === 'string' ? json : refuse(json, place, 'a string'));

export const present: Check<unknown> = (json, place) => (json === undefined ? refuse(json, place, 'any value') : json);

export const wholeUpTo =
  (most: number): Check<number> =>
  (json, place) =>
    typeof json === 'number' && Number.isInteger(json) && json >= 0 && json <= most
      ? json
      : refuse(json, place, `a whole number from 0 to ${most}`);

export const whole = wholeUpTo(Number.MAX_SAFE_INTEGER);

export const oneOf =
  <const T>(...choices: T[]): Check<T> =>
  (json, place) =>
    choices.find((choice) => choice === json) ?? refuse(json, place, choices.map(show).join(' or '));

export const optional =
  <T>(check: Check<T>): Check<T | undefined> =>
  (json, place) =>
    json === undefined ? undefined : check(json, place);

export const listOf =
  <T>(check: Check<T>): Check<T[]> =>
  (json, place) =>
    Array.isArray(json) ? json.map((item, i) => check(item, `${place}[${i}]`)) : refuse(json, place, 'an array');

/** Throws if the object has an unknown field, which would otherwise be dropped silently. */
export function refuseOtherFields(fields: object, known: readonly string[], place: string): void {
  const other = Object.keys(fields).find((name) => !known.includes(name));
  if (other !== undefined) throw invalid(`${place} has no field ${quoted(other)}. ${suggestion(other, known)}`);
}

/** Returns a validator for an object. `build` reads each field by name with a validator; other fields are errors. */
export const objectOf =
  <T extends object>(build: (field: <F>(name: string, check: Check<F>) => F) => T): Check<T> =>
  (json, place) => {
    if (!isPlain(json)) return refuse(json, place, 'an object');
    const built = build((name, check) => check(json[name], `${place}.${name}`));
    refuseOtherFields(json, Object.keys(built), place);
    return built;
  };
