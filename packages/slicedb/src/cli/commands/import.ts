import { ImportTarget, isUnfinishedImport, type PortableDatabase } from '@slicedb/core';
import { counted, ExportReader, quoted } from '@slicedb/formats';
import { Failure } from '../failures.ts';
import { catchInterruption } from '../interruption.ts';
import { say, warn } from '../output/messages.ts';
import { sayNeededCode } from '../output/needed-code.ts';
import { withProgress } from '../output/progress.ts';
import { duration } from '../output/quantities.ts';
import { type ChangeFlags, changeStore } from '../store/change.ts';
import { applySchema } from '../store/home.ts';
import { type OutsideRule, outsideRules } from '../store/outside-rules.ts';

interface ImportFlags extends ChangeFlags {
  dropDanglingRules?: boolean;
}

export async function importStore(home: string, file: string, flags: ImportFlags): Promise<void> {
  const signal = catchInterruption();
  const started = performance.now();
  const reader = new ExportReader(file, signal);
  try {
    if (file === '-' && process.stdin.isTTY) say('Reading from the keyboard. End with Ctrl-D.');
    const databases = await reader.definitions();
    // The schema module runs after the import. If it ran first, it would create the databases that are to be imported.
    await changeStore(home, { ...flags, schema: undefined }, async (change) => {
      const existing = await change.env.databaseNames();
      checkNamesAreFree(databases, existing);
      const dropped = dropDanglingRules(databases, existing, flags);
      const { records } = await withProgress(async (onProgress) => {
        const target = new ImportTarget(change.env, { source: reader.name, signal, onProgress });
        change.onFailure(() => target.discard());
        for (const database of databases) await target.define(database);
        const counts = await reader.readInto(target);
        await target.publish();
        return counts;
      });
      await applySchema(change.env, flags);
      const seconds = (performance.now() - started) / 1000;
      say(
        `Imported ${counted(records, 'record')} into ${counted(databases.length, 'database')} in ${duration(seconds)}.`,
      );
      for (const { label } of dropped) warn(`${label}, which is not there. That rule was dropped.`);
      sayNeededCode(databases);
    });
  } catch (error) {
    throw signal.reason ?? error;
  } finally {
    await reader.close();
  }
}

function checkNamesAreFree(databases: PortableDatabase[], existing: string[]): void {
  for (const name of existing.filter(isUnfinishedImport))
    warn(`The database ${quoted(name)} is that of another import. If that was killed, remove it with slicedb drop.`);
  const taken = databases.map(({ name }) => name).filter((name) => existing.includes(name));
  if (taken.length === 0) return;
  throw new Failure(
    `The store already has ${taken.map(quoted).join(', ')}, and an import neither replaces a database nor adds to one.`,
    'Import into another store, or first remove the database with slicedb drop.',
  );
}

/**
 * Removes and returns the foreign keys whose parent is in neither the export nor the store. Throws if there are any and
 * --drop-dangling-rules was not given.
 */
function dropDanglingRules(databases: PortableDatabase[], existing: string[], flags: ImportFlags): OutsideRule[] {
  const dangling = outsideRules(databases).filter(({ parent }) => !existing.includes(parent));
  if (dangling.length > 0 && !flags.dropDanglingRules) {
    throw new Failure(
      `${dangling[0].label}, which is neither in the export nor in the store.`,
      `Import ${quoted(dangling[0].parent)} first, or give --drop-dangling-rules to keep the index without its rule.`,
    );
  }
  for (const { index } of dangling) index.foreign = undefined;
  return dangling;
}
