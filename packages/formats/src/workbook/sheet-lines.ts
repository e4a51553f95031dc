import { invalid } from '@slicedb/encoding';
import { distinctNames } from '../columns/names.ts';
import type { Job } from '../input/job.ts';
import { counted, quoted } from '../wording.ts';
import { cellText, findHeader, type SheetHeader } from './sheet-header.ts';
import { columnLetters, type SheetRow } from './sheet-rows.ts';

const TOP_ROWS = 60;

/** Thrown if a cell lies outside the columns found in the first rows, so that the sheet must be converted again. */
export class WiderSheet extends Error {}

/** Converts a sheet to JSON Lines. Each row goes on the line with its row number, so messages name the right row. */
export class SheetLines {
  header: SheetHeader = { line: 0, offset: 0, cells: [] };
  names: string[] = [];
  /** For each column, whether it has dates, and whether it has values of other types. */
  readonly hasDates: boolean[] = [];
  readonly hasOthers: boolean[] = [];
  last: SheetRow | undefined;
  readonly #name: string;
  readonly #job: Job;
  #labels: string[] = [];
  #line = 1;
  /** The range of the sheet's columns that have cells. `#to` is exclusive. */
  #from = Number.POSITIVE_INFINITY;
  #to = 0;

  constructor(name: string, job: Job) {
    this.#name = name;
    this.#job = job;
  }

  /** Yields the JSON Lines. Throws `WiderSheet` at the end if it found more columns; a second call includes them. */
  async *write(batches: AsyncIterable<SheetRow[]>): AsyncGenerator<Buffer> {
    const { skipRows = 0, skipLast = 0 } = this.#job.settings;
    const waiting: SheetRow[] = [];
    let isBegun = false;
    const take = (): Buffer => {
      const rows = waiting.splice(0, Math.max(0, waiting.length - skipLast));
      if (!isBegun) this.#begin(rows);
      isBegun = true;
      return Buffer.from(rows.map((row) => this.#lineOf(row)).join(''));
    };
    for await (const rows of batches) {
      for (const row of rows) if (row.line > skipRows) waiting.push(row);
      if (waiting.length > TOP_ROWS + skipLast) yield take();
    }
    yield take();
    if (this.#from < this.header.offset || this.#to > this.header.offset + this.names.length) throw new WiderSheet();
  }

  #begin(rows: readonly SheetRow[]): void {
    if (rows.length === 0)
      throw invalid(`${this.#name} has no rows besides those that --skip-rows and --skip-last leave out.`);
    const { line, offset, cells } = findHeader(this.#name, rows.slice(0, TOP_ROWS), this.#job);
    this.#from = Math.min(this.#from, offset);
    this.#to = Math.max(this.#to, offset + cells.length);
    const padded = Array.from(
      { length: this.#to - this.#from },
      (_, index) => cells[index + this.#from - offset] ?? '',
    );
    this.header = { line, offset: this.#from, cells: padded };
    this.names = distinctNames(padded);
    this.#labels = this.names.map((name) => `${JSON.stringify(name)}:`);
    this.#line = 1;
    this.hasDates.length = 0;
    this.hasOthers.length = 0;
  }

  #lineOf(row: SheetRow): string {
    const { line, cells } = row;
    const { header } = this;
    if (line <= header.line) return '';
    this.#widenFor(row);
    if (header.cells.length > 1 && header.cells.every((name, index) => name === (cells[header.offset + index] ?? ''))) {
      throw invalid(
        `${this.#name}, row ${line}: this row repeats the column names. Remove it, or leave it out with --skip-rows.`,
      );
    }
    const fields = this.#labels.map((label, index) => label + this.#jsonOf(cells[header.offset + index], index));
    const gap = '\n'.repeat(line - this.#line);
    this.#line = line + 1;
    this.last = row;
    return `${gap}{${fields.join(',')}}\n`;
  }

  #widenFor({ line, cells }: SheetRow): void {
    const first = cells.findIndex((cell) => cell !== undefined);
    if (first >= this.#from && cells.length <= this.#to) return;
    const { columns } = this.#job.settings;
    if (columns) {
      const outside = first < this.#from ? first : cells.length - 1;
      const cell = `${columnLetters(outside)}${line} has ${quoted(cellText(cells[outside] ?? ''))}`;
      throw invalid(
        `--columns names ${counted(columns.length, 'column')}, but in ${this.#name} the cell ${cell}. Name that too.`,
      );
    }
    this.#from = Math.min(this.#from, first);
    this.#to = Math.max(this.#to, cells.length);
  }

  #jsonOf(cell: SheetRow['cells'][number], index: number): string {
    if (cell === undefined) return 'null';
    if (cell instanceof Date) this.hasDates[index] = true;
    else if (typeof cell !== 'string' || !this.#job.settings.nulls.includes(cell)) this.hasOthers[index] = true;
    // Use an exponent, because the JSON reader would treat so many digits as inexact and keep them as text.
    if (typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER) return cell.toExponential();
    return JSON.stringify(cell instanceof Date ? cellText(cell) : cell);
  }
}
