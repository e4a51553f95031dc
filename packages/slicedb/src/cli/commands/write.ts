import type { DatabaseInfo } from '@slicedb/core';
import { parseExactJson, quoted, readCell, typeOfKey } from '@slicedb/formats';
import { Failure, UsageError } from '../failures.ts';
import { say } from '../output/messages.ts';
import { cellText, isFields } from '../output/values.ts';
import { type ChangeFlags, changeStore } from '../store/change.ts';
import { parseHome } from '../store/home.ts';
import { type KeyFlags, keyReader, readPart } from '../store/typed-keys.ts';

export async function put(home: string, name: string, key: string, json: string, flags: ChangeFlags & KeyFlags) {
  const value = parseValue(json);
  await changeStore(home, flags, async (change) => {
    const { db, isNew } = await change.database(name);
    const info = await db.describe();
    const readKey = await keyReader(db, info, undefined, flags);
    await db.put(readKey(key), info.value === 'bytes' ? asBytes(value, info) : withColumnTypes(value, info));
    if (change.isNew)
      say(`Created a new store ${typeof parseHome(home) === 'string' ? `in ${quoted(home)}` : 'on the servers'}.`);
    if (isNew) say(`Created the database ${quoted(name)}.`);
  });
}

function parseValue(json: string): unknown {
  try {
    return parseExactJson(json, (digits) => {
      throw new UsageError(`The number ${digits} would lose digits. Write it as a string.`);
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new UsageError(`${quoted(json)} is not JSON. Put it in single quotes, as in '{"name":"Nut"}' or '"text"'.`);
  }
}

function asBytes(value: unknown, info: DatabaseInfo): unknown {
  const bytes = typeof value === 'string' ? readPart(value, 'bytes') : undefined;
  if (bytes !== undefined) return bytes;
  throw new Failure(`The values of ${quoted(info.name)} are bytes. Give a JSON string, such as '"text\\\\00"'.`);
}

/** Holds the fields to the types that loads have stored. Dates and bigints come as `get` prints them. */
function withColumnTypes(value: unknown, info: DatabaseInfo): unknown {
  if (!isFields(value)) return value;
  for (const { name, type } of info.schema?.columns ?? []) {
    const given = Object.hasOwn(value, name) ? value[name] : null;
    if (given === null || type === undefined || type === 'json' || type === typeOfKey(given)) continue;
    const isSpelled = type === 'date' || type === 'bigint';
    value[name] = isSpelled ? readCell(cellText(given), { name, type, origin: 'stored' }) : undefined;
    if (value[name] !== undefined) continue;
    throw new Failure(
      `Column ${quoted(name)} of ${quoted(info.name)} has the type ${type}, which ${JSON.stringify(given)} does not fit.`,
    );
  }
  return value;
}
