import type { Database, DatabaseInfo, Environment, IndexInfo } from '@slicedb/core';
import { quoted, suggestion } from '@slicedb/formats';
import { Failure } from '../failures.ts';

export const noSuchDatabase = (name: string, names: string[]): Failure =>
  new Failure(`There is no database ${quoted(name)}. ${suggestion(name, names)}`);

/** Opens a database without creating it. */
export async function existingDatabase(env: Environment, name: string): Promise<Database<unknown>> {
  const names = await env.databaseNames();
  if (!names.includes(name)) throw noSuchDatabase(name, names);
  return env.database<unknown, unknown>(name);
}

export function existingIndex(info: DatabaseInfo, name: string): IndexInfo {
  const index = info.indexes.find((known) => known.name === name);
  if (index) return index;
  const isColumn = info.schema?.columns.some((column) => column.name === name);
  const names = info.indexes.map((known) => known.name);
  const advice = isColumn ? `A load with --index ${name} builds one.` : suggestion(name, names);
  throw new Failure(`The database ${quoted(info.name)} has no index ${quoted(name)}. ${advice}`);
}
