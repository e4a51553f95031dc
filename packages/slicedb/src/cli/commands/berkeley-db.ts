// The `dump` and `restore` commands, which write and read the format of Berkeley DB's db_dump and db_load.
import type { Database, DatabaseInfo } from '@slicedb/core';
import { DumpReader, type DumpRecord, isNumbered, quoted, writeDump } from '@slicedb/formats';
import { Failure } from '../failures.ts';
import { catchInterruption } from '../interruption.ts';
import { sayLoaded } from '../output/load-summary.ts';
import { say, warn } from '../output/messages.ts';
import { withProgress } from '../output/progress.ts';
import { print } from '../output/results.ts';
import { jsonText } from '../output/values.ts';
import { type ChangeFlags, changeStore } from '../store/change.ts';
import { type HomeFlags, withStore } from '../store/home.ts';
import { existingDatabase } from '../store/names.ts';

export async function restore(home: string, name: string, file: string, flags: ChangeFlags & { from?: string }) {
  const signal = catchInterruption();
  const started = performance.now();
  const reader = new DumpReader(file, signal);
  try {
    const header = await reader.header(flags.from);
    const key = isNumbered(header.options.type) ? undefined : 'bytes';
    await changeStore(home, flags, async (change) => {
      const options = { ...header.options, key, value: 'bytes' } as const;
      const { db, isNew } = await change.database(name, options);
      if (!isNew) checkSameSettings(await db.describe(), options);
      const records = reader.records(header, flags.from === undefined);
      const result = await withProgress((onProgress) => db.load(records, { signal, onProgress }));
      if (header.leftOut.length > 0) {
        say(`Left out ${header.leftOut.join(', ')}, which only Berkeley DB has. db_load -c sets such options again.`);
      }
      sayLoaded(result, 'record', name, started);
    });
  } catch (error) {
    throw signal.reason ?? error;
  } finally {
    await reader.close();
  }
}

/** Throws unless an existing database has the settings that the dump needs, such as its type and its bindings. */
function checkSameSettings(info: DatabaseInfo, wanted: Partial<DatabaseInfo>): void {
  const settings = ['type', 'duplicates', 'recordLength', 'value', ...(wanted.key ? (['key'] as const) : [])] as const;
  const differing = settings.find((setting) => info[setting] !== wanted[setting]);
  if (!differing) return;
  const [has, needs] = [info, wanted].map((options) => options[differing] ?? 'none');
  throw new Failure(
    `${quoted(info.name)} exists with ${differing}: ${has}, but the dump needs ${needs}. Restore it under another name.`,
  );
}

export function dump(home: string, name: string, flags: HomeFlags & { print?: boolean }) {
  return withStore(home, 'read', flags, async (env) => {
    const db = await existingDatabase(env, name);
    const info = await db.describe();
    const snapshot = env.snapshot();
    try {
      const [last] = await db.keys({ snapshot, reverse: true, limit: 1 }).toArray();
      const hasGaps = isNumbered(info.type) && (last ?? 0) !== (await db.count({ snapshot }));
      if (hasGaps && flags.print)
        warn('Writing hex: the record numbers have gaps, and db_load misreads them with --print.');
      const header = {
        options: info,
        isPrintable: Boolean(flags.print) && !hasGaps,
        hasKeys: hasGaps || !isNumbered(info.type),
      };
      for await (const chunk of writeDump(header, asBytes(db.entries({ snapshot }), info))) await print(chunk);
    } finally {
      await snapshot.close();
    }
  });
}

/** Encodes records for a dump: bytes as they are, text as UTF-8, and the rest as JSON, which any program can parse. */
async function* asBytes(
  entries: ReturnType<Database<unknown>['entries']>,
  info: DatabaseInfo,
): AsyncGenerator<DumpRecord> {
  const keyKinds = new Set<string>();
  let isAnyJson = false;
  const encode = (data: unknown, isText: boolean): Uint8Array => {
    if (data instanceof Uint8Array) return data;
    isAnyJson ||= !isText;
    return Buffer.from(isText ? String(data) : jsonText(data));
  };
  for await (const { key, value } of entries) {
    keyKinds.add(typeof key);
    const isNumber = isNumbered(info.type) && typeof key === 'number';
    yield [isNumber ? key : encode(key, typeof key === 'string'), encode(value, info.value === 'utf8')];
  }
  if (isAnyJson) say(`${quoted(info.name)} holds more than bytes and text, and the dump has that as JSON.`);
  if (keyKinds.size > 1)
    warn('The keys have several types, so that two of them, such as 1 and "1", may be alike in the dump.');
}
