// Runs a very large delete as a load of tombstones. It locks only the keys and ranges that it reads, so the writes to
// all others go on. Unless its outcome depends on its own writes, it keeps none of them in memory.
import { type KeyRange, rangeBeyond, withPrefix } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import type { TableLock } from '../backend/loader.ts';
import { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { treesOf } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import { type Access, SEEK_WORK } from '../read/access.ts';
import { type Task, wait } from '../task.ts';
import type { Locator, TableLocator } from '../transaction/locator.ts';
import { checkNoChildren, childIndexes, nullifyChild, placeOfRecord } from '../write/deletion.ts';
import { removeRecord } from '../write/indexing.ts';
import { Job } from './job.ts';
import { LockingBuffer } from './locking-buffer.ts';

const PAGE_ENTRIES = 512;
/** A step ends after about this many entries. Other writes wait for one step at most, which takes a few milliseconds. */
const STEP_ENTRIES = 1024;

/** The databases that a delete can reach through foreign keys. */
interface Reach {
  /** Those that may lose records, each with the indexes that refer to it. */
  losing: Map<number, { table: Table; children: Index[] }>;
  /** Those that have a `nullify` or `abort` rule on one of the former. */
  referring: Table[];
  /**
   * True if the outcome depends on the delete's own writes. That is the case with a cycle, a `nullify` rule, or a
   * database that both loses records and has an `abort` rule.
   */
  readsOwnWrites: boolean;
}

function* reachOf(access: Access, root: Table): Task<Reach> {
  const reach: Reach = { losing: new Map(), referring: [], readsOwnWrites: false };
  function* visit(table: Table, above: number[]): Task<void> {
    const { id } = table.record;
    if (above.includes(id)) reach.readsOwnWrites = true;
    if (reach.losing.has(id)) return;
    const children = yield* childIndexes(access, table);
    reach.losing.set(id, { table, children });
    for (const { record, table: child } of children) {
      if (record.foreign?.onDelete === 'cascade') yield* visit(child, [...above, id]);
      else reach.referring.push(child);
      if (record.foreign?.onDelete === 'nullify') reach.readsOwnWrites = true;
    }
  }
  yield* visit(root, []);
  if (reach.referring.some(({ record }) => reach.losing.has(record.id))) reach.readsOwnWrites = true;
  return reach;
}

function* lockFor(access: Access, root: Table): Task<TableLock> {
  const { losing, referring } = yield* reachOf(access, root);
  const records = [...Array.from(losing.values(), ({ table }) => table), ...referring].map(({ record }) => record);
  // A nullifier may give a record a new parent. Key locks do not stop a load from deleting it, but this lock does.
  const nullified = [...losing.values()].flatMap(({ children }) =>
    children.filter(({ record }) => record.foreign?.onDelete === 'nullify'),
  );
  const parents = nullified.flatMap(({ table }) =>
    table.record.indexes.flatMap(({ foreign }) => foreign?.parent ?? []),
  );
  const deletes: TreeId[] = [];
  for (const parent of parents) deletes.push((yield* access.table(parent)).tree);
  return { writes: records.flatMap(treesOf), deletes, databases: [...records.map(({ name }) => name), ...parents] };
}

/** A range that is left to visit, in a stack. A step never changes one, so a step that is undone loses nothing. */
interface Visit {
  space: Table | Index;
  range: KeyRange;
  bucket: number | undefined;
  /** True for the range that the call has named. */
  isRoot?: boolean;
  below?: Visit | undefined;
}

/** The rules are applied in this order, so that a child which is deleted anyway is not nullified and aborts nothing. */
const RULES = ['cascade', 'nullify', 'abort'] as const;
type Rule = (typeof RULES)[number];

/** The ranges that are left for each rule, and the number of entries that the root range has had so far. */
type Progress = Record<Rule, Visit | undefined> & { count: number };

class BulkDeletion {
  readonly #buffer: LockingBuffer;
  readonly #reach: Reach;
  #progress: Progress = { cascade: undefined, nullify: undefined, abort: undefined, count: 0 };

  constructor(buffer: LockingBuffer, reach: Reach) {
    this.#buffer = buffer;
    this.#reach = reach;
  }

  /** Returns the number of entries that were in the root range. `children` are the root's, in the same range. */
  async run(root: Visit, children: Index[]): Promise<number> {
    for (const index of children) this.#addChildren(index, root.range, undefined);
    this.#push('cascade', root);
    while (RULES.some((rule) => this.#progress[rule])) {
      const before = this.#progress;
      await this.#buffer.step(() => this.#step(before));
    }
    return this.#progress.count;
  }

  #push(rule: Rule, visit: Visit): void {
    this.#progress[rule] = { ...visit, below: this.#progress[rule] };
  }

  #addChildren(space: Index, range: KeyRange, bucket: number | undefined): void {
    const rule = space.record.foreign?.onDelete ?? 'abort';
    this.#push(rule, { space, range, bucket });
    // A nullifier may fail to remove the key.
    if (rule === 'nullify') this.#push('abort', { space, range, bucket });
  }

  *#step(before: Progress): Task<void> {
    const progress = { ...before };
    this.#progress = progress;
    // If no later cascade can remove a child, the checks go first, so that they do not pile up.
    const rules = this.#reach.readsOwnWrites ? RULES : RULES.toReversed();
    for (let work = 0; work < STEP_ENTRIES; work += SEEK_WORK) {
      const rule = rules.find((one) => progress[one]);
      const visit = rule && progress[rule];
      if (!visit) return;
      progress[rule] = visit.below;
      work += yield* this.#visit(rule, visit);
    }
  }

  /** Handles one page of a range, and returns its number of entries. */
  *#visit(rule: Rule, visit: Visit): Task<number> {
    const buffer = this.#buffer;
    const { space, range, bucket, isRoot } = visit;
    if (range.gte >= range.lt) return 0;
    if (rule === 'abort' && space instanceof Index) {
      yield* checkNoChildren(buffer, space, range, bucket);
      return 0;
    }
    const recordTree = space instanceof Index ? space.recordTree : undefined;
    const { entries, last } = yield* wait(buffer.scan(space.tree, range, { limit: PAGE_ENTRIES, bucket, recordTree }));
    if (!last) this.#push(rule, { ...visit, range: rangeBeyond(range, entries[entries.length - 1].key) });
    if (isRoot) this.#progress.count += entries.length;
    if (!(space instanceof Index)) for (const entry of entries) removeRecord(buffer, space, entry, entry.value);
    else if (rule === 'cascade') yield* this.#removeListed(space, entries);
    else {
      // One call of a nullifier may remove several of a record's keys.
      for (const entry of entries)
        if (!buffer.writes.get(space.tree, entry.key)) yield* nullifyChild(buffer, space, entry);
    }
    return entries.length;
  }

  /** A record that two cascades reach may be deleted twice, which is harmless. */
  *#removeListed(index: Index, entries: StoredEntry[]): Task<void> {
    const buffer = this.#buffer;
    const { table } = index;
    // If this is a record's only entry in the index, its key need not be worked out again.
    const known = index.derivable && !index.record.multiple ? index : undefined;
    const children = this.#reach.losing.get(table.record.id)?.children ?? [];
    for (const entry of entries) {
      const place = placeOfRecord(entry);
      if (entry.record) buffer.dependOn(table.tree, place.key, place.bucket);
      const bytes = entry.record?.value ?? (yield* wait(buffer.get(table.tree, place.key, place.bucket)));
      if (!bytes) continue;
      if (known) buffer.set(index.tree, entry.key, entry.bucket, undefined);
      removeRecord(buffer, table, place, bytes, known);
      for (const child of children) this.#addChildren(child, withPrefix(place.key), child.bucketOf(place.key));
    }
  }
}

