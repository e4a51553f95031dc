import { DbError, encodeTuple, invalid, MAX_VALUE_BYTES, show } from '@slicedb/encoding';
import type { DatabaseOptions } from '../api/options.ts';
import { SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { newTree } from '../catalog/trees.ts';
import { type DatabaseRecord, treesOf } from '../format/catalog-records.ts';
import { CATALOG_TREE } from '../format/trees.ts';
import {
  checkAgreement,
  checkName,
  isBinding,
  KEY_BINDINGS,
  oneOf,
  storedBinding,
  wholeNumber,
} from '../options/arguments.ts';
import { checkOptions } from '../options/check.ts';
import { type Task, wait } from '../task.ts';
import { TableLocator } from '../transaction/locator.ts';
import { clearCounter, retireId } from '../transaction/record-numbers.ts';
import type { Store } from '../transaction/store.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { dropForeign } from './foreign.ts';
import { declareSliceCallback, parseSlicing } from './slicing.ts';

type Options = DatabaseOptions<unknown, unknown>;
type Definition = Pick<DatabaseRecord, 'type' | 'duplicates' | 'key' | 'value' | 'recordLength' | 'pad'>;

const SPACE = 0x20;

function givenDefinition(label: string, options: Options): Partial<Definition> {
  const { type, duplicates, recordLength, pad } = options;
  return {
    type: type === undefined ? type : oneOf(label, 'type', type, ['btree', 'hash', 'recno', 'queue']),
    duplicates: duplicates === undefined ? duplicates : oneOf(label, 'duplicates', duplicates, ['unsorted', 'sorted']),
    key: storedBinding(label, 'key', options.key, KEY_BINDINGS),
    value: storedBinding(label, 'value', options.value, ['msgpack', 'tuple', 'bytes', 'utf8', 'json']),
    recordLength:
      recordLength === undefined ? recordLength : wholeNumber(label, 'recordLength', recordLength, 1, MAX_VALUE_BYTES),
    pad: pad === undefined ? pad : wholeNumber(label, 'pad', pad, 0, 255),
  };
}

function withDefaults(label: string, given: Partial<Definition>): Definition {
  const { type = 'btree', duplicates, key = 'tuple', recordLength } = given;
  const { value = duplicates === 'sorted' ? 'tuple' : 'msgpack', pad = recordLength && SPACE } = given;
  const numbered = type === 'recno' || type === 'queue';
  const refuse = (reason: string): Error => invalid(`Cannot create ${label}: ${reason}.`);
  if (numbered && duplicates) throw refuse(`a ${type} database has no duplicates`);
  if (numbered && key !== 'tuple') throw refuse(`the keys of a ${type} database are record numbers, with no binding`);
  if (type === 'queue' && !recordLength) throw refuse('a queue needs a recordLength');
  if (!numbered && recordLength) throw refuse('only recno and queue databases have a recordLength');
  if (pad !== undefined && !recordLength) throw refuse('pad needs a recordLength');
  if (pad !== undefined && value === 'json' && pad !== SPACE && pad !== 0)
    throw refuse('JSON is padded with 0x20 or 0');
  if (pad !== undefined && value === 'utf8' && pad > 0x7f) throw refuse('UTF-8 is padded with an ASCII character');
  return { type, duplicates, key, value, recordLength, pad };
}

export async function openDatabase(store: Store, name: string, options: Options): Promise<Table> {
  checkName('a database', name);
  const label = `database ${show(name)}`;
  if (typeof options !== 'object' || options === null) throw invalid(`The options of ${label} are not an object.`);
  checkOptions('database', options);
  const given = givenDefinition(label, options);
  const { code } = store.catalog;

  let table = await store.read(undefined, (access) => wait(access.findTable(name)));
  let created = false;
  if (!table) {
    if (store.backend.readOnly)
      throw new DbError('ENOENT', `There is no ${label}, and the store is open read-only.`, { database: name });
    const definition = withDefaults(label, given);
    const slicing = options.sliceBy === undefined ? undefined : await parseSlicing(label, options.sliceBy, code);
    table = await store.write(undefined, { database: name }, function* (txnBuffer) {
      const existing = yield* wait(txnBuffer.findTable(name));
      created = !existing;
      if (existing) return existing;
      const tree = yield* newTree(store.backend, definition.duplicates !== undefined);
      const sliceBy = slicing?.stored;
      txnBuffer.saveRecord({
        name,
        id: tree,
        tree,
        ...definition,
        sliceBy,
        placement: 0,
        era: 0,
        indexes: [],
        children: [],
      });
      clearCounter(txnBuffer, tree);
      code.of(tree).callback = slicing?.callback;
      return yield* txnBuffer.table(name);
    });
  }

  checkAgreement(label, table.record, given, 'Leave the option out, or give the same.');
  for (const side of ['key', 'value'] as const) {
    const binding = options[side];
    if (isBinding(binding)) table.code[side] = code.guardBinding(binding);
    else if (typeof table.record[side] !== 'string') table.binding(side);
  }
  if (created || options.sliceBy === undefined) return table;
  const locator = new TableLocator(store, table);
  await declareSliceCallback(locator, options.sliceBy);
  return locator.known;
}

export function* removeDatabase(txnBuffer: TransactionBuffer, name: string): Task<void> {
  checkName('a database', name);
  const table = yield* wait(txnBuffer.findTable(name));
  if (!table) throw new DbError('ENOENT', `There is no database ${show(name)} to remove.`, { database: name });
  const child = table.record.children.find(({ database }) => database !== name);
  if (child) {
    throw new DbError(
      'DB_FOREIGN_CONFLICT',
      `Cannot remove ${table.label}: the index ${show(child.index)} of database ${show(child.database)} has a foreign ` +
        'key to it. Call dropForeign() first.',
      child,
    );
  }
  for (const index of table.indexes) {
    const { foreign } = index.record;
    if (foreign) yield* dropForeign(txnBuffer, yield* txnBuffer.table(foreign.parent), index);
  }
  txnBuffer.set(CATALOG_TREE, encodeTuple(name), SYSTEM_BUCKET, undefined);
  clearCounter(txnBuffer, table.record.id);
  for (const { record } of [table, ...table.indexes]) retireId(txnBuffer, record.id);
  txnBuffer.dropTrees(treesOf(table.record));
}
