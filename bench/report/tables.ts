/** Formats results as Markdown tables. */
import { fastestPeer } from './comparisons.ts';
import { formatBytes, formatComparison, formatCount, formatPercent, formatRatio, formatValue } from './numbers.ts';
import type { Comparison, Measured, Result } from './results.ts';

/** The cells of a row, by column heading. A falsy cell is printed empty. */
type Row = Record<string, string | false | 0 | undefined>;

const PROJECTED_CORES = [2, 4, 16, 64];

/** Returns a Markdown table that also lines up in a terminal. Empty columns are left out. */
function table(rows: Row[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))].filter((column) => rows.some((row) => row[column]));
  const cells = [columns, ...rows.map((row) => columns.map((column) => row[column] || ''))];
  const widths = columns.map((_, at) => Math.max(...cells.map((line) => line[at].length)));
  const lines = cells.map((line) => `| ${line.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`);
  const rule = `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`;
  return rows.length > 0 ? lines.toSpliced(1, 0, rule).join('\n') : '';
}

const figureRows = ({ figures, unit }: Measured): Row[] =>
  figures.map((figure) => ({
    Case: figure.name,
    Median: formatValue(figure.median, unit),
    Range: figure.runs > 1 && `${formatValue(figure.min, unit)} to ${formatValue(figure.max, unit)}`,
    Runs: String(figure.runs),
    ...Object.fromEntries(Object.entries(figure.details).map(([label, value]) => [label, formatValue(value, unit)])),
    'Bytes per put': figure.bytesPerPut && formatCount(Math.ceil(figure.bytesPerPut)),
    'Peak memory': figure.peakBytes && formatBytes(figure.peakBytes),
    'On disk': figure.diskBytes && formatBytes(figure.diskBytes),
    Growth: figure.growth && formatRatio(figure.growth),
    'Main thread': figure.mainShare && formatPercent(figure.mainShare),
  }));

/** Returns the figures of one workload. */
export const figuresTable = (measured: Measured): string => table(figureRows(measured));

/** Returns the figures of several workloads in one table. */
export const groupTable = (results: Result[]): string =>
  table(
    results.flatMap((result) =>
      figureRows(result).map((row, at) => ({ Workload: at === 0 && `\`${result.name}\``, ...row })),
    ),
  );

const formatAsTime = ({ baseline, ratio }: Comparison): string => `${formatRatio(1 / ratio)} the time of ${baseline}`;

/** Returns a row for each workload, with its comparisons. */
export const summaryTable = (results: Result[]): string =>
  table(
    results.map(({ name, title, comparisons, comparesTime }) => ({
      Workload: `\`${name}\``,
      Work: title,
      "slicedb's speed": comparisons.map(comparesTime ? formatAsTime : formatComparison).join('; '),
    })),
  );

/** Returns the README's table: each workload's first comparison, and the fastest peer if that is a different one. */
export const headlinesTable = (results: Result[]): string =>
  table(
    results.flatMap(({ title, figures, comparisons: [first, ...others], unit }) => {
      if (!first) return [];
      const fastest = others.find(({ baseline }) => baseline === fastestPeer(figures, unit)?.name);
      return {
        Work: title,
        "slicedb's speed": formatComparison(first),
        'Against the fastest peer, if different': fastest && formatComparison(fastest),
      };
    }),
  );

/** Returns the speed-up that Amdahl's law allows, taking the main thread's share as the serial part. */
export function projectionTable(results: Result[]): string {
  const speedUp = (share: number, cores: number) => formatRatio(1 / (share + (1 - share) / cores));
  return table(
    results
      .filter(({ projected }) => projected)
      .map(({ name, figures: [{ mainShare = Number.NaN }] }) => ({
        Workload: `\`${name}\``,
        ...Object.fromEntries(PROJECTED_CORES.map((cores) => [`${cores} cores`, speedUp(mainShare, cores)])),
      })),
  );
}
