import { fastestPeer, LEAST_RUNS, speedRatio } from '../workloads/targets.ts';
import { formatBytes, formatCount, formatPercent, formatRatio, formatValue } from './numbers.ts';
import type { Figure, Measured, Result } from './results.ts';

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
      Runs: `${figure.runs}${figure.earlier ? ', earlier' : ''}`,
      "slicedb's speed": figure.peer && formatRatio(speedRatio(figures[0], figure, unit)),
      ...Object.fromEntries(Object.entries(figure.details).map(([label, value]) => [label, formatValue(value, unit)])),
      'Bytes written a put': figure.bytesPerPut && formatCount(Math.ceil(figure.bytesPerPut)),
      'Peak memory': figure.peakBytes && formatBytes(figure.peakBytes),
      'On disk': figure.diskBytes && formatBytes(figure.diskBytes),
      Growth: figure.growth && formatRatio(figure.growth),
      Coordinator: figure.mainShare && formatPercent(figure.mainShare),
    })),
  );

const ranEnough = (figures: Figure[], rival?: string): boolean =>
  figures.every(({ name, peer, runs }) => runs >= LEAST_RUNS || (peer && name !== rival));

export const verdictsTable = (results: Result[]): string =>
  table(
    results.flatMap(({ title, figures, verdicts, scale }) =>
      verdicts.map(({ found, goal, met, rival }, at) => ({
        Work: at === 0 && title,
        slicedb: found,
        Target: goal,
        Met: goal && scale === 1 && ranEnough(figures, rival) && (met ? 'yes' : 'NO'),
      })),
    ),
  );

/** Speeds alone: beside the first rival, and beside the fastest peer where that is another. */
export const headlinesTable = (results: Result[]): string =>
  table(
    results.flatMap(({ title, figures, verdicts, unit }) => {
      const fastest = fastestPeer(figures, unit);
      if (!fastest) return [];
      const rival = figures.find(({ name }) => name === verdicts.find(({ rival }) => rival)?.rival) ?? fastest;
      const beside = (peer: Figure) => `${formatRatio(speedRatio(figures[0], peer, unit))} ${peer.name}`;
      return {
        Work: title,
        "slicedb's speed": beside(rival),
        'Beside the fastest peer, if another': rival !== fastest && beside(fastest),
      };
    }),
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
