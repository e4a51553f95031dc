import { invalid, show } from '@slicedb/encoding';
import { isFunction } from '../catalog/code.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { ForeignRecord } from '../format/catalog-records.ts';
import { oneOf, sameJson } from '../options/arguments.ts';
import { distinctKeys } from '../read/distinct.ts';
import { all, run, type Task, wait } from '../task.ts';
import type { IndexLocator, TableLocator } from '../transaction/locator.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { hasKey } from '../write/indexing.ts';
import { noParent } from '../write/refusals.ts';

/**
 * Stores or removes a foreign key in the catalog records of the child and the parent. The parent's record is read after
 * the child's is saved, because both may be the same database.
 */
export function* saveRule(
  txnBuffer: TransactionBuffer,
  index: Index,
  parentName: string,
  foreign: ForeignRecord | undefined,
): Task<void> {
  const link = { database: index.table.record.name, index: index.record.name };
  const { record: child } = yield* txnBuffer.table(link.database);
  const indexes = child.indexes.map((other) => (other.name === link.index ? { ...other, foreign } : other));
  txnBuffer.saveRecord({ ...child, indexes });

  const { record: parent } = yield* txnBuffer.table(parentName);
  const others = parent.children.filter((other) => !sameJson(other, link));
  txnBuffer.saveRecord({ ...parent, children: foreign ? [...others, link] : others });
}

function parseRule(parent: Table, index: Index, options: { onDelete?: unknown; nullify?: unknown }): ForeignRecord {
  const label = `the foreign key of the ${index.label}`;
  const onDelete = oneOf(label, 'onDelete', options?.onDelete, ['abort', 'cascade', 'nullify']);
  const { nullify } = options;
  if (parent.repeats) throw invalid(`The ${parent.label} has duplicates, so it cannot be a parent.`);
  if (nullify !== undefined && (onDelete !== 'nullify' || !isFunction(nullify))) {
    throw invalid(`For ${label}, nullify is a function, and goes only with onDelete: 'nullify'.`);
  }
  if (onDelete === 'nullify' && !nullify && index.record.field === undefined) {
    throw invalid(`The ${index.label} is no { field } index, so its foreign key needs a nullify function.`);
  }
  return { parent: parent.record.name, onDelete, nullifier: nullify ? true : undefined };
}

/** Returns true if the index already has this rule, and throws if it has a different one. */
function isDeclared(index: Index, rule: ForeignRecord): boolean {
  const { foreign } = index.record;
  if (!foreign || sameJson(foreign, rule)) return foreign !== undefined;
  const rest = `onDelete: ${show(foreign.onDelete)}${foreign.nullifier ? ' and a nullify function' : ''}`;
  throw invalid(
    `The ${index.label} already refers to database ${show(foreign.parent)} with ${rest}. Call dropForeign() first.`,
  );
}

const CHECKS_AT_ONCE = 1024;

export async function associateForeign(
  parent: TableLocator,
  child: IndexLocator,
  options: { onDelete?: unknown; nullify?: unknown },
): Promise<void> {
  const { store } = parent;
  const rule = parseRule(parent.known, child.known, options);
  if (!isDeclared(await child.latest(), rule)) {
    if (store.backend.readOnly) store.checkWritable(child.known.label);
    await store.write(undefined, undefined, function* (txnBuffer) {
      const table = yield* parent.in(txnBuffer);
      if (isDeclared(yield* child.in(txnBuffer), rule)) return;
      yield* saveRule(txnBuffer, yield* child.in(txnBuffer), rule.parent, rule);
      const index = yield* child.in(txnBuffer);
      const keys = yield* distinctKeys(txnBuffer, index.tree);
      for (let i = 0; i < keys.length; i += CHECKS_AT_ONCE) {
        const found = yield* wait(
          all(keys.slice(i, i + CHECKS_AT_ONCE).map((key) => run(hasKey(txnBuffer, table, key)))),
        );
        yield* wait(txnBuffer.yieldIfDue(found.length));
        if (found.includes(false)) throw noParent(index, keys[i + found.indexOf(false)]);
      }
    });
  }
  if (isFunction(options.nullify)) child.known.code.nullify = store.catalog.code.guard(options.nullify);
}

export function* dropForeign(txnBuffer: TransactionBuffer, parent: Table, index: Index): Task<void> {
  if (index.record.foreign?.parent !== parent.record.name) {
    throw invalid(`The ${index.label} has no foreign key to ${parent.label}.`);
  }
  yield* saveRule(txnBuffer, index, parent.record.name, undefined);
}
