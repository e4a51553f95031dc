// Reconciles a file's columns with the options and with the schema that earlier loads stored.

import type { ColumnSchema, ColumnType } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { listed, quoted, suggestion, typesFlag } from '../wording.ts';
import type { Column } from './cells.ts';
import { type Expectations, pinType } from './expectations.ts';

/**
 * Returns all the file's columns, with the types that the options, the stored schema or foreign keys pin. `keyType`
 * supplies the type of a key column that is not pinned. The other columns have no type yet.
 */
export function pinnedColumns(
  names: readonly string[],
  expectations: Expectations,
  keyType: (name: string) => ColumnType | undefined,
): Column[] {
  const expected = { ...expectations, types: new Map(expectations.types) };
  for (const name of expected.key) if (!expected.types.has(name)) pinType(expected, name, keyType(name), 'inferred');
  for (const [name, key] of expected.selfReferences) pinType(expected, name, expected.types.get(key)?.type, 'parent');
  return names.map((name) => ({ name, origin: 'inferred', ...expected.types.get(name) }));
}

export function requireColumns(file: string, names: readonly string[], expected: Expectations, advice = ''): void {
  const missing = expected.required.find((name) => !names.includes(name));
  if (missing === undefined) return;
  throw invalid(`${file} has no column ${quoted(missing)}. ${suggestion(missing, names)}${advice}`);
}

/**
 * Returns advice to declare a column as JSON, if a missing required name is a dotted path into that column. A table's
 * cells are not parsed as JSON unless `--types` says so.
 */
export function jsonAdvice(names: readonly string[], { required }: Expectations): string {
  const missing = required.find((name) => !names.includes(name));
  const outer = names.find((name) => missing?.startsWith(`${name}.`));
  return outer === undefined ? '' : ` If ${quoted(outer)} holds JSON, give ${typesFlag(outer, 'json')}.`;
}

/** Returns the schema to store: the stored columns plus the columns and types that this load adds. */
export function mergeSchema(columns: readonly Column[], { key, stored }: Expectations): ColumnSchema {
  const types = new Map(stored.map(({ name, type }) => [name, type]));
  for (const { name, type } of columns) types.set(name, type ?? types.get(name));
  return { key, columns: [...types].map(([name, type]) => (type ? { name, type } : { name })) };
}

/**
 * Returns notices about the columns that are renamed, new or missing. `written` has the names as the file spells them.
 */
export function describeColumns(
  written: readonly string[],
  columns: readonly Column[],
  expected: Expectations,
): string[] {
  const typed = new Set(expected.stored.filter(({ type }) => type).map(({ name }) => name));
  const present = new Set(columns.map(({ name }) => name));
  const renamed = columns.flatMap(({ name }, index) =>
    name === written[index]
      ? []
      : `${written[index] === '' ? `column ${index + 1}` : quoted(written[index])} as ${quoted(name)}`,
  );
  const added = columns.filter(({ name }) => !typed.has(name)).map(({ name, type }) => `${name} (${type ?? 'empty'})`);
  const absent = expected.known.filter((name) => present.size > 0 && !present.has(name)).map(quoted);
  return [
    renamed.length > 0 && `Storing ${listed(renamed)}.`,
    added.length > 0 && `${expected.stored.length > 0 ? 'New columns' : 'Columns'}: ${listed(added)}.`,
    absent.length > 0 && `This file lacks ${listed(absent)}, and so will its records.`,
  ].filter((notice) => notice !== false);
}