/** A range of a database's keys, or the entries of one key of an index. */
export interface BulkTarget {
  locator: Locator<Table> | Locator<Index>;
  range: KeyRange;
  bucketIn(space: Table | Index): number | undefined;
}

/** Deletes the records in a range of a database or index, and returns the number of entries that were in that range. */
export function deleteAsLoad(tableLocator: TableLocator, { locator, range, bucketIn }: BulkTarget): Promise<number> {
  return Job.runAsWrite(tableLocator, {}, async (job) => {
    const table = await job.reserveTables(lockFor);
    const { space, reach } = await job.store.read(undefined, function* (access) {
      return { space: yield* locator.in(access), reach: yield* reachOf(access, table) };
    });
    // An index entry begins with its parent's key, so the children of a range of records are in the same range.
    const children = space instanceof Index ? [] : (reach.losing.get(table.record.id)?.children ?? []);
    const ranges = [space, ...children].map(({ tree }) => ({ tree, range, bucket: undefined }));
    const buffer = await LockingBuffer.open(job, ranges, reach.readsOwnWrites);
    try {
      const root = { space, range, bucket: bucketIn(space), isRoot: true };
      const count = await new BulkDeletion(buffer, reach).run(root, children);
      await buffer.commit();
      return count;
    } finally {
      buffer.close();
    }
  });
}
