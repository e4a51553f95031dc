// Runs a very large range delete as a load of tombstones. The delete locks every database that it can reach through
// foreign keys, and reads one snapshot. So it needs no transaction buffer, and its memory does not grow with the number
// of records.
import { type ByteString, emptyLineSet } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import type { TableLock } from '../backend/loader.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { treesOf } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import { sameJson } from '../options/arguments.ts';
import type { Access } from '../read/access.ts';
import { duplicatesOf } from '../read/lookup.ts';
import { pagesOf, type Selection } from '../read/range.ts';
import { type Task, wait } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { checkNoChildren, childIndexes, placeOfRecord } from '../write/deletion.ts';
import { Job } from './job.ts';

const BATCH_BYTES = 2 ** 19;

/**
 * Returns the database itself, those that the delete cascades to, and those whose `abort` rules it must check. Returns
 * undefined if the outcome would depend on the delete's own writes, which a load cannot read. That is the case with a
 * cycle, a `nullify` rule, or a database that both loses records and has an `abort` rule.
 */
function* reachOf(access: Access, table: Table): Task<Table[] | undefined> {
  const losing: Table[] = [];
  const forbidding: Table[] = [];
  const isIn = (list: Table[], { record }: Table): boolean => list.some((other) => other.record.id === record.id);
  function* visit(parent: Table, above: Table[]): Task<boolean> {
    if (isIn(above, parent)) return false;
    if (isIn(losing, parent)) return true;
    losing.push(parent);
    for (const { record, table: child } of yield* childIndexes(access, parent)) {
      if (record.foreign?.onDelete === 'abort') forbidding.push(child);
      else if (record.foreign?.onDelete === 'nullify' || !(yield* visit(child, [...above, parent]))) return false;
    }
    return true;
  }
  const isSimple = (yield* visit(table, [])) && !forbidding.some((child) => isIn(losing, child));
  return isSimple ? [...losing, ...forbidding] : undefined;
}

export function* canDeleteAsLoad(access: Access, table: Table): Task<boolean> {
  return (yield* reachOf(access, table)) !== undefined;
}

class Deletions {
  /** The trees that get tombstones. A tree's id also identifies the stream in which the load sorts its tombstones. */
  readonly trees = new Set<TreeId>();
  readonly #job: Job;
  readonly #access: Access;
  readonly #router: EntryRouter;

  constructor(job: Job, access: Access) {
    this.#job = job;
    this.#access = access;
    this.#router = new EntryRouter(job.loader.sliceCount);
  }

  #add(tree: TreeId, key: ByteString, bucket: number): void {
    this.trees.add(tree);
    this.#router.add(tree, key, bucket, undefined, 0);
  }

  /** A record that two cascades reach is deleted twice, which is harmless. */
  *remove(table: Table, { key, bucket, value }: StoredEntry): Task<void> {
    this.#add(table.tree, key, bucket);
    const stored = table.stored(value);
    for (const index of table.indexes) {
      for (const own of index.keysOf(stored, key)) this.#add(index.tree, own + key, index.bucketOf(own) ?? bucket);
    }
    if (this.#router.bytes > BATCH_BYTES) yield* wait(this.send());
    if (table.record.children.length === 0) return;
    for (const index of yield* childIndexes(this.#access, table)) yield* this.#applyRule(index, key);
  }

  *#applyRule(index: Index, key: ByteString): Task<void> {
    const access = this.#access;
    if (index.record.foreign?.onDelete === 'abort') return yield* checkNoChildren(access, index, key);
    for (const pages = duplicatesOf(access, index, key).withRecordsFrom(index.recordTree); pages.more; ) {
      for (const entry of yield* pages.next()) {
        const value = entry.record?.value ?? (yield* wait(index.valueOf(entry, access)));
        yield* this.remove(index.table, { ...placeOfRecord(entry), value });
      }
    }
  }

  send(): Promise<void> {
    return this.#job.add({ ...this.#router.take(), rows: 0, highestNumber: 0, shapes: [] });
  }
}

/** Locks every database that the delete can reach. Returns false if a new foreign key rules out deleting as a load. */
async function lockReachableTables({ store, locator, loader }: Job): Promise<boolean> {
  for (let locked: TableLock | undefined; ; ) {
    const reach = await store.read(undefined, function* (access) {
      return yield* reachOf(access, yield* locator.in(access));
    });
    if (!reach) return false;
    const records = reach.map(({ record }) => record);
    const tableLock = { writes: records.flatMap(treesOf), deletes: [], databases: records.map(({ name }) => name) };
    if (sameJson(tableLock, locked)) return true;
    await loader.lockTables(tableLock);
    locked = tableLock;
  }
}

/** Returns the number of records that were in the range, or undefined if the delete can no longer run as a load. */
export function deleteAsLoad(locator: TableLocator, selection: Selection): Promise<number | undefined> {
  return Job.runAsWrite(locator, {}, async (job) => {
    if (!(await lockReachableTables(job))) return undefined;
    let count = 0;
    const trees = await locator.store.read(undefined, function* (access) {
      const table = yield* locator.in(access);
      const deletions = new Deletions(job, access);
      for (const pages = pagesOf(access, table, selection); pages.more; ) {
        const records = yield* pages.next();
        for (const record of records) yield* deletions.remove(table, record);
        count += records.length;
      }
      yield* wait(deletions.send());
      return deletions.trees;
    });
    await job.drain();
    for (const tree of trees) {
      await job.loader.stage({ stream: tree, tree, fresh: false, skip: emptyLineSet() }, async () => {});
    }
    await job.commit(() => {});
    return count;
  });
}
