import { ALL_KEYS, DbError, invalid, leadingTuple, show, showKey } from '@slicedb/encoding';
import type { AssociateOptions } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { Pages } from '../backend/pages.ts';
import { Index, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { newTree } from '../catalog/trees.ts';
import { isLiteral, withIndex } from '../format/catalog-records.ts';
import { buildIndex, SMALL_BUILD } from '../load/build.ts';
import { checkAgreement, sameJson } from '../options/arguments.ts';
import type { Access } from '../read/access.ts';
import { entryAt } from '../read/lookup.ts';
import { all, run, type Task, wait } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { retireId } from '../transaction/record-numbers.ts';
import type { Store } from '../transaction/store.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { warnOnce } from '../warning.ts';
import { addEntry } from '../write/indexing.ts';
import { defineIndex, type IndexDefinition, newIndexRecord } from './index-definition.ts';
import { sample } from './sample.ts';

function* tryOnSample(access: Access, index: Index): Task<void> {
  function* entryIsDerived(entry: StoredEntry): Task<void> {
    const primaryKey = primaryKeyOf(entry);
    const keys = index.keysOf(index.table.stored(yield* wait(index.valueOf(entry, access))), primaryKey);
    if (keys.includes(leadingTuple(entry.key))) return;
    throw index.outOfStep(
      `has ${showKey(primaryKey)} under ${showKey(entry.key)}, which this key creator does not give`,
    );
  }
  function* recordIsIndexed(record: StoredEntry): Task<void> {
    for (const key of index.keysOf(index.table.stored(record.value), record.key)) {
      if (yield* entryAt(access, index, key, key + record.key)) continue;
      throw index.outOfStep(`lacks ${showKey(key)}, which this key creator gives for ${showKey(record.key)}`);
    }
  }
  yield* wait(all((yield* sample(access, index.tree)).map((entry) => run(entryIsDerived(entry)))));
  yield* wait(all((yield* sample(access, index.table.tree)).map((record) => run(recordIsIndexed(record)))));
}

/**
 * Warns if an index reads `'a.b'` as one top-level field name, but the records hold `{ a: { b } }`. The warning is a
 * side effect of `keysOf`, so this calls it on a sample of the records.
 */
function* warnIfNested(access: Access, index: Index): Task<void> {
  if (!index.derivable) return;
  for (const { key, value } of yield* sample(access, index.table.tree)) index.keysOf(index.table.stored(value), key);
}

/** Attaches the user's code to a stored index. Returns undefined if the index has to be built or rebuilt. */
function* reopen(
  access: Access,
  table: Table,
  definition: IndexDefinition,
  readOnly: boolean,
): Task<Index | undefined> {
  const { name, label, field, code, version } = definition;
  const index = table.index(name);
  const defines = field !== undefined || code.callback !== undefined;
  if (!index && !defines)
    throw new DbError('ENOENT', `There is no ${label}. Give associate() a key creator to make it.`, {
      ...table.subject,
      index: name,
    });
  if (!index || (defines && version !== undefined && version !== index.record.version)) return undefined;

  checkAgreement(
    label,
    index.record,
    { ...definition.options, version },
    'A key creator with a new version rebuilds it.',
  );
  if (defines && !sameJson(field, index.record.field)) {
    throw index.outOfStep(
      `was made with ${index.record.field ? `the field ${show(index.record.field)}` : 'a function'}`,
    );
  }
  const given = { key: code.key ?? index.code.key, callback: code.callback ?? index.code.callback };
  const candidate = new Index(index.record, table, given);
  if (!readOnly) candidate.checkDerivable();
  if (code.callback) {
    // Giving the same function again is allowed, because this runs again if the enclosing write has a conflict.
    if (index.code.callback && index.code.callback !== code.callback && !index.code.givenIn?.wasAborted)
      throw invalid(
        `The ${label} has been given its key creator already. Call associate() once, or without a key creator to get ` +
          'another handle. Across hot reloads, keep the handles on globalThis, as docs/recipes.md shows.',
      );
    yield* tryOnSample(access, candidate);
  }
  Object.assign(index.code, given);
  if (isLiteral(index.record) && table.decodable) yield* warnIfNested(access, index);
  return index;
}

/** Returns the new index with its callbacks, as part of a table definition that is not stored yet. */
function* planIndex(store: Store, table: Table, definition: IndexDefinition): Task<Index> {
  const old = table.index(definition.name);
  const record = newIndexRecord(definition, yield* newTree(store.backend, true), old?.record);
  const code = store.catalog.code.of(record.id);
  const { callback, key = old?.code.key } = definition.code;
  Object.assign(code, { callback, key, nullify: old?.code.nullify });
  const index = new Index(record, store.catalog.table(withIndex(table.record, record)), code);
  index.checkDerivable();
  if (old && record.version < old.record.version) {
    warnOnce(
      `The ${index.label} is being rebuilt from version ${old.record.version} back to ${record.version}. If two ` +
        "releases of your program run at once, each undoes the other's rebuild. Give the changed index a new name.",
    );
  }
  return index;
}

function* buildInTransaction(txnBuffer: TransactionBuffer, table: Table, index: Index): Task<void> {
  const old = table.index(index.record.name);
  txnBuffer.saveRecord(index.table.record);
  if (old) txnBuffer.dropTrees([old.tree]);
  for (const pages = new Pages(txnBuffer, table.tree, ALL_KEYS); pages.more; ) {
    for (const record of yield* pages.next()) {
      const keys = index.keysOf(table.stored(record.value), record.key);
      for (const key of keys) yield* addEntry(txnBuffer, index, key, record);
    }
  }
}

export function associate(
  locator: TableLocator,
  name: string,
  keyOf: unknown,
  options: AssociateOptions,
): Promise<Index> {
  const { store } = locator;
  const txn = store.transactionOf(options);
  const { readOnly, smallBuild = SMALL_BUILD } = store.backend;

  const define = (): Promise<IndexDefinition> => defineIndex(locator.known, name, keyOf, options, store.catalog.code);

  async function tryToReopen(definition: IndexDefinition): Promise<Index | undefined> {
    const reopened = await store.read({ txn }, function* (access) {
      return yield* reopen(access, yield* locator.in(access), definition, readOnly);
    });
    if (reopened && definition.code.callback) reopened.code.givenIn = txn;
    return reopened;
  }

  async function reopenOrBuild(): Promise<Index> {
    const definition = await define();
    const reopened = await tryToReopen(definition);
    if (reopened) return reopened;
    if (readOnly) store.checkWritable(locator.known.label);

    const target = { database: locator.known.record.name, isPassive: true };
    const { index, built, replaced } = await store.write({ txn }, target, function* (txnBuffer) {
      const table = yield* locator.in(txnBuffer);
      // Another process may have created the index since the read above.
      const existing = yield* reopen(txnBuffer, table, definition, readOnly);
      if (existing) return { index: existing, built: true };
      const records = yield* new Pages(txnBuffer, table.tree, ALL_KEYS, { limit: smallBuild + 1 }).count();
      if (records > 0 && !definition.create) {
        throw invalid(`The ${definition.label} would have to be built over existing records, and create is false.`);
      }
      const planned = yield* planIndex(store, table, definition);
      if (!txn && records > smallBuild) return { index: planned, built: false, replaced: table.index(name)?.record.id };
      yield* buildInTransaction(txnBuffer, table, planned);
      return { index: planned, built: true };
    });
    return built || (await buildIndex(locator, index.record, replaced)) ? index : reopenOrBuild();
  }

  // Opening a stored index by name changes nothing, so it need not wait for a running load. A build inside a
  // transaction does not wait either, because it is validated when the transaction commits.
  if (txn || keyOf === undefined) return reopenOrBuild();
  return store.alone(locator.known.record.name, reopenOrBuild, () => define().then(tryToReopen));
}

export function dropIndex(txnBuffer: TransactionBuffer, table: Table, name: string): void {
  const index = table.index(name);
  if (!index)
    throw new DbError('ENOENT', `The ${table.label} has no index ${show(name)} to drop.`, {
      ...table.subject,
      index: name,
    });
  if (index.record.foreign) {
    throw new DbError(
      'DB_FOREIGN_CONFLICT',
      `Cannot drop the ${index.label}: it has a foreign key. Call dropForeign() first.`,
      index.subject,
    );
  }
  txnBuffer.saveRecord({ ...table.record, indexes: table.record.indexes.filter((other) => other.name !== name) });
  retireId(txnBuffer, index.record.id);
  txnBuffer.dropTrees([index.tree]);
}
