import type { Piece, PieceResult, RowProblem, RowSink, RowText } from '@slicedb/core';
import { DbError, messageOf } from '@slicedb/encoding';
import { type Column, readCell, wrongTypeMessage } from '../columns/cells.ts';
import { parseExactJson } from '../columns/exact-json.ts';
import { isTooDeep, TOO_DEEP } from '../columns/json-depth.ts';
import { keyOf, placeOf } from '../columns/paths.ts';
import type { TextFile } from '../input/file-window.ts';
import { Lines } from '../input/lines.ts';
import { badRow, notUtf8, problemFromError, sampleMismatch } from '../problems.ts';
import { quoted } from '../wording.ts';

/**
 * Once more than this many bytes of an incomplete line have been read, its nesting depth is checked before the window
 * grows. A line that is too deep then stops even a load with `--rejects`, because rejecting the line would mean holding
 * all of it in memory.
 */
const LONG_LINE = 2 ** 20;

export type JsonObject = Record<string, unknown>;

export interface JsonColumn extends Column {
  /** The field's name in the file. */
  written: string;
  /** Whether type inference expects some of the column's values to need conversion to the column's type. */
  converts: boolean;
}

/** Everything that a thread needs to read a piece of JSON Lines. */
export interface JsonLayout {
  format: 'json';
  file: TextFile;
  columns: JsonColumn[];
  key: string[];
  /** The names in `Expectations.known` that contain a dot. A name found in a nested object is also in `columns`. */
  paths: string[];
  nulls: string[];
  /** Whether each line is `{ key, value }` as `slicedb scan` prints it, so that the record is the line's `value`. */
  unwraps?: boolean;
  /** Whether type inference saw numbers that must be kept as text, in which case the user gets a notice. */
  hasLongNumbers: boolean;
  /** Whether the layout was inferred from a sample. If so, a row that contradicts it restarts the load. */
  isTentative: boolean;
}

type Columns = ReadonlyMap<string, JsonColumn>;

export type JsonKind = 'text' | 'number' | 'boolean' | 'json';

export function kindOf(value: unknown): JsonKind {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return 'number';
  return typeof value === 'boolean' ? 'boolean' : 'json';
}

/** Converts a primitive value to the column's type. Returns undefined if it does not fit, or is an object. */
export const convertValue = (value: unknown, column: Column): unknown =>
  typeof value === 'object' ? undefined : readCell(String(value), { ...column, mark: '.' });

/** Iterates over the non-blank lines of a piece of JSON Lines. */
export class JsonLines extends Lines {
  /** The numbers on the current line that were parsed as strings, because a double would lose digits. */
  readonly longNumbers: string[] = [];
  #text = '';
  readonly #onLongNumber = (digits: string) => this.longNumbers.push(digits);

