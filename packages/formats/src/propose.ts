import type { ColumnType } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { proposeDelimited } from './delimited/propose-delimited.ts';
import { checkFlagsFit, detectFormat } from './detect-format.ts';
import type { Job, Proposal } from './input/job.ts';
import { isBlank, withoutMargins } from './input/margins.ts';
import type { Source } from './input/source.ts';
import type { Layout } from './read-piece.ts';
import { quoted } from './wording.ts';

/** One of a load's files. */
export interface Input {
  source: Source;
  job: Job;
}

async function propose({ source, job }: Input, isThorough: boolean): Promise<Proposal<Layout>> {
  if (source.kind !== 'text') checkFlagsFit(source.file, source.kind, job.settings);
  if (source.kind === 'parquet') {
    return (await import('./parquet/propose-parquet.ts')).proposeParquet(source.file, job, isThorough);
  }
  if (source.kind === 'xlsx') {
    return (await import('./workbook/propose-workbook.ts')).proposeWorkbook(source, job, isThorough);
  }
  const span = withoutMargins(source.file, source.start, job.settings);
  const file = { ...source.file, end: span.end };
  // More likely a failed export than a table without rows, which still has a header or brackets.
  if (isBlank(file, span)) throw invalid(`${file.name} is empty.`);
  const format = detectFormat(file, span, job.settings);
  checkFlagsFit(file, format, job.settings);
  return format === 'csv'
    ? proposeDelimited(file, span, job, isThorough)
    : (await import('./json/documents.ts')).proposeDocument(file, span, format, job, isThorough);
}

/** Proposes how to load each file, so that a column has one spelling and one type in all of them. */
export async function proposeAll(inputs: readonly Input[], isThorough: boolean): Promise<Proposal<Layout>[]> {
  const { expected } = inputs[0].job;
  const proposeEach = async (types: typeof expected.types): Promise<Proposal<Layout>[]> => {
    const known = new Set(expected.known);
    const proposals: Proposal<Layout>[] = [];
    for (const { source, job } of inputs) {
      const own = { ...job, expected: { ...expected, types, known: [...known] } };
      const proposal = await propose({ source, job: own }, isThorough);
      for (const { name } of proposal.columns) known.add(name);
      proposals.push(proposal);
    }
    return proposals;
  };
  const first = await proposeEach(expected.types);
  const common = commonTypes(first, expected.key);
  if (common.size === 0) return first;
  const types = new Map(expected.types);
  // A column that refers to the key takes its type from there.
  for (const [name, type] of common)
    if (!expected.selfReferences.has(name)) types.set(name, { type, origin: 'inferred' });
  const proposals = await proposeEach(types);
  for (const [name, type] of common) {
    proposals[0].notices.push(`Column ${quoted(name)} is ${type}, since the files differ in its type.`);
  }
  return proposals;
}

/** For each column on which the files differ, the type that holds the values of them all. */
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
