import {
  ALL_KEYS,
  type ByteString,
  encodeTuple,
  invalid,
  justAfter,
  type KeyRange,
  MAX_TRANSACTION_BYTES,
  rangeBeyond,
} from '@slicedb/encoding';
import {
  CATALOG_TREE,
  type Change,
  type Page,
  type ReadSet,
  type ScanOptions,
  type TreeId,
  type View,
} from '../backend.ts';
import { type Catalog, SYSTEM_BUCKET, shapeMutation } from '../catalog/catalog.ts';
import type { DatabaseRecord } from '../catalog/records.ts';
import type { Table } from '../catalog/table.ts';
import { Pages } from '../read/pages.ts';
import { andThen, type MaybePromise, run, type Task, wait } from '../task.ts';
import { Access } from './access.ts';
import { WriteSet } from './write-set.ts';

export interface Savepoint {
  writes: number;
  droppedTrees: number;
}

/** The part of `range` that a page has shown in full. */
function covered(range: KeyRange, { entries, last }: Page, reverse: boolean | undefined): KeyRange {
  if (last) return range;
  const { key } = entries[entries.length - 1];
  return reverse ? { gte: key, lt: range.lt } : { gte: range.gte, lt: justAfter(key) };
}

/** A change in the making: it reads its own writes over a view, and notes all that it reads for validation. */
export class Draft extends Access {
  readonly writes: WriteSet;
  /** The highest record number that this draft has used in each queue, by database id. */
  queueNumbers: Map<number, number> | undefined;
  /** Where its open cursors stand. A deleted duplicate keeps its position while one stands on it. */
  cursors: Set<{ databaseId: number; position: ByteString | undefined }> | undefined;
  readonly #reads: ReadSet;
  readonly #tablesRead: string[] = [];
  readonly #droppedTrees: TreeId[] = [];

  constructor(view: View, catalog: Catalog, lasting = false, original?: Draft) {
    super(view, catalog, lasting);
    this.writes = original ? original.writes.clone() : new WriteSet();
    this.#reads = original ? original.#reads : { points: [], ranges: [] };
  }

  override get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    const own = this.writes.get(tree, key);
    if (own) return own.value;
    this.dependOn(tree, key, bucket);
    return this.view.get(tree, key, bucket);
  }

  dependOn(tree: TreeId, key: ByteString, bucket: number): void {
    this.#reads.points.push({ tree, key, bucket });
  }

  override scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    const touched = this.writes.touches(tree);
    const result = touched ? run(this.#scanWithWrites(tree, range, options)) : this.view.scan(tree, range, options);
    return andThen(result, (page) => {
      this.#reads.ranges.push({ tree, range: covered(range, page, options.reverse), bucket: options.bucket });
      return page;
    });
  }

  *#scanWithWrites(tree: TreeId, range: KeyRange, options: ScanOptions): Task<Page> {
    const { reverse, bucket } = options;
    const gap = reverse || bucket !== undefined ? undefined : this.writes.gap(tree);
    let rest = gap?.skip(range) ?? range;
    for (let limit = options.limit; rest.gte < rest.lt; limit = Math.min(limit * 4, 1024)) {
      const stored = yield* wait(this.view.scan(tree, rest, { limit, reverse, bucket }));
      const page = this.writes.layOver(tree, covered(rest, stored, reverse), stored.entries, options.limit, reverse);
      if (page.entries.length > 0 || stored.last) {
        if (rest !== range) gap?.found(range.gte, page.entries[0]?.key ?? range.lt);
        return { entries: page.entries, last: page.last && stored.last };
      }
      rest = rangeBeyond(rest, stored.entries[stored.entries.length - 1].key, reverse);
    }
    return { entries: [], last: true };
  }

  override *size(tree: TreeId): Task<number> {
    if (this.writes.touches(tree)) return yield* new Pages(this, tree, ALL_KEYS).count();
    this.#reads.ranges.push({ tree, range: ALL_KEYS, bucket: undefined });
    return yield* super.size(tree);
  }

  override frozen(): Access {
    return new Draft(this.view, this.catalog, this.lasting, this);
  }

  /** Reading the catalog record is what makes a write conflict with a new index, rule or slice callback. */
  override findTable(name: string): MaybePromise<Table | undefined> {
    if (this.writes.touches(CATALOG_TREE)) return this.readTable(name, undefined);
    if (!this.#tablesRead.includes(name)) {
      this.#tablesRead.push(name);
      this.dependOn(CATALOG_TREE, encodeTuple(name), SYSTEM_BUCKET);
    }
    return super.findTable(name);
  }

  set(tree: TreeId, key: ByteString, bucket: number, value: Buffer | undefined, raise = false): void {
    this.writes.set({ tree, key, bucket, value, raise });
    if (this.writes.bytes > MAX_TRANSACTION_BYTES) {
      throw invalid('A transaction writes at most 1 GiB. Commit more often, or use load().');
    }
  }

  saveRecord(record: DatabaseRecord): void {
    this.set(CATALOG_TREE, encodeTuple(record.name), SYSTEM_BUCKET, Buffer.from(JSON.stringify(record)));
  }

  dropTrees(trees: TreeId[]): void {
    this.#droppedTrees.push(...trees);
  }

  savepoint(): Savepoint {
    return { writes: this.writes.mark, droppedTrees: this.#droppedTrees.length };
  }

  /** What was read stays noted, since the caller may have learned something from it. */
  rollBack(savepoint: Savepoint): void {
    this.writes.rollBack(savepoint.writes);
    this.#droppedTrees.length = savepoint.droppedTrees;
  }

  /** Runs one call, so that it changes nothing if it fails. */
  *attempt<T>(call: (draft: Draft) => Task<T>): Task<T> {
    const savepoint = this.savepoint();
    try {
      return yield* call(this);
    } catch (error) {
      this.rollBack(savepoint);
      throw error;
    }
  }

  /** Carries the shapes that are not stored yet, so that no record is ever durable without its shape. */
  toChange(loading: boolean): Change {
    const droppedTrees = this.#droppedTrees;
    const all = this.writes.list();
    const writes = droppedTrees.length > 0 ? all.filter(({ tree }) => !droppedTrees.includes(tree)) : all;
    if (loading || writes.length > 0)
      for (const shape of this.catalog.shapes.unsaved) writes.push(shapeMutation(shape));
    return { view: this.view, reads: this.#reads, writes, droppedTrees };
  }
}
