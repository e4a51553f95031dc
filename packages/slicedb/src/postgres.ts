import { checkOptions, createEnvironment, type Environment, type OpenOptions } from '@slicedb/core';
import { invalid, show } from '@slicedb/encoding';
import { DEFAULT_STALL_TIMEOUT, openCluster } from '@slicedb/postgres';
import { PoolSorters } from '@slicedb/worker';
import { checkOpenOptions, platform } from './embedded.ts';
import { workerEntry } from './worker-entry.ts';

/** The options of `openPostgres`. By default, a new store has one slice for each server. Every commit is synced. */
export interface PostgresOptions extends OpenOptions {
  /**
   * How long the servers wait for a process that goes silent during a commit, and how long a process keeps asking for
   * the outcome of a commit after it loses its connection. In milliseconds, from 100 to 60,000. The default is 30,000.
   */
  stallTimeout?: number | undefined;
}

const MIN_STALL_TIMEOUT = 100;
const MAX_STALL_TIMEOUT = 60_000;

/** Opens the store whose slices are in these PostgreSQL databases, and creates it if needed. */
export async function openPostgres(urls: readonly string[], options?: PostgresOptions): Promise<Environment> {
  checkOptions('openPostgres', options);
  const { stallTimeout = DEFAULT_STALL_TIMEOUT } = options ?? {};
  if (!Number.isInteger(stallTimeout) || stallTimeout < MIN_STALL_TIMEOUT || stallTimeout > MAX_STALL_TIMEOUT) {
    const limits = `from ${MIN_STALL_TIMEOUT} to ${MAX_STALL_TIMEOUT}`;
    throw invalid(`stallTimeout is a whole number of milliseconds ${limits}, not ${show(stallTimeout)}.`);
  }
  const settings = checkOpenOptions(options ?? {});
  const startSorters = (servers: number): PoolSorters => new PoolSorters(workerEntry(), servers, settings.loadMemory);
  const backend = await openCluster(urls, { ...settings, stallTimeout, startSorters });
  return createEnvironment(backend, platform, settings.writeOrder);
}
