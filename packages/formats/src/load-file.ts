import {
  type FileOptions,
  type FilePlan,
  type FileSupport,
  type FileTarget,
  type LoadOptions,
  type LoadResult,
  RowError,
} from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { expectationsOf } from './columns/expectations.ts';
import { mergeSchema } from './columns/schema.ts';
import { proposeDelimited } from './delimited/propose-delimited.ts';
import { detectFormat } from './detect-format.ts';
import { lastLines, withoutMargins } from './input/margins.ts';
import { Scratch } from './input/scratch.ts';
import { openSource, type Source, settleEncoding } from './input/source.ts';
import type { Job, Proposal } from './job.ts';
import { proposeJson } from './json/propose-json.ts';
import { splitJson } from './json/split-json.ts';
import { isSurprise } from './problems.ts';
import { RejectsFile } from './rejects.ts';
import { checkSettings } from './settings.ts';

/**
 * Loads with what the file's first rows suggest, so that a clean file is read once. If a later row proves that wrong,
 * it looks at the whole file and loads again. The result is the same wherever the odd row lies.
 */
export const loadFile: FileSupport['loadFile'] = async (target, path, options = {}) => {
  if (typeof path !== 'string' || path === '') throw invalid('loadFile takes the path of a file, or "-".');
  options.signal?.throwIfAborted();
  const job = await startJob(target, options);
  const rejects = job.settings.rejects === undefined ? undefined : new RejectsFile(job.settings.rejects, path);
  const attempt = (source: Source, isThorough: boolean) =>
    loadSource(source, isThorough, { target, job, rejects, onDuplicate: options.onDuplicate });
  try {
    const source = await openSource(path, job);
    const result = await attempt(source, false).catch(async (error) => {
      if (!isSurprise(error)) throw error;
      return attempt(await settleEncoding(source, job), true);
    });
    rejects?.keep();
    return result;
  } finally {
    rejects?.discard();
    await job.scratch.remove();
  }
};

async function startJob(target: FileTarget, options: LoadOptions & FileOptions): Promise<Job> {
  const settings = checkSettings(options);
  const said = new Set<string>();
  return {
    settings,
    expected: await expectationsOf(target, settings),
    scratch: new Scratch(target.scratchDirectory),
    signal: options.signal,
    onProgress: options.onProgress,
    notify(message) {
      if (!said.has(message)) options.onNotice?.(message);
      said.add(message);
    },
  };
}

/** `unit` is what row numbers count in messages: the records of a JSON array may share a line. */
async function propose(source: Source, job: Job, isThorough: boolean): Promise<Proposal & { unit: string }> {
  const span = withoutMargins(source.file, source.start, job.settings);
  const file = { ...source.file, end: span.end };
  // More likely a failed export than a table without rows, which still has a header or brackets.
  if (lastLines(file, span, 1).text === '') throw invalid(`${file.name} is empty.`);
  const format = detectFormat(file, span, job.settings);
  if (format === 'csv') return { ...(await proposeDelimited(file, span, job, isThorough)), unit: 'line' };
  if (!job.settings.format) job.notify(format === 'jsonl' ? 'Detected JSON Lines.' : 'Detected JSON.');
  if (format === 'jsonl') return { ...(await proposeJson(file, span, job, isThorough)), unit: 'line' };
  const lines = await job.scratch.write(file.name, splitJson(file, span, job.signal));
  return { ...(await proposeJson(lines, { start: 0, end: lines.end, firstLine: 1 }, job, isThorough)), unit: 'record' };
}

interface Destination extends Pick<LoadOptions, 'onDuplicate'> {
  target: FileTarget;
  job: Job;
  rejects: RejectsFile | undefined;
}

async function loadSource(source: Source, isThorough: boolean, destination: Destination): Promise<LoadResult> {
  const { target, job, rejects, onDuplicate } = destination;
  const proposal = await propose(source, job, isThorough);
  const { span, columns, layout, notices, unit } = proposal;
  const { name } = source.file;
  const plan: FilePlan = {
    ...span,
    name,
    columns: columns.map((column) => column.name),
    keyColumns: job.expected.key,
    tolerant: rejects !== undefined,
    layout,
  };
  try {
    const result = await target.load(plan, {
      signal: job.signal,
      onProgress: job.onProgress,
      onDuplicate,
      schema: mergeSchema(columns, job.expected),
      onRejects: (problems) => rejects?.write(problems, proposal, unit, job),
    });
    for (const notice of notices) job.notify(notice);
    return result;
  } catch (error) {
    if (unit === 'line' || !(error instanceof RowError)) throw error;
    throw new RowError(`${name}, ${unit} ${error.problem.line}`, error.problem);
  }
}
