import { inferColumns } from '../columns/inference.ts';
import { pathsInto } from '../columns/paths.ts';
import { describeColumns, fixedColumns, requireColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import { type Job, type Proposal, sampleOf } from '../input/job.ts';
import type { Span } from '../input/lines.ts';
import { lastLine } from '../input/margins.ts';
import { openQuestion } from '../problems.ts';
import { quoted } from '../wording.ts';
import { findTable } from './find-table.ts';
import { twinNotices } from './lossy-numbers.ts';
import type { DelimitedLayout } from './read-delimited.ts';
import { survey } from './survey.ts';

const TOTALS = /^[\s",;]*(grand total|totals?|sum)[\s:"]*[,;\t|#]/i;

/** `usedWidth` is how many columns are known to have cells, whether or not the header names them. */
export async function proposeDelimited(
  file: TextFile,
  text: Span,
  job: Job,
  isThorough: boolean,
  usedWidth = 0,
): Promise<Proposal<DelimitedLayout>> {
  const { expected } = job;
  const { table, span } = findTable(file, text, job, usedWidth);
  const fixed = fixedColumns(table.names, expected, () => 'text');
  const wanted = pathsInto(fixed, expected);
  const found = await survey(table, fixed, wanted, sampleOf(span, isThorough), job);
  if (found.usedWidth > table.names.length) return proposeDelimited(file, text, job, isThorough, found.usedWidth);
  if (!isThorough && wanted.some((path) => expected.required.includes(path) && !found.paths.has(path)))
    throw openQuestion(file.name);
  if (span.start < span.end) requireColumns(file.name, [...table.names, ...found.paths], expected);
  const paths = fixedColumns(wanted, expected, () => undefined);
  const { tallies, paddedLine } = found;
  const { columns, notices } = inferColumns(fixed, tallies, {
    file: file.name,
    isSample: !isThorough,
    decimal: job.settings.decimal,
    hasSemicolons: table.dialect.delimiter === ';',
  });
  notices.push(...(await twinNotices(table, columns, span, job)));
  const isPadded = paddedLine !== undefined;
  if (isPadded) notices.push(`Trimmed the spaces around cells, first on line ${paddedLine}. --keep-spaces keeps them.`);
  const last = lastLine(file, span);
  if (TOTALS.test(last)) notices.push(`The last row, ${quoted(last)}, looks like totals. --skip-last 1 leaves it out.`);
  return {
    layout: {
      format: 'delimited',
      table,
      columns,
      isPadded,
      isTentative: !isThorough,
      nested: paths.length > 0 ? { paths, key: expected.key } : undefined,
    },
    span,
    columns,
    notices: [
      ...describeColumns(table.header, columns, {
        ...expected,
        known: expected.known.filter((name) => !wanted.includes(name)),
      }),
      ...notices,
    ],
  };
}
