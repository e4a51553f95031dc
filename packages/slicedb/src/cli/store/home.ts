import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Environment, importModule, type OpenOptions } from '@slicedb/core';
import { hasCode, messageOf, systemCode } from '@slicedb/encoding';
import { open } from '../../index.ts';
import { Failure, UsageError } from '../failures.ts';

export interface HomeFlags {
  schema?: string;
  upgrade?: boolean;
}

/** A folder, or the URLs of PostgreSQL servers. */
export function parseHome(home: string): string | string[] {
  if (home === '') throw new UsageError('HOME is empty. Give a folder, or postgres:// URLs.');
  if (!/^\s*([a-z][\w+.-]+:\/\/|postgres(ql)?:)/i.test(home)) return home;
  // A password may hold a comma.
  const urls = home.trim().split(/,\s*(?=\w+:\/\/)/);
  if (urls.every((url) => /^postgres(ql)?:\/\//.test(url))) return urls;
  throw new UsageError('HOME is a folder, or URLs that each begin with postgres:// and have commas between them.');
}

/** It follows whoever is writing, and keeps nobody out. That takes a descriptor for each run file. */
const openToRead = (folder: string, options: OpenOptions): Promise<Environment> =>
  open(folder, { ...options, shared: true }).catch((error: unknown) => {
    if (hasCode(error, 'EINVAL') && systemCode(error.cause) === 'EMFILE') return open(folder, options);
    throw error;
  });

/** Long work is quicker with the store to itself, and short work should keep nobody out. Each falls back on the other way. */
async function openToWrite(folder: string, options: OpenOptions): Promise<Environment> {
  // A store that the command creates must be its own, as it is removed again after a failure.
  if (options.create !== false) return open(folder, { ...options, shared: false });
  for (const shared of options.shared ? [true, false] : [false, true]) {
    try {
      return await open(folder, { ...options, shared });
    } catch (error) {
      const mayLackSockets = shared && options.shared && hasCode(error, 'EINVAL');
      if (!mayLackSockets && (!hasCode(error, 'EBUSY') || error.message.includes('--upgrade'))) throw error;
    }
  }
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

/** Lets the user's module give the callbacks that a store cannot keep. */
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

/** Runs `work` on a store that exists. */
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
