// Codes such as 250.1 and 250.10 differ, though as numbers they do not.

import type { LoadOptions } from '@slicedb/core';
import type { Column } from '../columns/cells.ts';
import { readBytes } from '../input/file-window.ts';
import { sampleOf } from '../input/job.ts';
import { type Span, walk } from '../input/lines.ts';
import { quoted, typesFlag } from '../wording.ts';
import { type Table, TableRows } from './table-rows.ts';

/** The search runs on one thread and holds every value, so a larger file is judged by its first rows. */
const MOST_BYTES = 2 ** 20;
const LAST_ZERO = { '.': /\.\d*0(?!\d)/, ',': /,\d*0(?!\d)/ };
const FRACTION = { '.': /^(-?\d*)\.(\d+)$/, ',': /^(-?\d*),(\d+)$/ };

class Spellings {
  twins: [string, string] | undefined;
  /** By the digits without the fraction's last zeros. */
  readonly #first = new Map<string, string>();
  readonly #lengths = new Set<number>();
  #padded: [string, string] | undefined;

  add(text: string, { mark = '.' }: Column): void {
    const [, whole, fraction = ''] = FRACTION[mark].exec(text) ?? [];
    if (this.twins || fraction === '') return;
    const digits = `${whole}.${fraction.replace(/0+$/, '')}`;
    const earlier = this.#first.get(digits);
    if (earlier === undefined) this.#first.set(digits, text);
    else if (earlier !== text) this.twins = [earlier, text];
    this.#lengths.add(fraction.length);
    if (fraction.length > 1 && fraction.endsWith('0')) this.#padded ??= [text, text.slice(0, -1)];
  }

  /** Amounts have one number of decimals, or no last zeros. In a column with neither habit the zeros may mean something. */
  get likelyTwins(): [string, string] | undefined {
    return this.twins ?? (this.#lengths.size > 1 ? this.#padded : undefined);
  }
}

/** Points out the columns that were taken for numbers and in which different cells become equal. */
export async function twinNotices(
  table: Table,
  columns: readonly Column[],
  span: Span,
  options: LoadOptions,
): Promise<string[]> {
  const numeric = [...columns.entries()].filter(([, { type, origin }]) => type === 'number' && origin === 'inferred');
  if (numeric.length === 0) return [];
  const isWhole = span.end - span.start <= MOST_BYTES;
  const seen = sampleOf(span, isWhole);
  const text = readBytes(table.file, seen.start, seen.end - seen.start).toString('latin1');
  const marks = new Set(numeric.map(([, { mark }]) => mark ?? '.'));
  if (![...marks].some((mark) => LAST_ZERO[mark].test(text))) return [];
  const spellings = numeric.map(() => new Spellings());
  const visit = (rows: TableRows) => {
    if (rows.prepare() !== undefined) return;
    for (const [at, [index, column]] of numeric.entries()) spellings[at].add(rows.cell(index), column);
  };
  await walk(seen, (piece) => new TableRows(table, piece), visit, { signal: options.signal });
  return numeric.flatMap(([, { name }], at) => {
    const [one, another] = (isWhole ? spellings[at].twins : spellings[at].likelyTwins)?.map(quoted) ?? [];
    if (one === undefined) return [];
    return `Column ${quoted(name)} is numbers, so ${one} equals ${another}. If they are codes, give ${typesFlag(name, 'text')}.`;
  });
}
