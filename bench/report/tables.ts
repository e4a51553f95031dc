import { speedRatio } from '../workloads/targets.ts';
import { formatBytes, formatPercent, formatRatio, formatValue } from './numbers.ts';
import type { Measured, Result } from './results.ts';

/** A cell that is not text is empty. */
type Row = Record<string, string | false | 0 | undefined>;

const PROJECTED_CORES = [2, 4, 16, 64];

/** A Markdown table that also lines up in a terminal. Columns with nothing in them are left out. */
function table(rows: Row[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => rows.some((row) => row[column]));
  const cells = [columns, ...rows.map((row) => columns.map((column) => row[column] || ''))];
  const widths = columns.map((_, at) => Math.max(...cells.map((line) => line[at].length)));
  const lines = cells.map((line) => `| ${line.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`);
  const rule = `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`;
  return rows.length > 0 ? lines.toSpliced(1, 0, rule).join('\n') : '';
}

export const figuresTable = ({ figures, unit }: Measured): string =>
  table(
    figures.map((figure) => ({
      Contestant: figure.name,
      Median: formatValue(figure.median, unit),
      Spread: figure.runs > 1 && `${formatValue(figure.min, unit)} to ${formatValue(figure.max, unit)}`,
      Runs: String(figure.runs),
      "slicedb's speed": figure.peer && formatRatio(speedRatio(figures[0], figure, unit)),
      ...Object.fromEntries(Object.entries(figure.details).map(([label, value]) => [label, formatValue(value, unit)])),
      'Peak memory': figure.peakBytes && formatBytes(figure.peakBytes),
      'On disk': figure.diskBytes && formatBytes(figure.diskBytes),
      Growth: figure.growth && formatRatio(figure.growth),
      Coordinator: figure.mainShare && formatPercent(figure.mainShare),
    })),
  );

export const verdictsTable = (results: Result[]): string =>
  table(
    results.flatMap(({ title, verdicts, scale }) =>
      verdicts.map(({ found, goal, met }, at) => ({
        Work: at === 0 && title,
        slicedb: found,
        Target: goal,
        Met: goal && scale === 1 && (met ? 'yes' : 'NO'),
      })),
    ),
  );

/** Amdahl's law, for the paths on which the slices' threads do the work. */
export function projectionTable(results: Result[]): string {
  const speedUp = (share: number, cores: number) => formatRatio(1 / (share + (1 - share) / cores));
  return table(
    results
      .filter(({ projected }) => projected)
      .map(({ title, figures: [{ mainShare = Number.NaN }] }) => ({
        Work: title,
        'Coordinator, measured': formatPercent(mainShare),
        ...Object.fromEntries(PROJECTED_CORES.map((cores) => [`${cores} cores, projected`, speedUp(mainShare, cores)])),
      })),
  );
}
