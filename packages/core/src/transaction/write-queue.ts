// Orders autocommit writes, which are the writes made without a transaction. They take effect in the order of the calls
// wherever that order could matter. In the default order, a write that has to wait delays the later writes to every
// database that it could affect. In key order it leaves this queue instead, and waits in `KeyOrder`.
import type { WriteOrder } from '../api/options.ts';
import { FairLocks, type Need, type Release } from '../fair-locks.ts';
import { type MaybePromise, run, yieldToEventLoop } from '../task.ts';
import { timers } from '../timers.ts';
import { autocommit, autocommitInBatches } from './autocommit.ts';
import type { AutocommitWrite } from './autocommit-write.ts';
import { KeyOrder } from './key-order.ts';
import type { Store } from './store.ts';
import { linkedDatabases } from './ties.ts';

/** Every queued write locks this resource: exclusively if the write may change any database, and otherwise shared. */
const WHOLE_STORE = Symbol('the whole store');

/**
 * The name under which the writes to all databases are queued together, on a backend where following foreign keys in
 * the catalog would cost a round trip.
 */
const ALL_DATABASES = '';

interface Batch {
  writes: AutocommitWrite[];
  databases: string[];
}

function locksFor(databases: string[] | undefined): Need[] {
  if (!databases) return [[WHOLE_STORE, 'exclusive']];
  return [[WHOLE_STORE, 'shared'], ...databases.map((name): Need => [name, 'exclusive'])];
}

function releaseAfter(commit: MaybePromise<void>, release: Release): void {
  if (commit) void commit.then(release);
  else release();
}

export class WriteQueue {
  readonly #store: Store;
  readonly #locks = new FairLocks();
  /** For each database, the batch that a new write can still join without overtaking an earlier write. */
  readonly #openBatches = new Map<string, Batch>();
  readonly #keyOrder: KeyOrder | undefined;

  constructor(store: Store, order: WriteOrder) {
    this.#store = store;
    this.#keyOrder = order === 'key' ? new KeyOrder(store) : undefined;
  }

  submit(write: AutocommitWrite): void {
    const { batchesAutocommits, hasSyncViews } = this.#store.backend.capabilities;
    const database = write.target.changesOthers ? undefined : write.target.database;
    this.#keyOrder?.enter(write);
    if (batchesAutocommits) this.#addToBatch(write, hasSyncViews ? database : ALL_DATABASES);
    else if (this.#keyOrder) this.#keyOrder.commitAlone(write);
    else this.#commitAlone(write, database);
  }

  /**
   * Commits one write without batching. The commit is usually accepted synchronously, so locks are taken only if this
   * write or an earlier one has to wait.
   */
  #commitAlone(write: AutocommitWrite, database: string | undefined): void {
    const commit = (): MaybePromise<void> => run(autocommit(this.#store, [write]));
    const wasIdle = this.#locks.isIdle;
    const waiting = wasIdle ? commit() : undefined;
    if (wasIdle && !waiting) return;
    if (!wasIdle) write.keepContext();
    const locks = locksFor(this.#scopeOf(database, false));
    this.#locks.request(locks, (release) => releaseAfter(waiting ?? commit(), release));
  }

  /** A batch locks the parent databases as well as the child databases, so that writes to any of them can join it. */
  #addToBatch(write: AutocommitWrite, database: string | undefined): void {
    write.keepContext();
    const open = database === undefined ? undefined : this.#openBatches.get(database);
    if (open) {
      open.writes.push(write);
      return;
    }
    const databases = this.#scopeOf(database, true);
    const batch = { writes: [write], databases: databases ?? [] };
    for (const name of databases ?? [...this.#openBatches.keys()]) this.#close(this.#openBatches.get(name));
    for (const name of batch.databases) this.#openBatches.set(name, batch);
    this.#locks.request(locksFor(databases), (release) => this.#scheduleBatch(batch, release));
  }

  /** Returns the databases that a write must lock, or undefined for the whole store. */
  #scopeOf(database: string | undefined, followsParents: boolean): string[] | undefined {
    if (database === undefined) return undefined;
    if (!this.#store.backend.capabilities.hasSyncViews) return [database];
    try {
      const names = run(this.#store.readLatest((access) => linkedDatabases(access, database, followsParents)));
      if (Array.isArray(names)) return names;
    } catch {
      // The write itself will meet the same error, and report it.
    }
    return undefined;
  }

  /** Waits briefly, so that the callers whose commit has just finished can add their next writes to this batch. */
  #scheduleBatch(batch: Batch, release: Release): void {
    const commit = (): void => void this.#commitBatch(batch, release);
    if (this.#store.backend.capabilities.hasSyncViews) timers.soon(commit);
    else void yieldToEventLoop().then(commit);
  }

  async #commitBatch(batch: Batch, release: Release): Promise<void> {
    this.#close(batch);
    await run(this.#keyOrder?.commitBatch(batch.writes) ?? autocommitInBatches(this.#store, batch.writes));
    release();
  }

  #close(batch: Batch | undefined): void {
    for (const name of batch?.databases ?? [])
      if (this.#openBatches.get(name) === batch) this.#openBatches.delete(name);
  }
}
