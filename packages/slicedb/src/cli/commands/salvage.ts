import type { LostRange, SalvageReport } from '@slicedb/core';
import { counted, quoted } from '@slicedb/formats';
import { salvage as salvageStore } from '../../salvage.ts';
import { OutputClosed, UsageError } from '../failures.ts';
import { catchInterruption } from '../interruption.ts';
import { LostTypes } from '../output/lost-types.ts';
import { warn } from '../output/messages.ts';
import { withProgress } from '../output/progress.ts';
import { printLines } from '../output/results.ts';
import { escaped } from '../output/terminal-text.ts';
import { jsonText } from '../output/values.ts';
import { applySchema, type HomeFlags, parseHome } from '../store/home.ts';

const INCOMPLETE_EXIT_CODE = 3;

function lostLine({ database, slice, gte, lt }: LostRange): string {
  const from = gte === undefined ? 'the first key' : jsonText(gte);
  const to = lt === undefined ? 'to the last key' : `up to ${jsonText(lt)}`;
  return `Records of ${quoted(database)} on slice ${slice} may be lost, from ${from} ${to}.`;
}

function reportLines(into: string, { saved, lost, problems, incomplete }: SalvageReport): string[] {
  const doubt = saved === 0 ? 'Nothing could be read, so restore a backup.' : 'The copy may lack some.';
  const verdict = incomplete ? doubt : 'None was lost.';
  return [...problems, ...lost.map(lostLine), `Saved ${counted(saved, 'record')} to ${into}. ${verdict}`].map(escaped);
}

/** A bound that has become text would select other keys. */
function warnOfLostTypes({ lost }: SalvageReport): void {
  const types = new LostTypes();
  types.add(lost);
  if (types.names)
    warn(`The lost ranges have keys that are shown as text (${types.names}). salvage() keeps their types.`);
}

export async function salvage(home: string, into: string, flags: HomeFlags & { json?: boolean }): Promise<void> {
  if ([home, into].some((place) => typeof parseHome(place) !== 'string'))
    throw new UsageError("salvage works on folders. For PostgreSQL, use the server's own tools.");
  const signal = catchInterruption();
  const report = await withProgress((onProgress) =>
    salvageStore(home, into, { signal, onProgress, schema: (env) => applySchema(env, flags) }),
  );
  warnOfLostTypes(report);
  // The exit code must report the result even if the reader has closed standard output.
  if (report.incomplete) process.exitCode = INCOMPLETE_EXIT_CODE;
  await printLines(flags.json ? [jsonText(report)] : reportLines(into, report)).catch((error: unknown) => {
    if (!(error instanceof OutputClosed)) throw error;
  });
}
