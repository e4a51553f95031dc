import { ALL_KEYS, invalid, leadingTuple, show } from '@slicedb/encoding';
import { Conflict } from '../backend/backend.ts';
import type { TableLock } from '../backend/loader.ts';
import { Pages } from '../backend/pages.ts';
import { isFunction } from '../catalog/code.ts';
import { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { ForeignRecord } from '../format/catalog-records.ts';
import { SMALL_BUILD } from '../load/build.ts';
import { CatchUp, type Round } from '../load/catch-up.ts';
import { Job } from '../load/job.ts';
import { checkAllParents, checkDeletedParents, checkParents } from '../load/parent-checks.ts';
import { oneOf, sameJson } from '../options/arguments.ts';
import type { Access } from '../read/access.ts';
import { all, run, type Task } from '../task.ts';
import { RunAsJob } from '../transaction/autocommit-write.ts';
import type { IndexLocator, TableLocator } from '../transaction/locator.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';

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

/** The rule depends on the entries of the child's index, and on no parent being deleted. */
function* lockFor(access: Access, parent: TableLocator, child: IndexLocator): Task<TableLock> {
  const [table, index] = [yield* parent.in(access), yield* child.in(access)];
  return { writes: [index.tree], deletes: [table.tree], databases: [index.table.record.name, table.record.name] };
}

/** Checks the entries that were added in a round, and the parents that were deleted. */
async function checkRound(round: Round, index: Index, parent: Table): Promise<void> {
  const { after } = round;
  for await (const written of round.changed('writes')) {
    const stored = await all(written.map(({ tree, key, bucket }) => after.get(tree, key, bucket)));
    const keys = written.filter((_, i) => stored[i]).map(({ key }) => leadingTuple(key));
    await run(checkParents(after, index, parent, [...new Set(keys)]));
  }
  await checkDeletedParents(round, index, after);
}

/** Checks the rule on a snapshot while writes go on, catches up with them, and then stores it. */
async function addOnline(job: Job, child: IndexLocator, rule: ForeignRecord): Promise<void> {
  const table = await job.reserveTables((access) => lockFor(access, job.locator, child));
  const stored = await child.latest();
  if (isDeclared(stored, rule)) return;
  const index = new Index({ ...stored.record, foreign: rule }, stored.table, stored.code);
  await CatchUp.run(job, async (catchUp) => {
    await run(checkAllParents(catchUp.snapshot, index, table));
    await catchUp.finish((round) => checkRound(round, index, table));
  });
  await job.commit((txnBuffer) => saveRule(txnBuffer, index, rule.parent, rule));
}

async function addAsJob(parent: TableLocator, child: IndexLocator, rule: ForeignRecord): Promise<void> {
  for (;;) {
    try {
      return await Job.runAsWrite(parent, {}, (job) => addOnline(job, child, rule));
    } catch (error) {
      // The parent's catalog record is locked in shared mode, so another child's new rule may have changed it.
      if (!(error instanceof Conflict)) throw error;
    }
  }
}

function* addRule(
  txnBuffer: TransactionBuffer,
  parent: TableLocator,
  child: IndexLocator,
  rule: ForeignRecord,
): Task<void> {
  const { capabilities, largeCommit, smallBuild = SMALL_BUILD } = parent.store.backend;
  const table = yield* parent.in(txnBuffer);
  const stored = yield* child.in(txnBuffer);
  if (isDeclared(stored, rule)) return;
  // There is no `largeCommit` during a reslice, which a job would have to wait for.
  if (capabilities.hasOnlineJobs && largeCommit !== undefined) {
    const entries = yield* new Pages(txnBuffer, stored.tree, ALL_KEYS, { limit: smallBuild + 1 }).count();
    if (entries > smallBuild) throw new RunAsJob(() => addAsJob(parent, child, rule));
  }
  yield* saveRule(txnBuffer, stored, rule.parent, rule);
  yield* checkAllParents(txnBuffer, yield* child.in(txnBuffer), table);
}

export async function associateForeign(
  parent: TableLocator,
  child: IndexLocator,
  options: { onDelete?: unknown; nullify?: unknown },
): Promise<void> {
  const { store } = parent;
  const rule = parseRule(parent.known, child.known, options);
  const isNew = !isDeclared(await child.latest(), rule);
  if (isNew && store.backend.readOnly) store.checkWritable(child.known.label);
  // The function is attached first, because a delete may need it the moment that the rule is stored.
  const { code } = child.known;
  const before = code.nullify;
  const nullify = isFunction(options.nullify) ? store.catalog.code.guard(options.nullify) : before;
  code.nullify = nullify;
  if (!isNew) return;
  try {
    // The write waits for the earlier ones to both databases, which no foreign key links yet.
    if (store.writeOrder === 'key') await store.settled(rule.parent);
    const target = { database: child.known.table.record.name, changesOthers: true, isPassive: true };
    await store.write(undefined, target, (txnBuffer) => addRule(txnBuffer, parent, child, rule));
  } catch (error) {
    if (code.nullify === nullify) code.nullify = before;
    throw error;
  }
}

export function* dropForeign(txnBuffer: TransactionBuffer, parent: Table, index: Index): Task<void> {
  if (index.record.foreign?.parent !== parent.record.name) {
    throw invalid(`The ${index.label} has no foreign key to ${parent.label}.`);
  }
  yield* saveRule(txnBuffer, index, parent.record.name, undefined);
}
