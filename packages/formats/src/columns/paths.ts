// Handles keys and indexes with dotted paths, such as "address.city", that point into the objects of a JSON column.

import { fieldAt, stepsOf } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { emptyKey } from '../problems.ts';
import { quoted } from '../wording.ts';
import { type Column, wrongTypeMessage } from './cells.ts';
import { asText, converted } from './conversion.ts';
import type { Expectations } from './expectations.ts';

/**
 * Of the field names that the options, the stored schema or an index uses (`known`), returns those that are dotted
 * paths into a JSON column and not columns themselves.
 */
export const pathsInto = (columns: readonly Column[], { known }: Expectations): string[] =>
  known.filter(
    (path) =>
      !columns.some(({ name }) => name === path) &&
      columns.some(({ name, type }) => type === 'json' && path.startsWith(`${name}.`)),
  );

/**
 * Returns the nested object that holds a path's last field, and that field's name. Returns undefined if the path is
 * missing or is a top-level field.
 */
export function placeOf(record: object, path: string): { holder: object; field: string } | undefined {
  const [field, ...outer] = stepsOf(record, path)?.reverse() ?? [];
  const holder = outer.reduceRight<unknown>(fieldAt, record);
  return outer.length === 0 || typeof holder !== 'object' || holder === null ? undefined : { holder, field };
}

/** Converts nested fields, in place, to the types set for their paths. Throws a DbError if a value does not fit. */
export function typePaths(record: object, paths: readonly Column[]): void {
  for (const column of paths) {
    const place = placeOf(record, column.name);
    if (!place) continue;
    const found: unknown = Reflect.get(place.holder, place.field);
    const value = converted(found, column);
    if (value === undefined) throw invalid(wrongTypeMessage(asText(found), column));
    Reflect.set(place.holder, place.field, value);
  }
}

/**
 * Returns a record's key from the named fields, or undefined if `names` is empty. Throws a DbError if a field is
 * missing or null.
 */
export function keyOf(record: object, names: readonly string[]): unknown {
  const key = names.map((name) => fieldAt(record, name) ?? null);
  if (!key.includes(null)) return key.length > 1 ? key : key[0];
  const name = names[key.indexOf(null)];
  throw invalid(
    stepsOf(record, name) ? emptyKey(name) : `the record has no field ${quoted(name)}. Every record needs a key.`,
  );
}
