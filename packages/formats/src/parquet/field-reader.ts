import { DbError, invalid } from '@slicedb/encoding';
import type { ValueRows } from '@slicedb/kernels';
import { type Column, wrongTypeMessage } from '../columns/cells.ts';
import { asText, converted } from '../columns/conversion.ts';
import { quoted } from '../wording.ts';
import type { ParquetLayout } from './layout.ts';
import { LeafCursor } from './leaf-cursor.ts';
import { type LeafType, leafTypeOf } from './leaf-types.ts';
import { type Assembly, assemblyOf } from './nesting.ts';
import { LENGTH_BYTES, valueAt } from './pages.ts';
import type { Field, Leaf, ParquetFile } from './parquet-file.ts';

/** Thrown for a value that needs a wider type than the sample suggested. The load then restarts with a full scan. */
export class WiderValue extends Error {}

export const typeOfLeaf = ({ schemaPath }: Leaf): LeafType => leafTypeOf(schemaPath[schemaPath.length - 1].element);

/**
 * Chooses between a leaf's usual type and its lossless alternative, `LeafType.wide`. A timestamp stays a date, even if
 * that drops digits, unless its column is text. If the choice rests on a sample, reading a value that needs the wide
 * type throws `WiderValue`.
 */
function chooseLeafType(leaf: Leaf, column: Column, { wide, isTentative }: ParquetLayout): LeafType {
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

/** Reads one top-level field of a row group, row by row. */
export abstract class FieldReader {
  protected readonly column: Column;
  protected readonly cursors: LeafCursor[];
  protected readonly leafTypes: LeafType[];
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
    this.leafTypes = field.leaves.map((leaf) => chooseLeafType(leaf, column, layout));
  }

  /** Moves to the next row, and returns the approximate size in bytes of the value's variable-length data. */
  abstract next(): number;
  /** Appends the current value to `rows`, the kernel's input. Returns false if the kernel cannot take the value. */
  abstract addTo(rows: ValueRows): boolean;
  abstract isNull(): boolean;
  /** Returns the current value in the type that the file gives it. */
  protected abstract read(): unknown;

  skipRows(count: number): void {
    for (const cursor of this.cursors) cursor.skipRows(count);
  }

  /** Returns the current value in the file's type. If it cannot be stored, throws a DbError that names the column. */
  ownValue(): unknown {
    try {
      return this.read();
    } catch (error) {
      throw error instanceof DbError ? invalid(`column ${quoted(this.column.name)} ${error.message}.`) : error;
    }
  }

  /** Returns the current value converted to the column's type. Throws a DbError if it does not fit. */
  value(): unknown {
    const own = this.ownValue();
    if (this.#nulls.length > 0 && typeof own === 'string' && this.#nulls.includes(own)) return null;
    const value = converted(own, this.column);
    if (value === undefined) throw invalid(wrongTypeMessage(asText(own), this.column));
    return value;
  }
}

function sizeOf({ values, index }: LeafCursor): number {
  if (index < 0) return 0;
  if (values.offsets) return values.offsets[index + 1] - values.offsets[index];
  const raw: unknown = values.list?.[index];
  return ArrayBuffer.isView(raw) ? raw.byteLength : 0;
}

/**
 * The kernel has no dates or bigints, so they are passed as text with one of these prefixes. The kernel passes that
 * text back to `readTaggedCell`.
 */
const TYPE_TAGS = { date: 'd', bigint: 'n' };

export const readTaggedCell = (text: string): unknown =>
  text[0] === TYPE_TAGS.date ? new Date(Number(text.slice(1))) : BigInt(text.slice(1));

/** Reads a field that has one primitive value in each row. */
class FlatReader extends FieldReader {
  readonly #cursor: LeafCursor;
  readonly #leafType: LeafType;
  /** Whether values are stored as they are read, with no conversion and no check for `--null`. */
  readonly #isAsRead: boolean;

  constructor(field: Field, column: Column, layout: ParquetLayout, cursors: LeafCursor[]) {
    super(field, column, layout, cursors);
    [this.#cursor] = cursors;
    [this.#leafType] = this.leafTypes;
    this.#isAsRead = this.#leafType.type === column.type && (layout.nulls.length === 0 || column.type !== 'text');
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
    return index < 0 ? null : this.#leafType.read(valueAt(values, index));
  }

  addTo(rows: ValueRows): boolean {
    const { values, index } = this.#cursor;
    const { offsets } = values;
    if (this.#isAsRead && this.#leafType.isText && offsets && index >= 0) {
      return rows.addUtf8(values.bytes, offsets[index] + LENGTH_BYTES, offsets[index + 1]);
    }
    const value = this.#isAsRead ? this.ownValue() : this.value();
    // `--null` or a conversion made this value null. The value may be part of the key, so leave the row to the
    // JavaScript path, which reports a null key.
    if (value === null && index >= 0) return false;
    if (typeof value === 'bigint') return rows.addOdd(TYPE_TAGS.bigint + value);
    return value instanceof Date ? rows.addOdd(TYPE_TAGS.date + value.getTime()) : rows.add(value);
  }
}

const NESTED_ENTRY_BYTES = 8;

/** Reads a list, a map or a struct, by assembling the entries of its leaves. */
class NestedReader extends FieldReader {
  readonly #assemble: Assembly;
  /** The current row's entries for each leaf. */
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
      } while (cursor.rowContinues());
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
      return {
        definitions,
        repetitions,
        values: raws.map((raw) => this.leafTypes[leaf].read(raw)),
        entry: 0,
        value: 0,
      };
    });
    return this.#assemble(leaves);
  }
}
