import type { ColumnSchema, ColumnType, DatabaseInfo, FileTarget } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import type { Settings } from '../settings.ts';
import { quoted } from '../wording.ts';
import type { Origin } from './cells.ts';
import { typeOfKey } from './conversion.ts';
import { matchName } from './names.ts';

/** What is known about a file's columns before it is read, from the options, the database and its parents. */
export interface Expectations {
  /** The key's columns. Empty if each row gets the next record number. */
  key: string[];
  /** The columns that the file must have. */
  required: string[];
  /** Every column name that the options, the stored schema or an index uses, in the spelling to store. */
  known: string[];
  /** The pinned column types, which inference may not change. See `pinType`. */
  types: Map<string, { type: ColumnType; origin: Origin }>;
  /** Maps each foreign key column that refers to this same database to the key column whose type it takes. */
  selfReferences: Map<string, string>;
  stored: ColumnSchema['columns'];
}

const REASONS: Record<Origin, string> = {
  inferred: 'the file has it as',
  declared: '--types asks for',
  stored: 'the database has it as',
  parent: "its parent's key is",
};

/**
 * Returns the type of each part of a database's keys, as far as it is known. The types come from the database's
 * options, or else from `anyKey` (one of its keys), or else from the schema that earlier loads stored.
 */
export function keyTypes(info: DatabaseInfo, anyKey: unknown): (ColumnType | undefined)[] {
  if (info.type === 'recno' || info.type === 'queue') return ['number'];
  if (info.key === 'utf8') return ['text'];
  if (anyKey === undefined) return info.schema?.key.map((name) => columnType(info, name)) ?? [];
  return Array.isArray(anyKey) ? anyKey.map(typeOfKey) : [typeOfKey(anyKey)];
}

export const columnType = (info: DatabaseInfo, name: string): ColumnType | undefined =>
  info.schema?.columns.find((column) => column.name === name)?.type;

export async function expectationsOf(target: FileTarget, settings: Settings): Promise<Expectations> {
  const { info } = target;
  const { firstKey } = await target.parent(info.name);
  // If the database is empty, the column types of earlier loads no longer apply.
  const schema = firstKey === undefined ? undefined : info.schema;
  const stored = schema?.columns ?? [];
  const inUse = [...stored.map(({ name }) => name), ...info.indexes.flatMap(({ field }) => field ?? [])];
  const spell = (name: string) => matchName(name, [...new Set(inUse)]) ?? name;
  const key = chooseKey(info, settings.key?.map(spell), schema);
  const named = [...settings.required, ...settings.types.keys()].map(spell);
  const expected: Expectations = {
    key,
    required: [...key, ...named.filter((name) => !stored.some((column) => column.name === name))],
    known: [...new Set([...inUse, ...key, ...named])],
    types: new Map(),
    selfReferences: new Map(),
    stored,
  };
  for (const { name, type } of stored) pinType(expected, name, type, 'stored');
  const ownTypes = keyTypes({ ...info, schema }, firstKey);
  if (ownTypes.length === key.length) {
    for (const [part, name] of key.entries()) pinType(expected, name, ownTypes[part], 'stored');
  }
  await followParents(expected, target);
  for (const [name, type] of settings.types) pinType(expected, spell(name), type, 'declared');
  return expected;
}

function chooseKey(info: DatabaseInfo, given: string[] | undefined, schema: ColumnSchema | undefined): string[] {
  const key = given ?? info.schema?.key ?? [];
  if (key.length === 0 && info.type !== 'recno' && info.type !== 'queue') {
    throw invalid(`The first load into ${quoted(info.name)} needs --key: the column that tells its rows apart.`);
  }
  if (schema?.key.length && JSON.stringify(schema.key) !== JSON.stringify(key)) {
    const [was, now] = [schema.key, key].map((names) => quoted(names.join(',')));
    throw invalid(`The records of ${quoted(info.name)} have the key ${was}, not ${now}. Leave out --key to use it.`);
  }
  return key;
}

/** Gives each foreign key column the type of its parent's key, or text if that type is unknown. */
async function followParents(expected: Expectations, target: FileTarget): Promise<void> {
  for (const { foreign, field, multiple } of target.info.indexes) {
    if (!foreign || field === undefined || multiple) continue;
    const fields = [field].flat();
    if (foreign.parent === target.info.name && expected.key.length === fields.length) {
      for (const [part, name] of fields.entries()) expected.selfReferences.set(name, expected.key[part]);
      continue;
    }
    const parent = await target.parent(foreign.parent);
    const types = keyTypes(parent.info, parent.firstKey);
    if (types.length > 0 && types.length !== fields.length) continue;
    for (const [part, name] of fields.entries()) pinType(expected, name, types[part] ?? 'text', 'parent');
  }
}

/**
 * Pins a column's type, so that it is not inferred from the file. Does nothing if `type` is undefined. Throws if the
 * column is already pinned to a different type.
 */
export function pinType(expected: Expectations, name: string, type: ColumnType | undefined, origin: Origin): void {
  if (type === undefined) return;
  const pinned = expected.types.get(name);
  if (pinned && pinned.type !== type) {
    const clash = `${REASONS[origin]} ${type}, but ${REASONS[pinned.origin]} ${pinned.type}`;
    throw invalid(`Column ${quoted(name)} can have one type only: ${clash}.`);
  }
  if (pinned?.origin !== 'declared') expected.types.set(name, { type, origin });
}
