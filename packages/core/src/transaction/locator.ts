// A database or index handle outlives any one version of the catalog. For each call, the handle's locator therefore
// looks up the definition of the database or index in that call's view.

import { DbError, invalid } from '@slicedb/encoding';
import type { Keyspace } from '../catalog/keyspace.ts';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { andThen, type MaybePromise, run, type Task, wait } from '../task.ts';
import type { Store } from './store.ts';
import { TransactionBuffer } from './transaction-buffer.ts';

export abstract class Locator<Space extends Keyspace> {
  readonly store: Store;
  /** The id of the database or index. One that is removed and created again under the same name has a new id. */
  readonly id: number;
  /** The last known definition. It may be stale, but every version encodes keys and values in the same way. */
  known: Space;

  constructor(store: Store, id: number, known: Space) {
    this.store = store;
    this.id = id;
    this.known = known;
  }

  protected abstract find(access: Access): MaybePromise<Space | undefined>;
  /** Returns what to read when a snapshot is older than the database or index, or throws. */
  protected abstract inOlderSnapshot(latest: Space): Space;

  *in(access: Access): Task<Space> {
    const found = this.find(access);
    const space = found instanceof Promise ? yield* wait(found) : found;
    if (space) {
      if (!access.lasting) this.known = space;
      return space;
    }
    const latest = access.lasting ? yield* this.store.readLatest((now) => wait(this.find(now))) : undefined;
    if (!latest) throw invalid(`The ${this.known.label} no longer exists. It was removed, rebuilt or never committed.`);
    if (access instanceof TransactionBuffer) {
      const message = `The ${latest.label} is newer than this transaction. Run the transaction again.`;
      throw new DbError('DB_LOCK_DEADLOCK', message, latest.subject);
    }
    return this.inOlderSnapshot(latest);
  }

  /**
   * Finds the database or index, and runs `work` on it. This saves each call from creating a generator closure, which
   * is slow because V8 gives every generator function its own prototype.
   */
  *with<A extends Access, T>(access: A, work: (access: A, space: Space) => Task<T>): Task<T> {
    return yield* work(access, yield* this.in(access));
  }

  latest(): MaybePromise<Space> {
    return run(this.store.readLatest((access) => this.in(access)));
  }
}

export class TableLocator extends Locator<Table> {
  constructor(store: Store, table: Table) {
    super(store, table.record.id, table);
  }

  protected find(access: Access): MaybePromise<Table | undefined> {
    return andThen(access.findTable(this.known.record.name), (table) =>
      table?.record.id === this.id ? table : undefined,
    );
  }

  /** The database's trees have no entries in a snapshot that predates it, so the database reads as empty. */
  protected inOlderSnapshot(latest: Table): Table {
    return latest;
  }
}

export class IndexLocator extends Locator<Index> {
  constructor(store: Store, index: Index) {
    super(store, index.record.id, index);
  }

  protected find(access: Access): MaybePromise<Index | undefined> {
    const table = access.findTable(this.known.table.record.name);
    return andThen(table, (found) => found?.indexes.find((index) => index.record.id === this.id));
  }

  protected inOlderSnapshot(latest: Index): never {
    throw invalid(`The ${latest.label} is newer than the snapshot. Take a new snapshot.`);
  }
}
