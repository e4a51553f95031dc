import { inferColumns } from '../columns/inference.ts';
import { describeColumns, fixedColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import type { Span } from '../input/lines.ts';
import { lastLines } from '../input/margins.ts';
import { type Job, type Proposal, sampleOf } from '../job.ts';
import { quoted } from '../wording.ts';
import { findTable } from './find-table.ts';
import { survey } from './survey.ts';

const TOTALS = /^[\s",;]*(grand total|totals?|sum)[\s:"]*[,;\t|#]/i;

export async function proposeDelimited(file: TextFile, text: Span, job: Job, isThorough: boolean): Promise<Proposal> {
  const { table, span } = findTable(file, text, job);
  const fixed = fixedColumns(table.names, job.expected, () => 'text');
  const { tallies, paddedLine } = await survey(table, fixed, sampleOf(span, isThorough), job);
  const { columns, notices } = inferColumns(fixed, tallies, {
    file: file.name,
    isSample: !isThorough,
    decimal: job.settings.decimal,
    hasSemicolons: table.dialect.delimiter === ';',
  });
  const isPadded = paddedLine !== undefined;
  if (isPadded) notices.push(`Trimmed the spaces around cells, first on line ${paddedLine}. --keep-spaces keeps them.`);
  const last = lastLines(file, span, 1).text;
  if (TOTALS.test(last)) notices.push(`The last row, ${quoted(last)}, looks like totals. --skip-last 1 leaves it out.`);
  return {
    layout: { format: 'delimited', table, columns, isPadded, isTentative: !isThorough },
    span,
    columns,
    notices: [...describeColumns(table.header, columns, job.expected), ...notices],
  };
}
