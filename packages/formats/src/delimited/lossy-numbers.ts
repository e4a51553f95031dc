// Warns about lossy numbers: codes such as 250.1 and 250.10, which differ as text but collide once read as numbers.

import type { LoadOptions } from '@slicedb/core';
import type { Column } from '../columns/cells.ts';
import { readBytes } from '../input/file-window.ts';
import { sampleOf } from '../input/job.ts';
import { type Span, walk } from '../input/lines.ts';
import { quoted, typesFlag } from '../wording.ts';
import { type Table, TableRows } from './table-rows.ts';

/**
 * The largest file that is checked in full. The check runs on one thread and keeps every value in memory, so for a
 * larger file it reads only the first rows.
 */
const MAX_BYTES = 2 ** 20;
const LAST_ZERO = { '.': /\.\d*0(?!\d)/, ',': /,\d*0(?!\d)/ };
const FRACTION = { '.': /^(-?\d*)\.(\d+)$/, ',': /^(-?\d*),(\d+)$/ };

/** Collects the fractions of one column, to find two spellings of the same number. */
class Spellings {
  collision: [string, string] | undefined;
  /** The first spelling of each number, keyed by its digits without the fraction's trailing zeros. */
  readonly #first = new Map<string, string>();
  readonly #lengths = new Set<number>();
  #padded: [string, string] | undefined;

  add(text: string, { mark = '.' }: Column): void {
    const [, whole, fraction = ''] = FRACTION[mark].exec(text) ?? [];
    if (this.collision || fraction === '') return;
    const digits = `${whole}.${fraction.replace(/0+$/, '')}`;
    const earlier = this.#first.get(digits);
    if (earlier === undefined) this.#first.set(digits, text);
    else if (earlier !== text) this.collision = [earlier, text];
    this.#lengths.add(fraction.length);
    if (fraction.length > 1 && fraction.endsWith('0')) this.#padded ??= [text, text.slice(0, -1)];
  }

  /**
   * Returns two spellings of one number: a pair that was seen, or else a pair that the unread rows may hold. The second
   * case applies if the column has trailing zeros and also a varying number of decimals. Quantities such as prices
   * never have both, so such a column probably holds codes.
   */
  get likelyCollision(): [string, string] | undefined {
    return this.collision ?? (this.#lengths.size > 1 ? this.#padded : undefined);
  }
}

/**
 * Returns a notice for each column that was inferred to be numbers and in which different cells become equal. In a file
 * larger than MAX_BYTES, a likely collision is enough.
 */
export async function lossyNumberNotices(
  table: Table,
  columns: readonly Column[],
  span: Span,
  options: LoadOptions,
): Promise<string[]> {
  const numeric = [...columns.entries()].filter(([, { type, origin }]) => type === 'number' && origin === 'inferred');
  if (numeric.length === 0) return [];
  const isWhole = span.end - span.start <= MAX_BYTES;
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
    const [one, another] = (isWhole ? spellings[at].collision : spellings[at].likelyCollision)?.map(quoted) ?? [];
    if (one === undefined) return [];
    return `Column ${quoted(name)} is numbers, so ${one} equals ${another}. If they are codes, give ${typesFlag(name, 'text')}.`;
  });
}
