import { type DatabaseInfo, type Environment, isShared, outlineDatabases } from '@slicedb/core';
import { counted, quoted } from '@slicedb/formats';
import { Failure, UsageError } from '../failures.ts';
import { say } from '../output/messages.ts';
import { type HomeFlags, withStore } from '../store/home.ts';
import { existingDatabase, existingIndex } from '../store/names.ts';
import { BOUNDS, type BoundFlags, boundsOf, type KeyFlags, keyReader } from '../store/typed-keys.ts';

export async function remove(
  home: string,
  name: string,
  key: string | undefined,
  flags: HomeFlags & KeyFlags & BoundFlags,
) {
  const hasRange = BOUNDS.some((bound) => flags[bound] !== undefined);
  if (hasRange === (key !== undefined)) {
    throw new UsageError('Give either a KEY, or a range with --prefix, --gt, --gte, --lt or --lte.');
  }
  if (flags.prefix === '') throw new UsageError('--prefix is empty. To remove a whole database, use drop.');
  await withStore(home, 'write', flags, async (env) => {
    const db = await existingDatabase(env, name);
    const readKey = await keyReader(db, await db.describe(), undefined, flags);
    // Comparing record counts shows what cascades deleted. Skip that for a shared store, where the counts would include
    // other processes' changes. A store on PostgreSQL is shared too, and would have to read every record to count.
    const before = isShared(env) ? undefined : await recordCounts(env);
    const count =
      key === undefined ? await db.deleteRange(boundsOf(flags, readKey)) : Number(await db.delete(readKey(key)));
    if (count === 0)
      throw new Failure(`${quoted(name)} has no key ${key === undefined ? 'in that range' : quoted(key)}.`);
    const own = `${key === undefined ? counted(count, 'record') : quoted(key)} from ${quoted(name)}`;
    const after = before && (await recordCounts(env));
    say(`Deleted ${before && after?.get(name) !== undefined ? describeDeletions(before, after, name) : own}.`);
  });
}

/** The count of a damaged database may be unknown. */
type Counts = Map<string, number | undefined>;

const recordCounts = async (env: Environment): Promise<Counts> =>
  new Map((await outlineDatabases(env)).map(({ name, records }) => [name, records]));

function describeDeletions(before: Counts, after: Counts, first: string): string {
  return [...new Set([first, ...before.keys()])]
    .flatMap((name) => {
      const lost = (before.get(name) ?? 0) - (after.get(name) ?? Number.POSITIVE_INFINITY);
      return lost > 0 ? `${counted(lost, 'record')} from ${quoted(name)}` : [];
    })
    .join(' and ');
}

export function drop(home: string, name: string, flags: HomeFlags & { index?: string }) {
  return withStore(home, 'write briefly', flags, async (env) => {
    await existingDatabase(env, name);
    await (flags.index === undefined ? dropDatabase(env, name) : dropIndex(env, name, flags.index));
  });
}

async function dropDatabase(env: Environment, name: string): Promise<void> {
  const databases = await outlineDatabases(env);
  const referring = (child: DatabaseInfo) => child.indexes.find(({ foreign }) => foreign?.parent === name);
  const child = databases.find((other) => other.name !== name && referring(other));
  if (child) {
    throw new Failure(
      `The index ${quoted(referring(child)?.name ?? '')} of ${quoted(child.name)} has a foreign key to ${quoted(name)}.`,
      'Drop that index, with --index, or that database first.',
    );
  }
  await env.removeDatabase(name);
  const records = databases.find((database) => database.name === name)?.records;
  say(`Dropped the database ${quoted(name)}${records === undefined ? '' : `, with ${counted(records, 'record')}`}.`);
}

async function dropIndex(env: Environment, name: string, indexName: string): Promise<void> {
  const db = await env.database<unknown, unknown>(name);
  const { foreign } = existingIndex(await db.describe(), indexName);
  if (foreign) await (await env.database(foreign.parent)).dropForeign(await db.associate(indexName));
  await db.dropIndex(indexName);
  const rule = foreign ? `, and its foreign key to ${quoted(foreign.parent)}` : '';
  say(`Dropped the index ${quoted(indexName)} of ${quoted(name)}${rule}.`);
}
