import type { DatabaseInfo } from '@slicedb/core';
import { hasCode } from '@slicedb/encoding';
import { fromNotation, parseExactJson, quoted, readCell, toNotation, typeOfKey } from '@slicedb/formats';
import { Failure, UsageError } from '../failures.ts';
import { LostTypes } from '../output/lost-types.ts';
import { say } from '../output/messages.ts';
import { cellText, isPlainObject } from '../output/values.ts';
import { type ChangeFlags, changeStore } from '../store/change.ts';
import { parseHome } from '../store/home.ts';
import { type KeyFlags, keyReader, readPart } from '../store/typed-keys.ts';

interface PutFlags extends ChangeFlags, KeyFlags {
  exact?: boolean;
}

export async function put(home: string, name: string, key: string, json: string, flags: PutFlags) {
  const value = parseValue(json, flags);
  await changeStore(home, { ...flags, shared: true }, async (change) => {
    const { db, isNew } = await change.database(name);
    const info = await db.describe();
    const readKey = await keyReader(db, info, undefined, flags);
    await db.put(readKey(key), flags.exact ? checkedAsExact(value, info) : converted(value, info));
    if (change.isNew)
      say(`Created a new store ${typeof parseHome(home) === 'string' ? `in ${quoted(home)}` : 'on the servers'}.`);
    if (isNew) say(`Created the database ${quoted(name)}.`);
  });
}

function parseValue(json: string, { exact }: PutFlags): unknown {
  try {
    if (exact) return fromNotation(json);
    return parseExactJson(json, (digits) => {
      throw new UsageError(`The number ${digits} would lose digits. Write it as a string.`);
    });
  } catch (error) {
    if (hasCode(error, 'EINVAL')) throw new UsageError(`In the value, ${error.message}.`);
    if (!(error instanceof SyntaxError)) throw error;
    throw new UsageError(`${quoted(json)} is not JSON. Put it in single quotes, as in '{"name":"Nut"}' or '"text"'.`);
  }
}

const converted = (value: unknown, info: DatabaseInfo): unknown =>
  info.value === 'bytes' ? asBytes(value, info) : withColumnTypes(value, info, true);

/** Checks a value given with --exact. Throws if the database would not store it with the same types. */
function checkedAsExact(value: unknown, info: DatabaseInfo): unknown {
  const lost = new LostTypes();
  if (info.value === 'json') lost.add(value);
  if (!lost.names) return withColumnTypes(value, info, false);
  throw new Failure(`The values of ${quoted(info.name)} are JSON, which does not keep every type (${lost.names}).`);
}

function asBytes(value: unknown, info: DatabaseInfo): unknown {
  const bytes = typeof value === 'string' ? readPart(value, 'bytes') : undefined;
  if (bytes !== undefined) return bytes;
  throw new Failure(`The values of ${quoted(info.name)} are bytes. Give a JSON string, such as '"text\\\\00"'.`);
}

/**
 * Checks a value's fields against the column types that loads have recorded. With `readsText`, dates and bigints may be
 * given as text, which is how `get` prints them without --exact.
 */
function withColumnTypes(value: unknown, info: DatabaseInfo, readsText: boolean): unknown {
  if (!isPlainObject(value)) return value;
  for (const { name, type } of info.schema?.columns ?? []) {
    const given = Object.hasOwn(value, name) ? (value[name] ?? null) : null;
    if (given === null || type === undefined || type === 'json' || type === typeOfKey(given)) continue;
    const isSpelled = readsText && (type === 'date' || type === 'bigint');
    value[name] = isSpelled ? readCell(cellText(given), { name, type, origin: 'stored' }) : undefined;
    if (value[name] !== undefined) continue;
    throw new Failure(
      `Column ${quoted(name)} of ${quoted(info.name)} has the type ${type}, which ${toNotation(given)} does not fit.`,
    );
  }
  return value;
}
