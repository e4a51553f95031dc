import { DbError, invalid } from '@slicedb/encoding';
import type { ValueRows } from '@slicedb/kernels';
import { type Column, misfit } from '../columns/cells.ts';
import { asText, converted } from '../columns/conversion.ts';
import { quoted } from '../wording.ts';
import type { ParquetLayout } from './layout.ts';
import { LeafCursor } from './leaf-cursor.ts';
import { type LeafType, leafTypeOf } from './leaf-types.ts';
import { type Assembly, assemblyOf } from './nesting.ts';
import { LENGTH_BYTES, valueAt } from './pages.ts';
import type { Field, Leaf, ParquetFile } from './parquet-file.ts';

/** A value that the file's first rows did not foretell. */
export class WiderValue extends Error {}

export const typeOfLeaf = ({ schemaPath }: Leaf): LeafType => leafTypeOf(schemaPath[schemaPath.length - 1].element);

/** A timestamp stays a date, however fine, unless its column is to be text. */
function readingOf(leaf: Leaf, column: Column, { wide, isTentative }: ParquetLayout): LeafType {
  const narrow = typeOfLeaf(leaf);
  const other = narrow.wide;
  if (!other) return narrow;
  const isWide = wide.includes(leaf.index);
  if (column.type === other.type || (isWide && narrow.type !== 'date')) return other;
  if (isWide || !isTentative) return narrow;
  const read = (raw: unknown): unknown => {
    if (other.isNeeded(raw)) throw new WiderValue();
    return narrow.read(raw);
  };
  return { type: narrow.type, read };
}

/** Reads one field of a row group, row by row. */
export abstract class FieldReader {
  protected readonly column: Column;
  protected readonly cursors: LeafCursor[];
  protected readonly readings: LeafType[];
  readonly #nulls: readonly string[];

  static of(parquet: ParquetFile, layout: ParquetLayout, index: number, group: number): FieldReader {
    const field = parquet.fields[index];
    const Reader = field.isFlat ? FlatReader : NestedReader;
    return new Reader(
      field,
      layout.columns[index],
      layout,
      field.leaves.map((leaf) => new LeafCursor(parquet, leaf, group)),
    );
  }

  constructor(field: Field, column: Column, layout: ParquetLayout, cursors: LeafCursor[]) {
    this.column = column;
    this.cursors = cursors;
    this.#nulls = layout.nulls;
    this.readings = field.leaves.map((leaf) => readingOf(leaf, column, layout));
  }

  /** Moves to the next row, and gives about how many bytes its value takes beyond a few. */
  abstract next(): number;
  /** Writes the value down for a kernel, if it can. */
  abstract addTo(rows: ValueRows): boolean;
  abstract isNull(): boolean;
  /** The value in the file's own type. */
  protected abstract read(): unknown;

  skipRows(count: number): void {
    for (const cursor of this.cursors) cursor.skipRows(count);
  }

  /** Throws a DbError that names the column. */
  ownValue(): unknown {
    try {
      return this.read();
    } catch (error) {
      throw error instanceof DbError ? invalid(`column ${quoted(this.column.name)} ${error.message}.`) : error;
    }
  }

  /** The same in the column's type. */
  value(): unknown {
    const own = this.ownValue();
    if (this.#nulls.length > 0 && typeof own === 'string' && this.#nulls.includes(own)) return null;
    const value = converted(own, this.column);
    if (value === undefined) throw invalid(misfit(asText(own), this.column));
    return value;
  }
}

function sizeOf({ values, index }: LeafCursor): number {
  if (index < 0) return 0;
  if (values.offsets) return values.offsets[index + 1] - values.offsets[index];
  const raw: unknown = values.list?.[index];
  return ArrayBuffer.isView(raw) ? raw.byteLength : 0;
}

/** Stands before the text of a cell that the kernel hands back. */
const ODD = { date: 'd', bigint: 'n' };

export const readOddCell = (text: string): unknown =>
  text[0] === ODD.date ? new Date(Number(text.slice(1))) : BigInt(text.slice(1));

class FlatReader extends FieldReader {
  readonly #cursor: LeafCursor;
  readonly #reading: LeafType;
  /** Whether the file's values are stored as they are. */
  readonly #isAsRead: boolean;

  constructor(field: Field, column: Column, layout: ParquetLayout, cursors: LeafCursor[]) {
    super(field, column, layout, cursors);
    [this.#cursor] = cursors;
    [this.#reading] = this.readings;
    this.#isAsRead = this.#reading.type === column.type && (layout.nulls.length === 0 || column.type !== 'text');
  }

  next(): number {
    this.#cursor.next();
    return sizeOf(this.#cursor);
  }

  isNull(): boolean {
    return this.#cursor.index < 0;
  }

  protected read(): unknown {
    const { values, index } = this.#cursor;
    return index < 0 ? null : this.#reading.read(valueAt(values, index));
  }

  addTo(rows: ValueRows): boolean {
    const { values, index } = this.#cursor;
    const { offsets } = values;
    if (this.#isAsRead && this.#reading.isText && offsets && index >= 0) {
      return rows.addUtf8(values.bytes, offsets[index] + LENGTH_BYTES, offsets[index + 1]);
    }
    const value = this.#isAsRead ? this.ownValue() : this.value();
    // A null that the file does not have may be in a key.
    if (value === null && index >= 0) return false;
    if (typeof value === 'bigint') return rows.addOdd(ODD.bigint + value);
    return value instanceof Date ? rows.addOdd(ODD.date + value.getTime()) : rows.add(value);
  }
}

const NESTED_ENTRY_BYTES = 8;

class NestedReader extends FieldReader {
  readonly #assemble: Assembly;
  /** By leaf, the current row's entries. */
  #entries: { definitions: number[]; repetitions: number[]; raws: unknown[] }[] = [];

  constructor(field: Field, column: Column, layout: ParquetLayout, cursors: LeafCursor[]) {
    super(field, column, layout, cursors);
    this.#assemble = assemblyOf(field.tree);
  }

  next(): number {
    let size = 0;
    this.#entries = this.cursors.map(() => ({ definitions: [], repetitions: [], raws: [] }));
    for (const [leaf, cursor] of this.cursors.entries()) {
      const { definitions, repetitions, raws } = this.#entries[leaf];
      do {
        cursor.next();
        definitions.push(cursor.definition);
        repetitions.push(cursor.repetition);
        if (cursor.index >= 0) raws.push(valueAt(cursor.values, cursor.index));
        size += sizeOf(cursor) + NESTED_ENTRY_BYTES;
      } while (cursor.rowGoesOn());
    }
    return size;
  }

  isNull(): boolean {
    return false;
  }

  addTo(): boolean {
    return false;
  }

  protected read(): unknown {
    const leaves = this.#entries.map(({ definitions, repetitions, raws }, leaf) => {
      return { definitions, repetitions, values: raws.map((raw) => this.readings[leaf].read(raw)), entry: 0, value: 0 };
    });
    return this.#assemble(leaves);
  }
}
