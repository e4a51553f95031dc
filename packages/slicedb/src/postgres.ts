import { checkOptions, createEnvironment, type Environment, type OpenOptions } from '@slicedb/core';
import { invalid, show } from '@slicedb/encoding';
import { DEFAULT_STALL_TIMEOUT, openCluster } from '@slicedb/postgres';
import { PoolSorters } from '@slicedb/worker';
import { checkOpenOptions, platform } from './embedded.ts';
import { workerEntry } from './worker-entry.ts';

/** A new store has one slice for each server, unless `slices` says otherwise. Every commit is synced. */
export interface PostgresOptions extends OpenOptions {
  /**
   * Milliseconds, default 30,000. The servers give up on a process that is silent this long in the middle of a commit,
   * and a process that lost the answer to a commit asks for it this long.
   */
  stallTimeout?: number | undefined;
}

const LEAST_STALL_TIMEOUT = 100;
const LONGEST_STALL_TIMEOUT = 60_000;

/** Opens the store whose slices lie in these PostgreSQL databases, and creates it if need be. */
export async function openPostgres(urls: readonly string[], options: PostgresOptions = {}): Promise<Environment> {
  checkOptions('openPostgres', options);
  const { stallTimeout = DEFAULT_STALL_TIMEOUT } = options;
  if (!Number.isInteger(stallTimeout) || stallTimeout < LEAST_STALL_TIMEOUT || stallTimeout > LONGEST_STALL_TIMEOUT) {
    const limits = `from ${LEAST_STALL_TIMEOUT} to ${LONGEST_STALL_TIMEOUT}`;
    throw invalid(`stallTimeout is a whole number of milliseconds ${limits}, not ${show(stallTimeout)}.`);
  }
  const settings = checkOpenOptions(options);
  const startSorters = (shares: number): PoolSorters => new PoolSorters(workerEntry(), shares, settings.loadMemory);
  return createEnvironment(await openCluster(urls, { ...settings, stallTimeout, startSorters }), platform);
}
