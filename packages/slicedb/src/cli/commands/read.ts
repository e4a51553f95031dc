import type { Database, DatabaseInfo, Environment, IndexEntry, ReadOptions } from '@slicedb/core';
import { messageOf } from '@slicedb/encoding';
import { counted, quoted, toNotation } from '@slicedb/formats';
import { Failure } from '../failures.ts';
import type { Found } from '../output/columns.ts';
import { LostTypes } from '../output/lost-types.ts';
import { say } from '../output/messages.ts';
import { formatOf, type OutputFlags, printRecords } from '../output/records.ts';
import { printLines } from '../output/results.ts';
import { escaped } from '../output/terminal-text.ts';
import { jsonText } from '../output/values.ts';
import { type HomeFlags, withStore } from '../store/home.ts';
import { existingDatabase, existingIndex } from '../store/names.ts';
import { parentFinder } from '../store/parents.ts';
import { type BoundFlags, boundsOf, type KeyFlags, keyReader } from '../store/typed-keys.ts';

interface GetFlags extends HomeFlags, KeyFlags {
  all?: boolean;
  exact?: boolean;
}

interface ListFlags extends HomeFlags, KeyFlags, OutputFlags {
  follow?: boolean;
  limit?: number;
  count?: boolean;
}

interface ScanFlags extends ListFlags, BoundFlags {
  index?: string;
  reverse?: boolean;
}

interface Subject {
  env: Environment;
  db: Database<unknown>;
  info: DatabaseInfo;
}

function withDatabase(home: string, name: string, flags: HomeFlags, work: (subject: Subject) => Promise<void>) {
  return withStore(home, 'read', flags, async (env) => {
    const db = await existingDatabase(env, name);
    await work({ env, db, info: await db.describe() });
  });
}

export function get(home: string, name: string, key: string, flags: GetFlags) {
  return withDatabase(home, name, flags, async ({ db, info }) => {
    const readKey = await keyReader(db, info, undefined, flags);
    const bound = readKey(key);
    const values = await db.values({ gte: bound, lte: bound, limit: flags.all ? undefined : 1 }).toArray();
    if (values.length === 0) throw new Failure(`${quoted(name)} has no key ${quoted(key)}.`);
    if (flags.exact) return printLines(values.map(exactText));
    await printLines(values.map(jsonText));
    const lost = new LostTypes();
    for (const value of values) lost.addUnlessBytes(value, info.value);
    lost.warn();
  });
}

function exactText(value: unknown): string {
  try {
    return escaped(toNotation(value));
  } catch (error) {
    throw new Failure(`Cannot print the value on one line: ${messageOf(error)}.`, 'export takes any value.');
  }
}

export function find(home: string, name: string, indexName: string, key: string, flags: ListFlags) {
  return withDatabase(home, name, flags, async (subject) => {
    const { db, info } = subject;
    const indexInfo = existingIndex(info, indexName);
    const index = await db.associate<unknown>(indexName);
    const bound = (await keyReader(index, info, indexInfo, flags))(key);
    const range = { gte: bound, lte: bound, limit: flags.limit };
    if (flags.count) return printLines([String(await index.count(range))]);
    const count = await list(subject, flags, (read) => recordsOf(index.entries({ ...range, ...read })));
    if (count === 0 && flags.limit !== 0)
      throw new Failure(`No record of ${quoted(name)} has ${indexName} ${quoted(key)}.`);
  });
}

export function scan(home: string, name: string, flags: ScanFlags) {
  return withDatabase(home, name, flags, async (subject) => {
    const { db, info } = subject;
    const indexInfo = flags.index === undefined ? undefined : existingIndex(info, flags.index);
    const index = indexInfo && (await db.associate<unknown>(indexInfo.name));
    const bounds = boundsOf(flags, await keyReader(index ?? db, info, indexInfo, flags));
    const range = { ...bounds, limit: flags.limit, reverse: flags.reverse };
    if (flags.count) return printLines([String(await (index ?? db).count(range))]);
    await list(subject, flags, (read) =>
      index ? recordsOf(index.entries({ ...range, ...read })) : db.entries({ ...range, ...read }),
    );
  });
}

async function* recordsOf(entries: AsyncIterable<IndexEntry<unknown, unknown, unknown>>): AsyncIterable<Found> {
  for await (const { primaryKey, value } of entries) yield { key: primaryKey, value };
}

/** Prints records, with their parents if --follow is given, all from one snapshot. Returns the number of records. */
async function list(
  { env, db, info }: Subject,
  flags: ListFlags,
  records: (read: ReadOptions) => AsyncIterable<Found>,
) {
  const snapshot = env.snapshot();
  try {
    if (flags.follow && !info.indexes.some(({ foreign }) => foreign))
      say(`${quoted(info.name)} has no foreign key to follow.`);
    const addParents = flags.follow ? await parentFinder(env, db, info, { snapshot }) : undefined;
    const lost = formatOf(flags) === 'jsonl' ? new LostTypes() : undefined;
    const all = async function* () {
      for await (const { key, value } of records({ snapshot })) {
        const found: Found = addParents ? await addParents({ key, value }) : { key, value };
        lost?.addUnlessBytes(key, info.key);
        lost?.addUnlessBytes(value, info.value);
        if (found.parents) lost?.add(found.parents);
        yield found;
      }
    };
    const count = await printRecords(all, info.schema?.key, flags);
    lost?.warn();
    if (process.stdout.isTTY && !flags.format) say(`(${counted(count, 'record')})`);
    return count;
  } finally {
    await snapshot.close();
  }
}
