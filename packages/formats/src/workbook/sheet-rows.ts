import { invalid } from '@slicedb/encoding';
import { readCell } from '../columns/cells.ts';
import { MAX_COLUMNS } from '../delimited/sniff.ts';
import { quoted } from '../wording.ts';
import { fromSerial } from './dates.ts';
import type { Sheet, Workbook } from './workbook.ts';
import { type Attributes, RichText, type XmlListener } from './xml.ts';

/** The highest row number that is accepted, which is sixteen times Excel's limit. */
const LAST_ROW = 2 ** 24;

export type Cell = string | number | boolean | Date;

/** A row with at least one value. Empty cells are holes in the array. */
export interface SheetRow {
  line: number;
  cells: (Cell | undefined)[];
}

export const columnLetters = (index: number): string =>
  (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));

function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) number = number * 26 + (reference.charCodeAt(at) & 31);
  return number - 1;
}

/** Collects rows from the XML events of one sheet. */
class CellReader implements XmlListener {
  readonly rows: SheetRow[] = [];
  readonly #book: Workbook;
  readonly #sheet: Sheet;
  readonly #notices: Map<string, string>;
  readonly #content = new RichText();
  #row: SheetRow = { line: 0, cells: [] };
  #column = -1;
  #cell: Attributes = {};
  #isFormula = false;
  /** The number of the first row with several values. Merged cells above that row are taken to be a title. */
  #firstWideLine = Number.POSITIVE_INFINITY;

  constructor(book: Workbook, sheet: Sheet, notices: Map<string, string>) {
    this.#book = book;
    this.#sheet = sheet;
    this.#notices = notices;
  }

  open(tag: string, attributes: () => Attributes): void {
    this.#content.open(tag);
    if (tag === 'c') {
      this.#cell = attributes();
      this.#column = this.#cell.r ? columnIndex(this.#cell.r) : this.#column + 1;
      this.#isFormula = false;
      this.#content.take();
    } else if (tag === 'row') this.#beginRow(attributes());
    else if (tag === 'f') this.#isFormula = true;
    else if (tag === 'mergeCell') this.#noteMerge(attributes().ref ?? '');
  }

  text(text: string): void {
    this.#content.text(text);
  }

  close(tag: string): void {
    this.#content.close(tag);
    if (tag === 'row' && this.#row.cells.length > 0) this.rows.push(this.#row);
    if (tag !== 'c') return;
    const value = this.#valueOf(this.#content.take());
    if (this.#column < 0 || this.#column >= MAX_COLUMNS) throw this.#damaged('a cell lies outside the sheet');
    if (value === undefined) return;
    if (this.#row.cells.length > 0) this.#firstWideLine = Math.min(this.#firstWideLine, this.#row.line);
    this.#row.cells[this.#column] = value;
  }

  #beginRow({ r, hidden }: Attributes): void {
    const line = r ? Number(r) : this.#row.line + 1;
    if (!(line > this.#row.line && line <= LAST_ROW)) throw this.#damaged('its rows are out of order');
    this.#row = { line, cells: [] };
    this.#column = -1;
    if (hidden === '1' || hidden === 'true')
      this.#note('hidden', `Hidden rows are loaded too, the first being row ${line}.`);
  }

  #noteMerge(range: string): void {
    const [top, bottom] = range.match(/\d+/g) ?? [];
    if (top !== bottom)
      this.#note('merged', `Merged cells, such as ${range}, have their value in their first row only.`);
    else if (this.#firstWideLine <= Number(top))
      this.#note('merged across', `Merged cells, such as ${range}, have their value in their first column only.`);
  }

  #valueOf(text: string): Cell | undefined {
    const { t: type = 'n', s: style = 0 } = this.#cell;
    if (text === '') {
      if (this.#isFormula && type !== 'str')
        this.#note(
          'formula',
          `Formulas without a stored result, as in ${this.#place}, are null. Saving the workbook in a spreadsheet program stores them.`,
        );
      return undefined;
    }
    if (this.#isFormula && text === '0' && this.#book.isUncalculated)
      this.#note(
        'placeholder',
        `The workbook asks to be recalculated, so a formula's 0, as in ${this.#place}, may not be its result. Recalculate and save it in a spreadsheet program.`,
      );
    if (type === 'e')
      this.#note('error', `Cells with an error, such as ${quoted(text)} in ${this.#place}, are read as that text.`);
    if (type === 'b') return text === '1' || text === 'true';
    if (type === 'd') return this.#isoDate(text);
    if (type === 's') return this.#sharedString(text) || undefined;
    if (type !== 'n') return text;
    const number = Number(text);
    if (!Number.isFinite(number)) throw this.#damaged(`${this.#place} has ${quoted(text)} for a number`);
    const timeKind = this.#book.timeKinds[Number(style)];
    if (timeKind) return fromSerial(number, timeKind, this.#book.isFrom1904);
    // Some writers store whole numbers with more digits than a double holds. Keep those as text.
    return Number.isSafeInteger(number) || !/^-?\d+$/.test(text) || BigInt(number) === BigInt(text) ? number : text;
  }

  #isoDate(text: string): Cell {
    const date = readCell(text.replace(/(?<=\.\d{3})\d+/, ''), { name: '', type: 'date', origin: 'declared' });
    return date instanceof Date ? date : text;
  }

  #sharedString(index: string): string {
    const text = this.#book.strings.at(Number(index));
    if (text === undefined) throw this.#damaged(`the text of ${this.#place} is missing`);
    return text;
  }

  get #place(): string {
    return `${columnLetters(this.#column)}${this.#row.line}`;
  }

  #note(kind: string, notice: string): void {
    if (!this.#notices.has(kind)) this.#notices.set(kind, notice);
  }

  #damaged(cause: string): Error {
    return invalid(`Cannot read ${this.#book.name}: the sheet ${quoted(this.#sheet.name)} is damaged (${cause}).`);
  }
}

/** Yields a sheet's rows in batches. `notices` receives the first notice of each kind, such as for hidden rows. */
export async function* sheetRows(
  book: Workbook,
  sheet: Sheet,
  notices = new Map<string, string>(),
): AsyncGenerator<SheetRow[]> {
  const reader = new CellReader(book, sheet, notices);
  for await (const _ of book.parse(sheet.part, reader)) if (reader.rows.length > 0) yield reader.rows.splice(0);
}
