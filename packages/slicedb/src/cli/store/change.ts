import type { Database, DatabaseOptions, Environment } from '@slicedb/core';
import { hasCode, messageOf } from '@slicedb/encoding';
import { printError, warn } from '../output/messages.ts';
import { rememberFolder } from './folder-state.ts';
import { applySchema, type HomeFlags, openHome, parseHome } from './home.ts';
import { nearDatabase, nearStore } from './typos.ts';

export interface ChangeFlags extends HomeFlags {
  slices?: number;
  /** Whether to prefer opening the store as shared. Short commands set this, so that they lock no other process out. */
  shared?: boolean;
}

/** A command's changes to a store, with the steps that undo them if the command fails. */
export class Change {
  readonly env: Environment;
  /** Whether the command created the store. */
  readonly isNew: boolean;
  /** Warnings to print on success, about new names that resemble existing ones and may be typos. */
  readonly typoWarnings: (string | undefined)[] = [];
  readonly #undo: (() => Promise<void>)[] = [];

  constructor(env: Environment, isNew: boolean) {
    this.env = env;
    this.isNew = isNew;
  }

  onFailure(step: () => Promise<void>): void {
    this.#undo.push(step);
  }

  /** Opens an existing database with its stored options, or creates it with `options`. */
  async database(
    name: string,
    options?: DatabaseOptions<unknown, unknown>,
  ): Promise<{ db: Database<unknown>; isNew: boolean }> {
    const names = await this.env.databaseNames();
    const isNew = !names.includes(name);
    if (isNew) this.typoWarnings.push(nearDatabase(name, names));
    const db = await this.env.database<unknown, unknown>(name, isNew ? options : undefined);
    // Remove the database only if it is empty: in a shared store, another process may have written to it meanwhile.
    if (isNew)
      this.onFailure(async () => ((await db.count({ limit: 1 })) === 0 ? this.env.removeDatabase(name) : undefined));
    return { db, isNew };
  }

  async undo(): Promise<void> {
    for (const step of this.#undo.toReversed()) await step();
  }
}

/**
 * Runs `work` on a store, which is created if needed. If `work` fails, a store that was created in a folder is deleted.
 * Any other store stays, and the steps registered with `Change.onFailure` are run on it.
 */
export async function changeStore<T>(
  home: string,
  flags: ChangeFlags,
  work: (change: Change) => Promise<T>,
): Promise<T> {
  const { env, isNew, remove } = await openOrCreate(home, flags);
  const change = new Change(env, isNew);
  if (remove) change.typoWarnings.push(nearStore(home));
  let result: T;
  try {
    await applySchema(env, flags);
    result = await work(change);
  } catch (error) {
    const tell = (cause: unknown) => printError(`Could not take back what this command set up: ${messageOf(cause)}`);
    if (!remove) await change.undo().catch(tell);
    await env.close().catch(remove ? () => {} : tell);
    remove?.();
    throw error;
  }
  await env.close();
  for (const warning of change.typoWarnings) if (warning) warn(warning);
  return result;
}

/** Opens or creates a store. If this call created the store in a folder, the result's `remove` deletes it again. */
async function openOrCreate(
  home: string,
  { slices, upgrade, shared }: ChangeFlags,
): Promise<{ env: Environment; isNew: boolean; remove?: () => void }> {
  try {
    return { env: await openHome(home, { slices, upgrade, shared, create: false }), isNew: false };
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
  }
  if (typeof parseHome(home) !== 'string') return { env: await openHome(home, { slices }), isNew: true };
  const remove = rememberFolder(home);
  try {
    const env = await openHome(home, { slices });
    // Another process may have created the store between the two calls to `openHome`.
    return (await env.databaseNames()).length === 0 ? { env, isNew: true, remove } : { env, isNew: false };
  } catch (error) {
    if (!hasCode(error, 'EBUSY')) remove();
    throw error;
  }
}
