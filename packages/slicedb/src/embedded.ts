import fs from 'node:fs';
import {
  checkOptions,
  createEnvironment,
  type Environment,
  type OpenOptions,
  type Platform,
  type SalvageTarget,
  type WriteOrder,
} from '@slicedb/core';
import { checkSliceCount, invalid, MAX_SLICES, show } from '@slicedb/encoding';
import { FolderHost, listFolder } from '@slicedb/folder';
import { loadFile, readerFor } from '@slicedb/formats';
import { createCopyTarget, DEFAULT_TUNING, openStore, type StoreOptions } from '@slicedb/slice-router';
import { explain, imitateStore, removeEmptyFolder } from '@slicedb/storage';
import { usableCores } from '@slicedb/worker';
import { workerEntry } from './worker-entry.ts';

const MIN_LOAD_MEMORY = 2 ** 16;

export const onePerCore = (): number => Math.min(usableCores(), MAX_SLICES);

function isEmptyFolder(path: string): boolean {
  try {
    return fs.statSync(path).isDirectory() && listFolder(path).length === 0;
  } catch (error) {
    throw explain(path, error);
  }
}

/**
 * Creates an empty store in a new or empty folder, as the target of a copy, a backup or a salvage. If it is to replace
 * the store in `original`, it gets that store's owner and mode.
 */
export async function createEmbeddedCopy(directory: string, slices: number, original?: string): Promise<SalvageTarget> {
  checkSliceCount(slices);
  const existed = typeof directory === 'string' && fs.existsSync(directory);
  if (existed && !isEmptyFolder(directory)) {
    throw invalid(`Cannot write a copy to ${directory}: something is there already. Name a new or empty folder.`);
  }
  const host = await FolderHost.take(directory, { workerEntry: workerEntry(), readOnly: false, create: true });
  const target = await createCopyTarget(host, slices, DEFAULT_TUNING, () => {
    host.erase();
    if (!existed) removeEmptyFolder(host.name);
  });
  try {
    if (original !== undefined) imitateStore(host.name, original, !existed);
    return target;
  } catch (error) {
    await target.discard();
    throw explain(host.name, error);
  }
}

export const platform: Platform = { files: { loadFile, readerFor }, createBackup: createEmbeddedCopy };

export interface OpenSettings {
  slices: number | undefined;
  create: boolean;
  readOnly: boolean;
  durability: 'sync' | 'os';
  writeOrder: WriteOrder;
  loadMemory: number;
  cacheSize: number;
}

/** Validates the options, and returns them with defaults filled in. */
export function checkOpenOptions(options: OpenOptions): OpenSettings {
  const { slices, create = true, readOnly = false, durability = 'sync', writeOrder = 'database' } = options;
  const { loadMemory = DEFAULT_TUNING.loadMemory, cacheSize = DEFAULT_TUNING.cacheSize } = options;
  if (slices !== undefined) checkSliceCount(slices);
  if (durability !== 'sync' && durability !== 'os')
    throw invalid(`durability is 'sync' or 'os', not ${show(durability)}.`);
  if (writeOrder !== 'database' && writeOrder !== 'key')
    throw invalid(`writeOrder is 'database' or 'key', not ${show(writeOrder)}.`);
  if (!Number.isSafeInteger(loadMemory) || loadMemory < MIN_LOAD_MEMORY) {
    throw invalid(`loadMemory is a whole number of bytes from ${MIN_LOAD_MEMORY}, not ${show(loadMemory)}.`);
  }
  if (!Number.isSafeInteger(cacheSize) || cacheSize < 0) {
    throw invalid(`cacheSize is a whole number of bytes, not ${show(cacheSize)}.`);
  }
  return { slices, create, readOnly, durability, writeOrder, loadMemory, cacheSize };
}

/**
 * Opens the store in the folder `home`, and creates it if needed. Only one instance at a time can open a store for
 * writing, unless all of them pass `shared: true`.
 */
export async function open(home: string, options?: OpenOptions): Promise<Environment> {
  checkOptions('open', options);
  const { slices, create, readOnly, durability, writeOrder, loadMemory, cacheSize } = checkOpenOptions(options ?? {});
  const folder = { workerEntry: workerEntry(), readOnly, create, upgrade: options?.upgrade === true };
  const store: StoreOptions = {
    slices,
    defaultSlices: onePerCore(),
    create,
    readOnly,
    sync: durability === 'sync',
    tuning: { ...DEFAULT_TUNING, loadMemory, cacheSize },
    legacyFormat: () => import('@slicedb/legacy-format'),
  };
  // The import is dynamic, so that only programs that share a store load the code for it.
  const shared = options?.shared ? await (await import('./shared.ts')).openShared(home, folder, store) : undefined;
  const backend = shared ?? (await openStore(await FolderHost.take(home, folder), store));
  return createEnvironment(backend, platform, writeOrder);
}
