import {
  ALL_KEYS,
  type ByteString,
  encodeTuple,
  invalid,
  type KeyRange,
  MAX_TRANSACTION_BYTES,
  RetainedShapes,
  type Shape,
} from '@slicedb/encoding';
import {
  type Change,
  mutationOf,
  type Page,
  type PriorityLease,
  type ReadSet,
  type ScanOptions,
  type View,
} from '../backend/backend.ts';
import { type Catalog, SYSTEM_BUCKET, shapeKey, shapeMutation } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import type { DatabaseRecord } from '../format/catalog-records.ts';
import { CATALOG_TREE, SHAPES_TREE, type TreeId } from '../format/trees.ts';
import { Access } from '../read/access.ts';
import { all, andThen, type MaybePromise, run, type Task, wait } from '../task.ts';
import { ReadLog } from './read-log.ts';
import { covered, scanWithWrites } from './scan-with-writes.ts';
import { type Mark, WriteSet } from './write-set.ts';

export interface Savepoint extends Mark {
  droppedTrees: number;
}

/** What an attempt has read, and the first few keys that it has written in each tree. It outlives the buffer. */
export interface Footprint {
  reads: ReadSet;
  written: ReadSet['points'];
}

/** A record that a write has met. `bytes` is the value that it tried to store there, if any. */
export interface Touch {
  table: Table;
  key: ByteString;
  bucket: number;
  bytes?: Buffer;
  isOnlyRead?: boolean;
}

const SAMPLED_WRITES = 64;
export const MAX_TOUCHES = 1024;

export const INITIAL_SAVEPOINT: Savepoint = { seq: 0, bytes: 0, droppedTrees: 0 };

/**
 * The uncommitted state of a transaction or an autocommit write. It buffers writes, reads them back on top of its view,
 * and records every read for validation at the commit.
 */
export class TransactionBuffer extends Access {
  readonly writes: WriteSet;
  /** For each queue's id, the highest record number that this transaction has used. */
  queueNumbers: Map<number, number> | undefined;
  /** The stored keys that open cursors are on. A new unsorted duplicate does not reuse such a key, even if deleted. */
  cursors: Set<{ databaseId: number; position: ByteString | undefined }> | undefined;
  /** If set, it collects the first records that the writes meet, even if those writes fail. */
  touched: Touch[] | undefined;
  readonly reads: ReadLog;
  /** The databases whose catalog records the transaction has read. */
  readonly databases: string[];
  readonly #droppedTrees: TreeId[] = [];
  #shapes: RetainedShapes | undefined;

  constructor(view: View, catalog: Catalog, lasting = false, original?: TransactionBuffer) {
    super(view, catalog, lasting);
    this.writes = original ? original.writes.frozen() : new WriteSet();
    this.reads = original ? original.reads : new ReadLog();
    this.databases = original ? original.databases : [];
  }

