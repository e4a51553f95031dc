/** Draws the README's chart as SVG. */
import { formatComparison, formatValue } from './numbers.ts';
import type { Result } from './results.ts';

interface Bar {
  label: string;
  length: number;
  color: string;
  figure: string;
}

interface Panel {
  heading: string;
  note: string;
  bars: Bar[];
  /** The bar length at which a dashed vertical line is drawn. */
  line?: number;
}

const WIDTH = 900;
const MARGIN = 24;
const BARS_LEFT = 400;
const BARS_WIDTH = 280;
const ROW = 26;
const COLORS = { ahead: '#1f6feb', behind: '#d1782a', peer: '#a8b1bb', ink: '#1f2328', faint: '#59636e' };

const escapeXml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const text = (x: number, y: number, words: string, style = ''): string =>
  `<text x="${x}" y="${y}" ${style}>${escapeXml(words)}</text>`;

/** Draws a heading and labelled bars from `top` downwards. Returns the SVG elements and the panel's lower edge. */
function panel(top: number, { heading, note, bars, line }: Panel): { shapes: string[]; bottom: number } {
  const longest = Math.max(line ?? 0, ...bars.map(({ length }) => length));
  const x = (length: number) => BARS_LEFT + Math.round((length / longest) * BARS_WIDTH);
  const first = top + 54;
  const bottom = first + bars.length * ROW;
  const rows = bars.flatMap(({ label, length, color, figure }, row) => {
    const y = first + row * ROW;
    return [
      text(BARS_LEFT - 10, y + 13, label, 'text-anchor="end"'),
      `<rect x="${BARS_LEFT}" y="${y}" width="${Math.max(1, x(length) - BARS_LEFT)}" height="18" rx="2" fill="${color}"/>`,
      text(BARS_LEFT + BARS_WIDTH + 12, y + 13, figure),
    ];
  });
  const dashed =
    line && `<path d="M${x(line)} ${first - 6}V${bottom}" stroke="${COLORS.faint}" stroke-dasharray="3 3"/>`;
  const shapes = [
    text(MARGIN, top + 16, heading, 'font-size="16" font-weight="600"'),
    text(MARGIN, top + 36, note, `fill="${COLORS.faint}"`),
    ...rows,
    ...(dashed ? [dashed] : []),
  ];
  return { shapes, bottom };
}

const loadPanel = ({ title, figures, unit, machine }: Result): Panel => ({
  heading: `${title}, with an index and a foreign key`,
  note: `The whole process; shorter is better. ${machine}.`,
  bars: figures
    .toSorted((a, b) => a.median - b.median)
    .map(({ name, peer, median }) => ({
      label: name,
      length: median,
      color: peer ? COLORS.peer : COLORS.ahead,
      figure: formatValue(median, unit),
    })),
});

const ratioPanel = (results: Result[]): Panel => ({
  heading: "slicedb's relative speed",
  note: 'Longer is better. The dashed line marks equal speed.',
  line: 1,
  bars: results
    .filter(({ comparesTime }) => !comparesTime)
    .flatMap(({ title, comparisons }) =>
      comparisons.map((comparison, at) => ({
        label: at === 0 ? title : '',
        length: comparison.ratio,
        color: comparison.ratio >= 1 ? COLORS.ahead : COLORS.behind,
        figure: formatComparison(comparison),
      })),
    ),
});

export function drawChart(results: Result[]): string {
  const load = results.find(({ name }) => name === 'load');
  const panels = [...(load ? [loadPanel(load)] : []), ratioPanel(results)].filter(({ bars }) => bars.length > 0);
  const shapes: string[] = [];
  let height = MARGIN;
  for (const wanted of panels) {
    const drawn = panel(height, wanted);
    shapes.push(...drawn.shapes);
    height = drawn.bottom + MARGIN;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    '<title>slicedb beside its peers</title>',
    `<rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>`,
    `<g font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${COLORS.ink}">`,
    ...shapes,
    '</g>\n</svg>\n',
  ].join('\n');
}
