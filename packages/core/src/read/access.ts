import type { ByteString, KeyRange } from '@slicedb/encoding';
import { DbError, encodeTuple, show } from '@slicedb/encoding';
import type { Page, ScanOptions, View } from '../backend/backend.ts';
import { type Catalog, SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { CATALOG_TREE, type TreeId } from '../format/trees.ts';
import { andThen, type MaybePromise, type Task, WORK_PER_YIELD, wait, yieldToEventLoop } from '../task.ts';

/** The cost of starting a scan, in the units of `WORK_PER_YIELD`. */
export const SEEK_WORK = 4;

/** Reads data and catalog records from one view. `TransactionBuffer` extends it to add a transaction's own writes. */
export class Access {
  readonly view: View;
  readonly catalog: Catalog;
  /** True for a snapshot or transaction, whose view may predate the creation of the database or index being read. */
  readonly lasting: boolean;
  /** The work done since the call began or last yielded. */
  protected work = 0;

  constructor(view: View, catalog: Catalog, lasting = false) {
    this.view = view;
    this.lasting = lasting;
    this.catalog = catalog;
  }

  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    return this.view.get(tree, key, bucket);
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    const page = this.readPage(tree, range, options);
    // A read of a single entry never yields to the event loop, because the caller may be `getSync`.
    if (page instanceof Promise || options.limit === 1) return page;
    return this.yieldIfDue(page.entries.length + SEEK_WORK)?.then(() => page) ?? page;
  }

  protected readPage(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    return this.view.scan(tree, range, options);
  }

  /** Counts work. Once enough has been done, it returns a promise to wait for, so that the event loop can run. */
  yieldIfDue(work: number): Promise<void> | undefined {
    this.work += work;
    if (this.work < WORK_PER_YIELD) return undefined;
    this.work = 0;
    return yieldToEventLoop();
  }

  /** Returns the number of entries in a tree. */
  *size(tree: TreeId): Task<number> {
    const slices = yield* wait(this.view.measure(tree));
    return slices.reduce((sum, { records }) => sum + records, 0);
  }

  /** Returns an `Access` that does not see later writes of the same transaction, so that a scan is stable. */
  frozen(): Access {
    return this;
  }

  /** Releases an `Access` that `frozen` returned. */
  thaw(): void {}

  findTable(name: string): MaybePromise<Table | undefined> {
    const version = this.view.catalogVersion;
    return this.catalog.cached(name, version) ?? this.readTable(name, version);
  }

  protected readTable(name: string, version: number | undefined): MaybePromise<Table | undefined> {
    const stored = this.get(CATALOG_TREE, encodeTuple(name), SYSTEM_BUCKET);
    return andThen(stored, (bytes) => bytes && this.catalog.parse(name, bytes, version));
  }

  /** Returns a database that must exist, because another catalog record refers to it. */
  *table(name: string): Task<Table> {
    const table = yield* wait(this.findTable(name));
    if (table) return table;
    throw new DbError('DB_VERIFY_BAD', `The catalog refers to database ${show(name)}, but lacks it. Restore a backup.`);
  }
}