  override get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    const own = this.writes.get(tree, key);
    if (own) return own.value;
    this.dependOn(tree, key, bucket);
    return this.view.get(tree, key, bucket);
  }

  dependOn(tree: TreeId, key: ByteString, bucket: number): void {
    this.reads.addPoint(tree, key, bucket);
  }

  protected dependOnRange(tree: TreeId, range: KeyRange, bucket: number | undefined): void {
    this.reads.addRange(tree, range, bucket);
  }

  touch(table: Table, { key, bucket }: Pick<Touch, 'key' | 'bucket'>, bytes?: Buffer, isOnlyRead?: boolean): void {
    const { touched } = this;
    if (touched && touched.length < MAX_TOUCHES) touched.push({ table, key, bucket, bytes, isOnlyRead });
  }

  protected override readPage(tree: TreeId, range: KeyRange, asked: ScanOptions): MaybePromise<Page> {
    const { view, writes } = this;
    // The backend must not fetch the records of index entries. They have to be read through `get`, which sees this
    // transaction's writes and records the read.
    const options = asked.recordTree === undefined ? asked : { ...asked, recordTree: undefined };
    const result = writes.touches(tree)
      ? run(scanWithWrites(view, writes, tree, range, options))
      : view.scan(tree, range, options);
    return andThen(result, (page) => {
      this.dependOnRange(tree, covered(range, page, options.reverse), options.bucket);
      return page;
    });
  }

  override *size(tree: TreeId): Task<number> {
    this.reads.addRange(tree, ALL_KEYS, undefined);
    let size = yield* super.size(tree);
    for (const page of this.writes.pages(tree)) {
      const stored = yield* wait(all(page.map(({ key, bucket }) => this.view.get(tree, key, bucket))));
      for (const [i, { value }] of page.entries())
        size += Number(value !== undefined) - Number(stored[i] !== undefined);
      yield* wait(this.yieldIfDue(page.length));
    }
    return size;
  }

  override frozen(): TransactionBuffer {
    return new TransactionBuffer(this.view, this.catalog, this.lasting, this);
  }

  override thaw(): void {
    this.writes.thaw();
  }

  /**
   * Records a read of the catalog record, so that a write conflicts with a new index, foreign key or slice callback.
   */
  override findTable(name: string): MaybePromise<Table | undefined> {
    const isNew = !this.databases.includes(name);
    if (isNew) this.databases.push(name);
    if (this.writes.touches(CATALOG_TREE)) return this.readTable(name, undefined);
    if (isNew) this.dependOn(CATALOG_TREE, this.catalog.keyOf(name), SYSTEM_BUCKET);
    return super.findTable(name);
  }

  set(tree: TreeId, key: ByteString, bucket: number, value: Buffer | undefined): void {
    this.writes.set(mutationOf(tree, key, bucket, value));
    if (this.writes.bytes > MAX_TRANSACTION_BYTES) {
      throw invalid('A transaction writes at most 1 GiB. Commit more often, or use load().');
    }
  }

  /**
   * Adds a record's shape (see `SHAPES_TREE`) to the writes, unless the shape is stored already. That way no record is
   * ever durable without the field names that are needed to decode it.
   */
  includeShape(shape: Shape | undefined): void {
    if (shape?.state !== 'new') return;
    this.#shapes ??= new RetainedShapes();
    this.#shapes.add(shape);
    if (!this.#writesShape(shape)) this.writes.set(shapeMutation(shape));
  }

  #writesShape(shape: Shape): boolean {
    return this.writes.get(SHAPES_TREE, shapeKey(shape)) !== undefined;
  }

  /** The shapes that committing this buffer will store. */
  get newShapes(): Shape[] | undefined {
    return this.#shapes && [...this.#shapes.shapes].filter((shape) => this.#writesShape(shape));
  }

  saveRecord(record: DatabaseRecord): void {
    this.set(CATALOG_TREE, encodeTuple(record.name), SYSTEM_BUCKET, Buffer.from(JSON.stringify(record)));
  }

  dropTrees(trees: TreeId[]): void {
    this.#droppedTrees.push(...trees);
  }

  drops(tree: TreeId): boolean {
    return this.#droppedTrees.includes(tree);
  }

  savepoint(): Savepoint {
    return { seq: this.writes.seq, bytes: this.writes.bytes, droppedTrees: this.#droppedTrees.length };
  }

  /** Starts a call, and returns the savepoint to roll back to if the call fails. */
  beginCall(): Savepoint {
    this.work = 0;
    return this.savepoint();
  }

  /** Undoes the writes since a savepoint. The reads stay recorded, because the caller may have acted on them. */
  rollBack(savepoint: Savepoint): void {
    this.writes.rollBack(savepoint);
    this.#droppedTrees.length = savepoint.droppedTrees;
  }

  toChange(isWanted?: (tree: TreeId) => boolean, lease?: PriorityLease, patience?: number): Change {
    const droppedTrees = this.#droppedTrees;
    const isIncluded =
      droppedTrees.length > 0 ? (tree: TreeId) => !this.drops(tree) && isWanted?.(tree) !== false : isWanted;
    const writes = this.writes.list(isIncluded);
    return { view: this.view, reads: this.reads, writes, droppedTrees, lease, patience };
  }

  footprint(): Footprint {
    const { reads, writes } = this;
    const written = writes.trees.flatMap((tree) =>
      writes.read(tree, ALL_KEYS, false, SAMPLED_WRITES).entries.map(({ key, bucket }) => ({ tree, key, bucket })),
    );
    return { reads, written };
  }

  /** Frees the buffered writes. It does not release the view, which belongs to the caller. */
  free(): void {
    this.writes.free();
    this.#shapes?.release();
  }
}