  override next(): boolean {
    while (super.next()) {
      this.#text = this.text().trim();
      if (this.#text !== '') return true;
    }
    return false;
  }

  protected override checkUnfinished(): void {
    const { bytes, length } = this.window;
    const isLong = length - this.nextRow > LONG_LINE;
    if (isLong && isTooDeep(bytes.toString('latin1', this.nextRow, length))) throw this.pastLimit(TOO_DEEP);
  }

  /** Returns the current line's object, or an error message if the line is bad. */
  parse(unwraps = false): JsonObject | string {
    if (!this.isText()) return notUtf8(this.window.bytes.subarray(this.rowStart, this.rowEnd));
    if (this.longNumbers.length > 0) this.longNumbers.length = 0;
    try {
      const parsed = parseExactJson(this.#text, this.#onLongNumber);
      const value = unwraps && isObject(parsed) ? parsed.value : parsed;
      return isObject(value) ? value : `${quoted(this.#text)} is not a JSON object. Each record must be one.`;
    } catch (error) {
      if (error instanceof DbError) return `${quoted(this.#text)} ${TOO_DEEP}.`;
      const fault = `${quoted(this.#text)} is not JSON`;
      if (this.#text.startsWith('{')) return `${fault}: ${messageOf(error)}.`;
      return `${fault}. Leave out a title or footer with --skip-rows or --skip-last, or check --format.`;
    }
  }
}

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function readJsonLines(layout: JsonLayout, tolerant: boolean, piece: Piece, sink: RowSink): PieceResult {
  const lines = new JsonLines(layout.file, piece);
  const columns = new Map(layout.columns.map((column) => [column.written, column]));
  const renames = layout.columns.some(({ name, written }) => name !== written);

  const take = (): RowProblem | undefined => {
    const { line } = lines;
    const parsed = lines.parse(layout.unwraps);
    if (typeof parsed === 'string')
      return layout.isTentative && !lines.isText() ? sampleMismatch(line) : badRow(line, parsed);
    if (lines.longNumbers.length > 0 && !layout.hasLongNumbers && layout.isTentative) return sampleMismatch(line);
    const problem = typeFields(parsed, columns, layout, line);
    if (problem) return problem;
    const record = renames ? renamed(parsed, columns) : parsed;
    try {
      sink.record(keyOf(record, layout.key), record, line);
      return undefined;
    } catch (error) {
      return problemFromError(line, error);
    }
  };
  if (layout.columns.length > 0 && !layout.unwraps) lines.delegateTo(sink.forText?.(() => describe(layout)));
  return lines.takeAll(take, tolerant);
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Describes the columns to the kernel, which parses ordinary lines without JavaScript values. */
function describe({ columns, nulls, isTentative }: JsonLayout): RowText {
  const types = columns.map(({ type }) => {
    if (type === 'json') return 'any';
    return type === 'text' || type === 'number' || type === 'boolean' ? type : 'other';
  });
  const header = columns.map(({ written }) => JSON.stringify(written));
  return {
    format: { syntax: 'json', columns: types.map((type) => ({ type, mark: '.' })), header, nulls },
    // The kernel calls this for a string in a column of type 'other', and for a number too long for its fast path.
    readCell(index, text) {
      const column = columns[index];
      if (types[index] === 'other') return column.converts || !isTentative ? convertValue(text, column) : undefined;
      const value = JSON_NUMBER.test(text) ? parseExactJson(text) : undefined;
      return typeof value === 'number' ? value : undefined;
    },
  };
}

function typeFields(record: JsonObject, columns: Columns, layout: JsonLayout, line: number): RowProblem | undefined {
  for (const field in record) {
    const problem = typeField(record, field, columns.get(field), layout, line);
    if (problem) return problem;
  }
  for (const path of layout.paths) {
    const place = placeOf(record, path);
    const problem = place && typeField(place.holder, place.field, columns.get(path), layout, line);
    if (problem) return problem;
  }
  return undefined;
}

/** Converts one field to its column's type, in place. Returns a problem if that fails or contradicts the sample. */
function typeField(
  holder: object,
  field: string,
  column: JsonColumn | undefined,
  { isTentative, nulls }: JsonLayout,
  line: number,
): RowProblem | undefined {
  if (!column && isTentative) return sampleMismatch(line);
  if (nulls.length > 0 && nulls.includes(Reflect.get(holder, field))) Reflect.set(holder, field, null);
  const value: unknown = Reflect.get(holder, field);
  if (!column || value === null || column.type === 'json' || column.type === kindOf(value)) return undefined;
  const converted = convertValue(value, column);
  const contradictsSample = converted === undefined ? column.origin === 'inferred' : !column.converts;
  if (contradictsSample && isTentative) return sampleMismatch(line);
  if (converted !== undefined) return void Reflect.set(holder, field, converted);
  return badRow(line, wrongTypeMessage(typeof value === 'string' ? value : JSON.stringify(value), column));
}

const renamed = (record: JsonObject, columns: Columns): JsonObject =>
  Object.fromEntries(Object.entries(record).map(([field, value]) => [columns.get(field)?.name ?? field, value]));
