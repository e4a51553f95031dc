// Keys and indexes whose dotted names lead into a column's objects.

import { fieldAt, stepsOf } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { emptyKey } from '../problems.ts';
import { quoted } from '../wording.ts';
import { type Column, misfit } from './cells.ts';
import { asText, converted } from './conversion.ts';
import type { Expectations } from './expectations.ts';

/** The names in use that are no column, but may lead into one. */
export const pathsInto = (columns: readonly Column[], { known }: Expectations): string[] =>
  known.filter(
    (path) =>
      !columns.some(({ name }) => name === path) &&
      columns.some(({ name, type }) => type === 'json' && path.startsWith(`${name}.`)),
  );

/** The nested object that has the field at the end of a path. */
export function placeOf(record: object, path: string): { holder: object; field: string } | undefined {
  const [field, ...outer] = stepsOf(record, path)?.reverse() ?? [];
  const holder = outer.reduceRight<unknown>(fieldAt, record);
  return outer.length === 0 || typeof holder !== 'object' || holder === null ? undefined : { holder, field };
}

/** Gives nested fields the types that are settled for them, in place. Throws a DbError if one does not fit. */
export function typePaths(record: object, paths: readonly Column[]): void {
  for (const column of paths) {
    const place = placeOf(record, column.name);
    if (!place) continue;
    const found: unknown = Reflect.get(place.holder, place.field);
    const value = converted(found, column);
    if (value === undefined) throw invalid(misfit(asText(found), column));
    Reflect.set(place.holder, place.field, value);
  }
}

/** Undefined if there are no names. Throws a DbError if a part is missing. */
export function keyOf(record: object, names: readonly string[]): unknown {
  const key = names.map((name) => fieldAt(record, name) ?? null);
  if (!key.includes(null)) return key.length > 1 ? key : key[0];
  const name = names[key.indexOf(null)];
  throw invalid(
    stepsOf(record, name) ? emptyKey(name) : `the record has no field ${quoted(name)}. Every record needs a key.`,
  );
}
