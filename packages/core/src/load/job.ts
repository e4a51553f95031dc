import { RetainedShapes } from '@slicedb/encoding';
import type { LoadOptions } from '../api/options.ts';
import { untilUninterrupted } from '../backend/backend.ts';
import type { Encoded, Loader, OnlineLoader, TableLock } from '../backend/loader.ts';
import { passingErrors } from '../caller-errors.ts';
import type { Table } from '../catalog/table.ts';
import { treesOf } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import { sameJson } from '../options/arguments.ts';
import type { Access } from '../read/access.ts';
import { run, type Task } from '../task.ts';
import type { TableLocator } from '../transaction/locator.ts';
import { SelfConflictDetector } from '../transaction/self-conflicts.ts';
import type { Store } from '../transaction/store.ts';
import { TransactionBuffer } from '../transaction/transaction-buffer.ts';

/**
 * `add` waits once more than this many batches are on their way to the slices. After a batch of more than LARGE_BATCH
 * bytes, it waits for all of them.
 */
const BATCHES_IN_FLIGHT = 4;
const LARGE_BATCH = 8 * 2 ** 20;

type LockFor = (access: Access, table: Table) => Task<TableLock>;

function* tableLockFor(access: Access, table: Table): Task<TableLock> {
  const parents = table.record.indexes.flatMap(({ foreign }) => foreign?.parent ?? []);
  const deletes: TreeId[] = [];
  for (const parent of parents) deletes.push((yield* access.table(parent)).tree);
  return { writes: treesOf(table.record), deletes, databases: [table.record.name, ...parents] };
}

/** One attempt at a load, an index build, a check of a new foreign key or a large delete. It owns the loader, and counts what has been added. */
export class Job {
  readonly store: Store;
  readonly locator: TableLocator;
  readonly loader: Loader;
  readonly options: LoadOptions;
  readonly shapes = new RetainedShapes();
  rows = 0;
  entries = 0;
  highestNumber = 0;
  #locked: TableLock | undefined;
  readonly #adding: Promise<void>[] = [];

  /**
   * Runs `work` after the earlier autocommit writes, and always closes the loader. If the owner of a shared store is
   * lost, `work` runs again with a new job.
   */
  static async run<T>(locator: TableLocator, options: LoadOptions, work: (job: Job) => Promise<T>): Promise<T> {
    await Job.#awaitEarlierWrites(locator, options);
    return Job.runAsWrite(locator, options, work);
  }

  /** Like `run`, for a job that is itself an autocommit write, and so must not wait for the write queue. */
  static runAsWrite<T>(locator: TableLocator, options: LoadOptions, work: (job: Job) => Promise<T>): Promise<T> {
    return untilUninterrupted(() => Job.#with(locator, options, false, work));
  }

  /**
   * Like `run`, for a source that can be read only once. `feed` reads the source and returns a function that finishes
   * the load. If the owner of a shared store is lost, only that returned function runs again.
   */
  static async runOnSource<T>(
    locator: TableLocator,
    options: LoadOptions,
    feed: (job: Job) => Promise<() => Promise<T>>,
  ): Promise<T> {
    await Job.#awaitEarlierWrites(locator, options);
    return Job.#with(locator, options, true, async (job) => {
      const finish = await feed(job);
      await job.drain();
      const { entries, rows } = job;
      return untilUninterrupted(async () => {
        await Promise.allSettled(job.#adding.splice(0));
        job.entries = entries;
        job.rows = rows;
        job.#locked = undefined;
        return finish();
      });
    });
  }

  static async #awaitEarlierWrites(locator: TableLocator, options: LoadOptions): Promise<void> {
    options.signal?.throwIfAborted();
    await locator.store.settled(locator.known.record.name);
  }

  static async #with<T>(
    locator: TableLocator,
    options: LoadOptions,
    keepsInput: boolean,
    work: (job: Job) => Promise<T>,
  ): Promise<T> {
    const job = new Job(locator, await locator.store.backend.startLoad(keepsInput), options);
    try {
      return await work(job);
    } finally {
      await Promise.allSettled(job.#adding);
      await job.loader.close();
      job.shapes.release();
    }
  }

  private constructor(locator: TableLocator, loader: Loader, options: LoadOptions) {
    this.store = locator.store;
    this.locator = locator;
    this.loader = loader;
    this.options = options;
  }

  progress(phase: string, done: number, total?: number): void {
    passingErrors(() => this.options.onProgress?.({ phase, done, total }))();
    this.options.signal?.throwIfAborted();
  }

  async add(encoded: Encoded, lineOffset = 0): Promise<void> {
    this.rows += encoded.rows;
    this.entries += encoded.entries;
    this.highestNumber = Math.max(this.highestNumber, encoded.highestNumber);
    for (const shape of encoded.shapes) this.shapes.add(this.store.catalog.shapes.adopt(shape));
    const bytes = encoded.parts.reduce((sum, part) => sum + part.length, 0);
    const adding = this.loader.add(encoded.parts, lineOffset);
    // This is awaited later. Until then a failure must not count as an unhandled rejection.
    adding.catch(() => {});
    this.#adding.push(adding);
    if (bytes > LARGE_BATCH) await this.drain();
    else if (this.#adding.length > BATCHES_IN_FLIGHT) await this.#adding.shift();
  }

  async drain(): Promise<void> {
    while (this.#adding.length > 0) await this.#adding.shift();
  }

  /** Blocks writes to the table and deletes in its parents. Returns the table's definition, which now cannot change. */
  lockTables(): Promise<Table> {
    return this.#lock(tableLockFor, (tableLock) => this.loader.lockTables(tableLock));
  }

  /** Like `lockTables`, but it takes the lock that `lockFor` describes, and lets writes go on. */
  reserveTables(lockFor: LockFor): Promise<Table> {
    return this.#lock(lockFor, (tableLock) => this.online.reserve(tableLock));
  }

  get online(): OnlineLoader {
    const { online } = this.loader;
    if (!online) throw new Error('The backend has no online jobs');
    return online;
  }

  /** The catalog may change while the lock is awaited, so the lock is taken again until it fits. */
  async #lock(lockFor: LockFor, take: (tableLock: TableLock) => Promise<void>): Promise<Table> {
    const { locator } = this;
    for (;;) {
      const { table, tableLock } = await this.store.read(undefined, function* (access) {
        const table = yield* locator.in(access);
        return { table, tableLock: yield* lockFor(access, table) };
      });
      if (sameJson(tableLock, this.#locked)) return table;
      await take(tableLock);
      this.#locked = tableLock;
    }
  }

  /** Commits the staged entries together with the writes that `finish` makes, at once or as a task. */
  async commit(finish: (txnBuffer: TransactionBuffer) => Task<void> | void): Promise<void> {
    this.options.signal?.throwIfAborted();
    const txnBuffer = new TransactionBuffer(await this.store.view('head'), this.store.catalog);
    try {
      const task = finish(txnBuffer);
      if (task) await run(task);
      for (const shape of this.shapes.shapes) txnBuffer.includeShape(shape);
      SelfConflictDetector.ofCaller(this.store)?.recordTrees(this.#locked?.writes ?? []);
      await (await this.store.commitLoad(txnBuffer, this.loader)).durable;
    } finally {
      txnBuffer.view.release();
      txnBuffer.free();
    }
  }
}
