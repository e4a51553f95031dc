import type { Database, DatabaseOptions, Environment } from '@slicedb/core';
import { hasCode, messageOf } from '@slicedb/encoding';
import { complain, warn } from '../output/messages.ts';
import { rememberFolder } from './folder-state.ts';
import { applySchema, type HomeFlags, openHome, parseHome } from './home.ts';
import { nearDatabase, nearStore } from './news.ts';

export interface ChangeFlags extends HomeFlags {
  slices?: number;
  /** For work that is so short that it should keep nobody out. */
  shared?: boolean;
}

/** A command's work on a store, with the steps that take back what it has set up. */
export class Change {
  readonly env: Environment;
  /** Whether the command has made the store. */
  readonly isNew: boolean;
  /** Names that are much like one that it has made. */
  readonly doubts: (string | undefined)[] = [];
  readonly #undo: (() => Promise<void>)[] = [];

  constructor(env: Environment, isNew: boolean) {
    this.env = env;
    this.isNew = isNew;
  }

  onFailure(step: () => Promise<void>): void {
    this.#undo.push(step);
  }

  /** Opens a database as it is, or creates it with `options`. */
  async database(
    name: string,
    options?: DatabaseOptions<unknown, unknown>,
  ): Promise<{ db: Database<unknown>; isNew: boolean }> {
    const names = await this.env.databaseNames();
    const isNew = !names.includes(name);
    if (isNew) this.doubts.push(nearDatabase(name, names));
    const db = await this.env.database<unknown, unknown>(name, isNew ? options : undefined);
    // In a shared store, another process may have written to it meanwhile.
    if (isNew)
      this.onFailure(async () => ((await db.count({ limit: 1 })) === 0 ? this.env.removeDatabase(name) : undefined));
    return { db, isNew };
  }

  async undo(): Promise<void> {
    for (const step of this.#undo.toReversed()) await step();
  }
}

/** Runs `work` on a store, creating it if need be. If that fails, all that was created for it goes again. */
export async function changeStore<T>(
  home: string,
  flags: ChangeFlags,
  work: (change: Change) => Promise<T>,
): Promise<T> {
  const { env, isNew, remove } = await openOrCreate(home, flags);
  const change = new Change(env, isNew);
  if (remove) change.doubts.push(nearStore(home));
  let result: T;
  try {
    await applySchema(env, flags);
    result = await work(change);
  } catch (error) {
    const tell = (cause: unknown) => complain(`Could not take back what this command set up: ${messageOf(cause)}`);
    if (!remove) await change.undo().catch(tell);
    await env.close().catch(remove ? () => {} : tell);
    remove?.();
    throw error;
  }
  await env.close();
  for (const doubt of change.doubts) if (doubt) warn(doubt);
  return result;
}

/** `remove` is there if this call made a new store in a folder. */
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
    // Another process may have made the store between the two openings.
    return (await env.databaseNames()).length === 0 ? { env, isNew: true, remove } : { env, isNew: false };
  } catch (error) {
    if (!hasCode(error, 'EBUSY')) remove();
    throw error;
  }
}
