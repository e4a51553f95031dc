import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Environment, importModule, type OpenOptions } from '@slicedb/core';
import { hasCode, messageOf } from '@slicedb/encoding';
import { open } from '../../index.ts';
import { Failure, UsageError } from '../failures.ts';

export interface HomeFlags {
  schema?: string;
  upgrade?: boolean;
}

/** Parses the HOME argument. Returns a folder's path, or an array of PostgreSQL URLs. */
export function parseHome(home: string): string | string[] {
  if (home === '') throw new UsageError('HOME is empty. Give a folder, or postgres:// URLs.');
  if (!/^\s*([a-z][\w+.-]+:\/\/|postgres(ql)?:)/i.test(home)) return home;
  // Split only at a comma that precedes a URL scheme, because a password may contain a comma.
  const urls = home.trim().split(/,\s*(?=\w+:\/\/)/);
  if (urls.every((url) => /^postgres(ql)?:\/\//.test(url))) return urls;
  throw new UsageError('HOME is a folder, or URLs that each begin with postgres:// and have commas between them.');
}

/** Opens a store read-only and shared, so that it works alongside a writer and locks nobody out. */
const openToRead = (folder: string, options: OpenOptions): Promise<Environment> =>
  open(folder, { ...options, shared: true });

const isOpenElsewhere = (error: unknown): boolean =>
  hasCode(error, 'EBUSY') && error.message.includes('open elsewhere');

/**
 * Opens a store for writing. Long work is faster with exclusive access, while short work (`options.shared`) should not
 * lock others out. If the preferred mode is not available, this tries the other one.
 */
async function openToWrite(folder: string, options: OpenOptions): Promise<Environment> {
  // A store that the command creates is never shared, because it is deleted again if the command fails.
  if (options.create !== false) return open(folder, { ...options, shared: false });
  let sharingError: unknown;
  for (const shared of options.shared ? [true, false] : [false, true]) {
    try {
      return await open(folder, { ...options, shared });
    } catch (error) {
      // A file system without sockets cannot hold a shared store, but may hold an unshared one.
      if (shared && options.shared && hasCode(error, 'EINVAL')) sharingError = error;
      else if (!isOpenElsewhere(error)) throw error;
    }
  }
  if (sharingError) throw sharingError;
  throw new Failure(
    `The store ${resolve(folder)} is open elsewhere, and not shared.`,
    'Wait for that command, or have that program open it with shared: true. Commands that only read work either way.',
  );
}

export async function openHome(home: string, options: OpenOptions): Promise<Environment> {
  const place = parseHome(home);
  if (typeof place === 'string') return (options.readOnly ? openToRead : openToWrite)(place, options);
  const { openPostgres } = await import('../../postgres.ts');
  return openPostgres(place, options);
}

/** Runs the --schema module, which supplies the callbacks that cannot be kept in a store. */
export async function applySchema(env: Environment, { schema }: HomeFlags): Promise<void> {
  if (schema === undefined) return;
  try {
    const module = await importModule(pathToFileURL(resolve(schema)).href);
    if (typeof module.default !== 'function')
      throw new Error('Its default export must be a function that takes the environment.');
    await module.default(env);
  } catch (error) {
    throw new Failure(`--schema ${schema}: ${messageOf(error).replace(/ imported from .*/s, '.')}`);
  }
}

/** Opens an existing store, runs `work` on it, and closes it. */
export async function withStore<T>(
  home: string,
  access: 'read' | 'write' | 'write briefly',
  flags: HomeFlags,
  work: (env: Environment) => Promise<T>,
): Promise<T> {
  const env = await openHome(home, {
    create: false,
    readOnly: access === 'read',
    shared: access === 'write briefly',
    upgrade: flags.upgrade,
  });
  try {
    await applySchema(env, flags);
    return await work(env);
  } finally {
    await env.close();
  }
}
