import { checkSliceCount, invalid, prepareHashing, show } from '@slicedb/encoding';
import type { Database, Environment, Snapshot, Transaction } from '../api/handles.ts';
import type { Progress, ProgressOptions, TransactionOptions, WriteOrder } from '../api/options.ts';
import type { EnvironmentStat, VerifyReport } from '../api/reports.ts';
import type { Backend, CopyTarget } from '../backend/backend.ts';
import type { Platform } from '../backend/platform.ts';
import { passingErrors } from '../caller-errors.ts';
import { readCatalog } from '../catalog/catalog.ts';
import { copyStore } from '../maintenance/copy.ts';
import { type DatabaseOutline, outline, stat } from '../maintenance/stat.ts';
import { verify } from '../maintenance/verify.ts';
import { checkCallback } from '../options/arguments.ts';
import { checkOptions } from '../options/check.ts';
import { SELF } from '../options/proxies.ts';
import { wrapPublicMethods } from '../options/public-methods.ts';
import { openDatabase, removeDatabase } from '../schema/databases.ts';
import { run } from '../task.ts';
import { runTransaction } from '../transaction/run-transaction.ts';
import { SnapshotHandle } from '../transaction/snapshot.ts';
import { Store } from '../transaction/store.ts';
import { TransactionHandle } from '../transaction/transaction.ts';
import { DatabaseHandle } from './database.ts';

class EnvironmentHandle implements Environment {
  static {
    wrapPublicMethods(EnvironmentHandle);
  }

  readonly [SELF]: unknown = this;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  static storeOf(environment: Environment): Store {
    if (environment instanceof EnvironmentHandle) return environment.#store;
    throw invalid(`${show(environment)} is not an open store.`);
  }

  get sliceCount(): number {
    return this.#store.backend.sliceCount;
  }

  async database<K, V>(name: string, options: object = {}): Promise<Database<K, V>> {
    this.#store.check();
    return new DatabaseHandle(this.#store, await this.#store.track(openDatabase(this.#store, name, options)));
  }

  async databaseNames(options?: unknown): Promise<string[]> {
    checkOptions('databaseNames', options);
    this.#store.check();
    return (await this.#store.read(undefined, readCatalog)).map((record) => record.name);
  }

  async removeDatabase(name: string, options?: unknown): Promise<void> {
    checkOptions('removeDatabase', options);
    const store = this.#store;
    store.checkWritable();
    await store.alone(name, async () =>
      store.write(undefined, { database: name, changesOthers: true }, (txnBuffer) => removeDatabase(txnBuffer, name)),
    );
  }

  async transaction<T>(work: (txn: Transaction) => T | Promise<T>, options?: TransactionOptions): Promise<T> {
    this.#store.check();
    checkOptions('transaction', options);
    const retries = options?.retries ?? Number.POSITIVE_INFINITY;
    if (typeof work !== 'function') throw invalid(`transaction() needs a function, and ${show(work)} is not one.`);
    const isComparable = typeof retries !== 'object' && typeof retries !== 'symbol';
    if (!(isComparable && retries >= 0)) throw invalid(`retries is a number from 0, and ${show(retries)} is not.`);
    return runTransaction(this.#store, work, retries);
  }

  begin(options?: unknown): Transaction {
    checkOptions('begin', options);
    this.#store.check();
    return new TransactionHandle(this.#store);
  }

  snapshot(options?: unknown): Snapshot {
    checkOptions('snapshot', options);
    this.#store.check();
    return new SnapshotHandle(this.#store);
  }

  async stat(options?: unknown): Promise<EnvironmentStat> {
    checkOptions('stat', options);
    this.#store.check();
    return this.#store.read(undefined, (access) => stat(access, this.#store.backend));
  }

  async verify(options?: unknown): Promise<VerifyReport> {
    checkOptions('verify', options);
    this.#store.check();
    return this.#store.track(verify(this.#store));
  }

  async backup(directory: string, options?: unknown): Promise<void> {
    checkOptions('backup', options);
    const store = this.#store;
    await copyEnvironment(this, () => store.platform.createBackup(directory, this.sliceCount));
  }

  async reslice(count: number, options?: ProgressOptions): Promise<void> {
    checkOptions('reslice', options);
    checkCallback('onProgress', options?.onProgress);
    this.#store.checkWritable();
    const { backend, loadSources } = this.#store;
    const slices = checkSliceCount(count);
    const onProgress = options?.onProgress ? passingErrors(options.onProgress) : undefined;
    await this.#store.track(loadSources.runReslice(() => backend.reslice(slices, onProgress)));
  }

  async compact(): Promise<void> {
    this.#store.checkWritable();
    await this.#store.track(this.#store.backend.compact());
  }

  async close(): Promise<void> {
    this.#store.checkOutsideCallback();
    return this.#store.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

export const storeOf = (environment: Environment): Store => EnvironmentHandle.storeOf(environment);

/** Returns true if other processes may be writing to the store too. */
export const isShared = (environment: Environment): boolean => storeOf(environment).backend.shared;

/** Like `stat`, but it works on a damaged store, and counts only each database's records. */
export const outlineDatabases = async (environment: Environment): Promise<DatabaseOutline[]> =>
  storeOf(environment).read(undefined, outline);

/** Wraps a backend in the public API. If that fails, it closes the backend. */
export async function createEnvironment(
  backend: Backend,
  platform: Platform,
  writeOrder: WriteOrder = 'database',
): Promise<Environment> {
  const store = new Store(backend, platform, writeOrder);
  try {
    await prepareHashing();
    await run(store.readLatest((access) => store.catalog.learnShapes(access.view)));
  } catch (error) {
    await backend.close();
    throw error;
  }
  return new EnvironmentHandle(store);
}

/** Copies a snapshot of the whole store into a new store of any kind. */
export async function copyEnvironment(
  environment: Environment,
  createTarget: () => Promise<CopyTarget>,
  onProgress?: Progress,
): Promise<void> {
  const store = EnvironmentHandle.storeOf(environment);
  store.check();
  await store.track(run(store.readLatest((access) => copyStore(access, createTarget, onProgress))));
}
