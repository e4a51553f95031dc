import { RowError } from '@slicedb/core';
import { DbError, invalid, MAX_NESTING } from '@slicedb/encoding';
import { readBytes, type TextFile } from '../input/file-window.ts';
import type { Job, Proposal } from '../input/job.ts';
import { Lines, type Span } from '../input/lines.ts';
import { isBlank } from '../input/margins.ts';
import { listed, shellWord } from '../wording.ts';
import { proposeJson } from './propose-json.ts';
import type { JsonLayout } from './read-json-lines.ts';
import { splitJson } from './split-json.ts';
import { recordPaths } from './wrapper.ts';

const HEAD = 256 * 1024;

/**
 * Proposes how to load JSON or JSON Lines. If the file is an object that seems only to wrap an array of records, it
 * suggests `--records`.
 */
export async function proposeDocument(
  file: TextFile,
  span: Span,
  format: 'json' | 'jsonl',
  job: Job,
  isFullScan: boolean,
): Promise<Proposal<JsonLayout>> {
  const { settings, expected } = job;
  if (!settings.format) job.notify(format === 'jsonl' ? 'Detected JSON Lines.' : 'Detected JSON.');
  const head = readBytes(file, span.start, HEAD);
  const mayWrap = settings.records === undefined && /^\s*\{/.test(head.toString('latin1', 0, 256));
  const flags = mayWrap ? recordPaths(head, MAX_NESTING).map((path) => `--records ${shellWord(path)}`) : [];
  const advice =
    flags.length > 0
      ? `If the records are those inside it, give ${listed(flags).replaceAll(', --', ' or --')}`
      : undefined;
  const proposal = await proposeRecords(file, span, format, job, isFullScan).catch((error: unknown) => {
    throw advice && error instanceof DbError && error.code === 'EINVAL' && !(error instanceof RowError)
      ? invalid(`${error.message} ${advice}.`)
      : error;
  });
  if (!advice || settings.format || !hasOneRecord(proposal)) return proposal;
  if (expected.key.length > 0)
    return { ...proposal, notices: [...proposal.notices, `The file is one record. ${advice}.`] };
  throw invalid(`${file.name} is one JSON object. ${advice}. If it is the one record, give --format json.`);
}

async function proposeRecords(
  file: TextFile,
  span: Span,
  format: string,
  job: Job,
  isFullScan: boolean,
): Promise<Proposal<JsonLayout>> {
  if (format === 'jsonl') return proposeJson(file, span, job, isFullScan);
  const lines = await job.scratch.write(file.name, splitJson(file, span, job));
  // Messages count records instead of lines, because several records of an array may share a line in the input.
  return { ...(await proposeJson(lines, { start: 0, end: lines.end, firstLine: 1 }, job, isFullScan)), unit: 'record' };
}

function hasOneRecord({ layout, span }: Proposal<JsonLayout>): boolean {
  if (layout.format !== 'json') return false;
  const lines = new Lines(layout.file, { ...span, end: Math.min(span.end, span.start + HEAD), exact: true });
  while (lines.next()) if (lines.text().trim() !== '') break;
  return isBlank(layout.file, { ...span, start: lines.finish().end });
}
