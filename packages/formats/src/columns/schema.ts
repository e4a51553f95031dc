import type { ColumnSchema, ColumnType } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { listed, quoted, suggestion, typesFlag } from '../wording.ts';
import type { Column } from './cells.ts';
import { type Expectations, fixType } from './expectations.ts';

/** The file's columns with the types that are not theirs to choose. `keyType` chooses for a key column without one. */
export function fixedColumns(
  names: readonly string[],
  expectations: Expectations,
  keyType: (name: string) => ColumnType | undefined,
): Column[] {
  const expected = { ...expectations, types: new Map(expectations.types) };
  for (const name of expected.key) if (!expected.types.has(name)) fixType(expected, name, keyType(name), 'inferred');
  for (const [name, key] of expected.selfReferences) fixType(expected, name, expected.types.get(key)?.type, 'parent');
  return names.map((name) => ({ name, origin: 'inferred', ...expected.types.get(name) }));
}

export function requireColumns(file: string, names: readonly string[], expected: Expectations, advice = ''): void {
  const missing = expected.required.find((name) => !names.includes(name));
  if (missing === undefined) return;
  throw invalid(`${file} has no column ${quoted(missing)}. ${suggestion(missing, names)}${advice}`);
}

/** For a dotted name that is missing from a table, whose cells are text unless they are said to hold JSON. */
export function jsonAdvice(names: readonly string[], { required }: Expectations): string {
  const missing = required.find((name) => !names.includes(name));
  const outer = names.find((name) => missing?.startsWith(`${name}.`));
  return outer === undefined ? '' : ` If ${quoted(outer)} holds JSON, give ${typesFlag(outer, 'json')}.`;
}

/** The stored columns, with what this file adds. */
export function mergeSchema(columns: readonly Column[], { key, stored }: Expectations): ColumnSchema {
  const types = new Map(stored.map(({ name, type }) => [name, type]));
  for (const { name, type } of columns) types.set(name, type ?? types.get(name));
  return { key, columns: [...types].map(([name, type]) => (type ? { name, type } : { name })) };
}

/** Tells the types of new columns, and how the file's columns differ from those of earlier loads. */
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
