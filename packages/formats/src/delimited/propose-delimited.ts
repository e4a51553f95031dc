import { inferColumns } from '../columns/inference.ts';
import { pathsInto } from '../columns/paths.ts';
import { describeColumns, pinnedColumns, requireColumns } from '../columns/schema.ts';
import type { TextFile } from '../input/file-window.ts';
import { type Job, type Proposal, sampleOf } from '../input/job.ts';
import type { Span } from '../input/lines.ts';
import { lastLine } from '../input/margins.ts';
import { inconclusiveSample } from '../problems.ts';
import { quoted } from '../wording.ts';
import { findTable } from './find-table.ts';
import { lossyNumberNotices } from './lossy-numbers.ts';
import { profileColumns } from './profile.ts';
import type { DelimitedLayout } from './read-delimited.ts';

const TOTALS = /^[\s",;]*(grand total|totals?|sum)[\s:"]*[,;\t|#]/i;

/**
 * Proposes how to load a delimited file. If cells turn up in a column that the header leaves unnamed, the function
 * calls itself again, with `usedWidth` as the number of columns that hold data.
 */
export async function proposeDelimited(
  file: TextFile,
  text: Span,
  job: Job,
  isFullScan: boolean,
  usedWidth = 0,
): Promise<Proposal<DelimitedLayout>> {
  const { expected } = job;
  const { table, span } = findTable(file, text, job, usedWidth);
  const pinned = pinnedColumns(table.names, expected, () => 'text');
  const wanted = pathsInto(pinned, expected);
  const found = await profileColumns(table, pinned, wanted, sampleOf(span, isFullScan), job);
  if (found.usedWidth > table.names.length) return proposeDelimited(file, text, job, isFullScan, found.usedWidth);
  if (!isFullScan && wanted.some((path) => expected.required.includes(path) && !found.paths.has(path)))
    throw inconclusiveSample(file.name);
  if (span.start < span.end) requireColumns(file.name, [...table.names, ...found.paths], expected);
  const paths = pinnedColumns(wanted, expected, () => undefined);
  const { tallies, paddedLine } = found;
  const { columns, notices } = inferColumns(pinned, tallies, {
    file: file.name,
    isSample: !isFullScan,
    decimal: job.settings.decimal,
    hasSemicolons: table.dialect.delimiter === ';',
  });
  notices.push(...(await lossyNumberNotices(table, columns, span, job)));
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
      isTentative: !isFullScan,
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
