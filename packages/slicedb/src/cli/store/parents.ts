import type { Database, DatabaseInfo, Environment, IndexInfo, ReadOptions } from '@slicedb/core';
import type { Found } from '../output/columns.ts';
import { isPlainObject, jsonText } from '../output/values.ts';

type References = (found: Found) => unknown[];

/** Returns a function that adds to a record the values of the parent records that its foreign keys refer to. */
export async function parentFinder(env: Environment, db: Database<unknown>, info: DatabaseInfo, read: ReadOptions) {
  const rules: { index: IndexInfo; parent: Database<unknown>; references: References }[] = [];
  for (const index of info.indexes) {
    if (!index.foreign) continue;
    const parent = await env.database<unknown, unknown>(index.foreign.parent);
    rules.push({ index, parent, references: index.field ? fromFields(index) : await fromIndex(db, index, read) });
  }
  return async (found: Found): Promise<Found> => {
    const parents: [string, unknown][] = [];
    for (const { index, parent, references } of rules) {
      const values = await parent.getMany(references(found), read);
      parents.push([index.name, index.multiple ? values : (values[0] ?? null)]);
    }
    return { ...found, parents: Object.fromEntries(parents) };
  };
}

function fromFields({ field = [], multiple }: IndexInfo): References {
  return ({ value }) => {
    const parts = [field]
      .flat()
      .map((name) => (isPlainObject(value) && Object.hasOwn(value, name) ? value[name] : null));
    if (parts.some((part) => part == null)) return [];
    if (typeof field !== 'string') return [parts];
    return multiple ? parts.flat().filter((key) => key != null) : parts;
  };
}

/**
 * Reads the whole index to learn what each record refers to. The index's keys come from a function in the application,
 * which the command line cannot call.
 */
async function fromIndex(db: Database<unknown>, { name }: IndexInfo, read: ReadOptions): Promise<References> {
  const references = new Map<string, unknown[]>();
  const identity = (key: unknown) => `${typeof key} ${jsonText(key)}`;
  for await (const { key, primaryKey } of (await db.associate<unknown>(name)).entries(read)) {
    const id = identity(primaryKey);
    references.set(id, [...(references.get(id) ?? []), key]);
  }
  return ({ key }) => references.get(identity(key)) ?? [];
}
