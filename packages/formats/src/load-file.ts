import type { FileOptions, FilePlan, FileSupport, FileTarget, LoadOptions, LoadResult } from '@slicedb/core';
import { passingErrors } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { expectationsOf } from './columns/expectations.ts';
import { mergeSchema } from './columns/schema.ts';
import { inputName } from './input/byte-stream.ts';
import type { Job } from './input/job.ts';
import { Scratch } from './input/scratch.ts';
import { openSource, settleEncoding } from './input/source.ts';
import { isSampleMismatch } from './problems.ts';
import { type Input, proposeAll } from './propose.ts';
import { RejectsFile } from './rejects.ts';
import { checkPath, checkSettings } from './settings.ts';

/**
 * Loads one or more files into a database, in one commit.
 *
 * The first pass infers each file's layout and column types from a sample of its first rows, so a clean file is read
 * only once. If a later row contradicts the sample, the load starts again and infers them from a full scan. The result
 * therefore does not depend on where in the file an unusual row is.
 */
export const loadFile: FileSupport['loadFile'] = async (target, given, options = {}) => {
  const paths = checkPaths(given);
  options.signal?.throwIfAborted();
  const job = await startJob(target, options);
  const rejects = job.settings.rejects === undefined ? undefined : new RejectsFile(job.settings.rejects, paths);
  const destination = { target, job, rejects, onDuplicate: options.onDuplicate };
  try {
    const inputs: Input[] = [];
    const notifierFor = notifiers(job, paths.length > 1);
    for (const path of paths) {
      const own = { ...job, notify: notifierFor(inputName(path)) };
      inputs.push({ job: own, source: await openSource(path, own) });
    }
    return await loadInputs(inputs, false, destination).catch(async (error) => {
      if (!isSampleMismatch(error)) throw error;
      for (const input of inputs) input.source = await settleEncoding(input.source, input.job);
      return loadInputs(inputs, true, destination);
    });
  } finally {
    rejects?.discard();
    job.scratch.remove();
  }
};

function checkPaths(given: string | readonly string[]): string[] {
  const paths = [given].flat();
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string' || path === '')) {
    throw invalid('loadFile takes the path of a file, or "-", or a list of paths.');
  }
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) throw invalid('Standard input, "-", can be read only once.');
  return paths.map(checkPath);
}

async function startJob(target: FileTarget, options: LoadOptions & FileOptions): Promise<Job> {
  const settings = checkSettings(options);
  return {
    settings,
    expected: await expectationsOf(target, settings),
    scratch: new Scratch(target.scratchDirectory),
    signal: options.signal,
    onProgress: options.onProgress && passingErrors((state) => options.onProgress?.(state)),
    notify: passingErrors((message) => options.onNotice?.(message)),
  };
}

/**
 * Returns a factory of `notify` functions, one for each file. A notice that applies to several files is reported only
 * for the first. If `namesFile` is set, each notice begins with the file's name.
 */
function notifiers(job: Job, namesFile: boolean): (name: string) => Job['notify'] {
  const said = new Set<string>();
  return (name) => (message) => {
    if (!said.has(message)) job.notify(namesFile ? `${name}: ${message}` : message);
    said.add(message);
  };
}

interface Destination extends Pick<LoadOptions, 'onDuplicate'> {
  target: FileTarget;
  job: Job;
  rejects: RejectsFile | undefined;
}

/** Runs one pass of the load. `isFullScan` chooses whether types are inferred from all rows or from a sample. */
async function loadInputs(inputs: Input[], isFullScan: boolean, destination: Destination): Promise<LoadResult> {
  const { target, job, rejects, onDuplicate } = destination;
  const proposals = await proposeAll(inputs, isFullScan);
  const plans = proposals.map(({ span, columns, layout, unit, cuts }, index): FilePlan => {
    const names = columns.map(({ name }) => name);
    const { name } = inputs[index].source.file;
    return { ...span, name, unit, cuts, columns: names, keyColumns: job.expected.key, tolerant: !!rejects, layout };
  });
  const remarks = inputs.map(() => new Set<string>());
  const result = await target.load(plans, {
    signal: job.signal,
    onProgress: job.onProgress,
    onDuplicate,
    schema: mergeSchema(
      proposals.flatMap(({ columns }) => columns),
      job.expected,
    ),
    // Each attempt to commit reports all the files, in order. A shared store makes another attempt if its owner dies.
    async onRejects(problems, file) {
      if (file === 0) rejects?.begin();
      await rejects?.write(problems, plans[file].name, proposals[file], job);
      if (file === plans.length - 1) rejects?.install();
    },
    onRemark: (remark, file) => remarks[file].add(remark),
  });
  rejects?.keep();
  for (const [file, { notices }] of proposals.entries()) {
    for (const notice of [...notices, ...remarks[file]]) inputs[file].job.notify(notice);
  }
  return result;
}
