import { type FileOptions, type LoadOptions, RowError } from '@slicedb/core';
import { messageOf } from '@slicedb/encoding';
import { checkSettings, counted, isNumbered, quoted } from '@slicedb/formats';
import { Failure, UsageError } from '../failures.ts';
import { catchInterruption } from '../interruption.ts';
import { sayLoaded } from '../output/load-summary.ts';
import { say, warn } from '../output/messages.ts';
import { withProgress } from '../output/progress.ts';
import { type ChangeFlags, changeStore } from '../store/change.ts';
import { declare, type IndexFlags, parseDeclarations } from '../store/declarations.ts';

/** The progress phases that count bytes. The others count records. */
const PHASES_OF_BYTES = ['receiving', 'unpacking', 'recoding', 'examining', 'reading'];

interface LoadFlags extends ChangeFlags, IndexFlags, FileOptions, Pick<LoadOptions, 'onDuplicate'> {
  numbered?: boolean;
}

export async function load(home: string, name: string, files: string[], flags: LoadFlags): Promise<void> {
  const { slices, schema, upgrade, index, unique, foreign, numbered, ...fileOptions } = flags;
  const declarations = parseDeclarations({ index, unique, foreign });
  checkUsage(fileOptions);
  const signal = catchInterruption();
  const started = performance.now();
  await changeStore(home, { slices, schema, upgrade }, async (change) => {
    const { db } = await change.database(name, numbered ? { type: 'recno' } : undefined);
    const info = await db.describe();
    if (numbered && !isNumbered(info.type)) throw new Failure(`${quoted(name)} exists, and has keys, not numbers.`);
    if (!flags.key && !info.schema?.key.length && !isNumbered(info.type)) {
      throw new UsageError(
        `The first load into ${quoted(name)} needs --key COL, or --numbered for rows without a key.`,
      );
    }
    const required = await declare(change, db, declarations, signal);
    if (files.includes('-') && process.stdin.isTTY) say('Reading from the keyboard. End with Ctrl-D.');
    const result = await withProgress(
      (onProgress) => db.loadFile(files, { ...fileOptions, require: required, signal, onProgress, onNotice: say }),
      PHASES_OF_BYTES,
    ).catch((error) => Promise.reject(signal.reason ?? explained(error, flags)));
    sayLoaded(result, 'row', name, started);
    if (result.rejected) warn(`${counted(result.rejected, 'row')} rejected; ${flags.rejects} has the reasons.`);
  });
}

function checkUsage(options: FileOptions): void {
  try {
    checkSettings(options);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function explained(error: unknown, { rejects }: LoadFlags): unknown {
  if (!(error instanceof RowError) || rejects !== undefined) return error;
  return new Failure(error.message, 'Nothing was stored. --rejects FILE loads the good rows and lists the others.');
}
