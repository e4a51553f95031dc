// Creates the empty databases and indexes of an import, with the same validation that a program's calls get.
import { invalid, show } from '@slicedb/encoding';
import type { Binding } from '../api/options.ts';
import type { Table } from '../catalog/table.ts';
import { newTree } from '../catalog/trees.ts';
import type { DatabaseRecord, IndexRecord, StoredBinding } from '../format/catalog-records.ts';
import { checkName, KEY_BINDINGS, oneOf } from '../options/arguments.ts';
import { openDatabase } from '../schema/databases.ts';
import { defineIndex, newIndexRecord } from '../schema/index-definition.ts';
import { run } from '../task.ts';
import { TableLocator } from '../transaction/locator.ts';
import type { Store } from '../transaction/store.ts';
import { isCustom, type PortableDatabase, type PortableIndex } from './portable.ts';

const VALUE_BINDINGS = ['msgpack', 'tuple', 'bytes', 'utf8', 'json'] as const;

/** A placeholder for the user's function, so that the catalog records that one is needed. It is never called. */
function absentCode(): never {
  throw invalid("An import has none of the user's code.");
}

function bindingOption<const Name extends string>(
  label: string,
  binding: StoredBinding<string>,
  builtIn: readonly Name[],
): Name | Binding<unknown> {
  if (isCustom(binding)) return { name: binding.custom, encode: absentCode, decode: absentCode };
  return oneOf(label, 'a binding', binding, builtIn);
}

export async function createDatabase(store: Store, database: PortableDatabase, name: string): Promise<TableLocator> {
  checkName('a database', database.name);
  const { type, duplicates, recordLength, pad, sliceBy } = database;
  const label = `database ${show(database.name)}`;
  const table = await openDatabase(store, name, {
    type,
    duplicates,
    recordLength,
    pad,
    key: bindingOption(label, database.key, KEY_BINDINGS),
    value: bindingOption(label, database.value, VALUE_BINDINGS),
    sliceBy: sliceBy === 'function' ? absentCode : sliceBy,
  });
  Object.assign(table.code, { key: undefined, value: undefined, callback: undefined });
  return new TableLocator(store, table);
}

async function indexRecord(store: Store, table: Table, index: PortableIndex): Promise<IndexRecord> {
  const { name, field, unique, multiple, immutable, local, version, foreign } = index;
  const label = `the index ${show(name)} of ${table.label}`;
  if (foreign?.nullifier && foreign.onDelete !== 'nullify')
    throw invalid(`For ${label}, a nullifier goes only with the rule 'nullify'.`);
  if (foreign?.onDelete === 'nullify' && !foreign.nullifier && field === undefined)
    throw invalid(`For ${label}, which has no field, the rule 'nullify' needs a nullifier.`);
  const options = { key: bindingOption(label, index.key, KEY_BINDINGS), unique, multiple, immutable, local, version };
  const keyOf = field === undefined ? absentCode : { field };
  const definition = await defineIndex(table, name, keyOf, options, store.catalog.code);
  const record = newIndexRecord(definition, await run(newTree(store.backend, true)), undefined);
  return index.literal ? { ...record, followsDots: undefined } : record;
}

/** Adds the column types and the indexes. Foreign keys are added later, when the import is published. */
export async function completeDatabase(locator: TableLocator, database: PortableDatabase): Promise<void> {
  const { store, known } = locator;
  if (database.indexes.length === 0 && !database.schema) return;
  const table = store.catalog.table({ ...known.record, name: database.name });
  const indexes: IndexRecord[] = [];
  for (const index of database.indexes) {
    if (indexes.some(({ name }) => name === index.name))
      throw invalid(`The ${table.label} has two indexes named ${show(index.name)}.`);
    indexes.push(await indexRecord(store, table, index));
  }
  const added: Partial<DatabaseRecord> = { schema: database.schema, indexes };
  await store.write(undefined, { database: known.record.name }, function* (txnBuffer) {
    txnBuffer.saveRecord({ ...(yield* locator.in(txnBuffer)).record, ...added });
  });
}
