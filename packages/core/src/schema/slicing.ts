import { DbError, invalid, leadingTuple, show, showKey } from '@slicedb/encoding';
import { type Callback, type CodeRegistry, isFunction, isModuleRef } from '../catalog/code.ts';
import { Table } from '../catalog/table.ts';
import type { DatabaseRecord } from '../format/catalog-records.ts';
import { sameJson, wholeNumber } from '../options/arguments.ts';
import type { Access } from '../read/access.ts';
import type { Task } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { sample } from './sample.ts';

export interface Slicing {
  stored: DatabaseRecord['sliceBy'];
  callback?: Callback;
}

export async function parseSlicing(label: string, given: unknown, registry: CodeRegistry): Promise<Slicing> {
  if (isFunction(given) || isModuleRef(given)) return { stored: 'function', callback: await registry.callback(given) };
  if (typeof given === 'object' && given !== null) {
    if ('parts' in given) return { stored: { parts: wholeNumber(label, 'parts', given.parts, 1, 1000) } };
    if ('before' in given && typeof given.before === 'string' && given.before !== '' && given.before.isWellFormed()) {
      return { stored: { before: given.before } };
    }
  }
  throw invalid(
    `For ${label}, a slice callback is a function, { parts }, { before } or { module }, not ${show(given)}.`,
  );
}

/** Throws if the callback would misplace a sampled record. Returns false if there were no records to test it on. */
function* tryOnSample(access: Access, table: Table, { stored, callback }: Slicing): Task<boolean> {
  const { code, shapes } = access.catalog;
  const candidate = new Table({ ...table.record, sliceBy: stored }, code, shapes, { ...table.code, callback });
  const entries = yield* sample(access, table.tree);
  const misplaced = entries.find((entry) => candidate.bucketOf(leadingTuple(entry.key)) !== entry.bucket);
  if (!misplaced) return entries.length > 0;
  throw new DbError(
    'DB_SLICE_CORRUPT',
    `This slice callback would misplace ${showKey(misplaced.key)} of ${table.label}. Give the one that the records ` +
      'were stored with, or load them into a new database.',
    table.keys.subjectOf(misplaced.key),
  );
}

/** Attaches the user's code to the stored slice callback. Returns false if the stored one has to be changed instead. */
function* reopen(access: Access, table: Table, slicing: Slicing, readOnly: boolean): Task<boolean> {
  if (!slicing.callback && sameJson(table.record.sliceBy, slicing.stored)) return true;
  const tried = yield* tryOnSample(access, table, slicing);
  if (table.record.sliceBy !== slicing.stored) return false;
  // If this instance already has another function and there are no records to test the new one on, the two may
  // disagree. So the new one is treated as a change.
  const known = table.code.callback;
  if (known && known.given !== slicing.callback?.given && !tried && !readOnly) return false;
  table.code.callback = slicing.callback;
  return true;
}

async function tryToReopen(locator: TableLocator, slicing: Slicing): Promise<boolean> {
  const { store } = locator;
  return store.read(undefined, function* (access) {
    return yield* reopen(access, yield* locator.in(access), slicing, store.backend.readOnly);
  });
}

async function reopenOrChange(locator: TableLocator, slicing: Slicing): Promise<void> {
  if (await tryToReopen(locator, slicing)) return;
  const { store } = locator;
  store.checkWritable(locator.known.label);
  await store.write(undefined, { database: locator.known.record.name }, function* (txnBuffer) {
    const table = yield* locator.in(txnBuffer);
    // Another process may have made the same change since the read above.
    if (!slicing.callback && sameJson(table.record.sliceBy, slicing.stored)) return;
    yield* tryOnSample(txnBuffer, table, slicing);
    txnBuffer.saveRecord({ ...table.record, sliceBy: slicing.stored, placement: table.record.placement + 1 });
    if (slicing.callback) table.code.callback = slicing.callback;
  });
  await locator.latest();
}

/** Sets a slice callback after the database's earlier loads and schema changes. */
export async function setSliceCallback(locator: TableLocator, given: unknown): Promise<void> {
  const { store, known } = locator;
  const parse = (): Promise<Slicing> => parseSlicing(known.label, given, store.catalog.code);
  await store.alone<unknown>(
    known.record.name,
    async () => reopenOrChange(locator, await parse()),
    async () => (await tryToReopen(locator, await parse())) || undefined,
  );
}

/** Applies the option `sliceBy` to an existing database. Only a change waits for the database's loads. */
export async function declareSliceCallback(locator: TableLocator, given: unknown): Promise<void> {
  const { store, known } = locator;
  const slicing = await parseSlicing(known.label, given, store.catalog.code);
  if (await tryToReopen(locator, slicing)) return;
  await store.alone(known.record.name, () => reopenOrChange(locator, slicing));
}
