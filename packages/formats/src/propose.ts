// The planning step of a load: decides each file's format, layout and column types before any row is stored.

import type { ColumnType } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { proposeDelimited } from './delimited/propose-delimited.ts';
import { checkFlagsFit, detectFormat } from './detect-format.ts';
import type { Job, Proposal } from './input/job.ts';
import { isBlank, withoutMargins } from './input/margins.ts';
import type { Source } from './input/source.ts';
import type { Layout } from './read-piece.ts';
import { quoted } from './wording.ts';

/** One input file of a load. */
export interface Input {
  source: Source;
  job: Job;
}

async function propose({ source, job }: Input, isFullScan: boolean): Promise<Proposal<Layout>> {
  if (source.kind !== 'text') checkFlagsFit(source.file, source.kind, job.settings);
  if (source.kind === 'parquet') {
    return (await import('./parquet/propose-parquet.ts')).proposeParquet(source.file, job, isFullScan);
  }
  if (source.kind === 'xlsx') {
    return (await import('./workbook/propose-workbook.ts')).proposeWorkbook(source, job, isFullScan);
  }
  const span = withoutMargins(source.file, source.start, job.settings);
  const file = { ...source.file, end: span.end };
  // An empty file is most likely a failed export. A table with no rows would still have a header or brackets.
  if (isBlank(file, span)) throw invalid(`${file.name} is empty.`);
  const format = detectFormat(file, span, job.settings);
  checkFlagsFit(file, format, job.settings);
  return format === 'csv'
    ? proposeDelimited(file, span, job, isFullScan)
    : (await import('./json/documents.ts')).proposeDocument(file, span, format, job, isFullScan);
}

/** Proposes how to load each file, such that a column has the same spelling and type in all the files. */
export async function proposeAll(inputs: readonly Input[], isFullScan: boolean): Promise<Proposal<Layout>[]> {
  const { expected } = inputs[0].job;
  const proposeEach = async (types: typeof expected.types): Promise<Proposal<Layout>[]> => {
    const known = new Set(expected.known);
    const proposals: Proposal<Layout>[] = [];
    for (const { source, job } of inputs) {
      const own = { ...job, expected: { ...expected, types, known: [...known] } };
      const proposal = await propose({ source, job: own }, isFullScan);
      for (const { name } of proposal.columns) known.add(name);
      proposals.push(proposal);
    }
    return proposals;
  };
  const first = await proposeEach(expected.types);
  const common = commonTypes(first, expected.key);
  if (common.size === 0) return first;
  const types = new Map(expected.types);
  // A foreign key into the same database takes its type from the key column, so its type is not set here.
  for (const [name, type] of common)
    if (!expected.selfReferences.has(name)) types.set(name, { type, origin: 'inferred' });
  const proposals = await proposeEach(types);
  for (const [name, type] of common) {
    proposals[0].notices.push(`Column ${quoted(name)} is ${type}, since the files differ in its type.`);
  }
  return proposals;
}

/** Returns, for each column whose type differs between the files, a type that can hold the values of all of them. */
function commonTypes(proposals: readonly Proposal<Layout>[], key: readonly string[]): Map<string, ColumnType> {
  const seen = new Map<string, Set<ColumnType>>();
  for (const { name, type } of proposals.flatMap(({ columns }) => columns)) {
    if (type) seen.set(name, (seen.get(name) ?? new Set<ColumnType>()).add(type));
  }
  const keepsMixes = proposals.every(({ layout }) => layout.format === 'json');
  const commonType = (name: string, types: Set<ColumnType>): ColumnType => {
    if (types.size === 2 && types.has('number') && types.has('bigint')) return 'bigint';
    return types.has('json') || (keepsMixes && !key.includes(name)) ? 'json' : 'text';
  };
  return new Map(
    [...seen].filter(([, types]) => types.size > 1).map(([name, types]) => [name, commonType(name, types)]),
  );
}
