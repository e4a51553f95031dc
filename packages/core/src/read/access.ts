import type { ByteString, KeyRange } from '@slicedb/encoding';
import { DbError, encodeTuple, show } from '@slicedb/encoding';
import type { Page, ScanOptions, View } from '../backend/backend.ts';
import { type Catalog, SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { CATALOG_TREE, type TreeId } from '../format/trees.ts';
import { andThen, type MaybePromise, type Task, WORK_PER_YIELD, wait, yieldToEventLoop } from '../task.ts';

export const SEEK_WORK = 4;

/** Reads one view, with the catalog as it was then. */
export class Access {
  readonly view: View;
  readonly catalog: Catalog;
  /** Whether the view may be older than the handles that are used with it. */
  readonly lasting: boolean;
  /** Since the call began, or last breathed. */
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
    // A read of one entry may be `getSync`.
    if (page instanceof Promise || options.limit === 1) return page;
    return this.yieldIfDue(page.entries.length + SEEK_WORK)?.then(() => page) ?? page;
  }

  protected readPage(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    return this.view.scan(tree, range, options);
  }

  /** Gives a breath to wait for, if the call has done so much work that one is due. */
  yieldIfDue(work: number): Promise<void> | undefined {
    this.work += work;
    if (this.work < WORK_PER_YIELD) return undefined;
    this.work = 0;
    return yieldToEventLoop();
  }

  /** The number of entries in a tree. */
  *size(tree: TreeId): Task<number> {
    const slices = yield* wait(this.view.measure(tree));
    return slices.reduce((sum, { records }) => sum + records, 0);
  }

  /** An access that goes on showing what this one shows now. */
  frozen(): Access {
    return this;
  }

  /** For what `frozen` gave, once it is not read again. */
  thaw(): void {}

  findTable(name: string): MaybePromise<Table | undefined> {
    const version = this.view.catalogVersion;
    return this.catalog.cached(name, version) ?? this.readTable(name, version);
  }

  protected readTable(name: string, version: number | undefined): MaybePromise<Table | undefined> {
    const stored = this.get(CATALOG_TREE, encodeTuple(name), SYSTEM_BUCKET);
    return andThen(stored, (bytes) => bytes && this.catalog.parse(name, bytes, version));
  }

  /** A database that another catalog record names. */
  *table(name: string): Task<Table> {
    const table = yield* wait(this.findTable(name));
    if (table) return table;
    throw new DbError('DB_VERIFY_BAD', `The catalog refers to database ${show(name)}, but lacks it. Restore a backup.`);
  }
}
