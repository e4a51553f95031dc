import { isPlain, type RetainedShapes } from '@slicedb/encoding';
import { type EncodedRows, type RowFormat, type RowKernel, ValueRows } from '@slicedb/kernels';
import type { Table } from '../catalog/table.ts';
import { rowKernelFor } from './row-kernel.ts';

// V8 optimizes this call away inside a for-in loop, which it does not do for Object.hasOwn.
const { hasOwnProperty: hasOwn } = Object.prototype;

/**
 * The fast path of `load()`. It passes flat objects to the row kernel, which encodes them. An object qualifies if it
 * has the same fields as a sample record, and a key of the same form: a single value, or an array of the same length.
 */
export class ObjectRows {
  readonly kernel: RowKernel;
  readonly #rows: ValueRows;
  readonly #fields: readonly string[];
  /** For each field and then each key part, true if a binding or the slice callback accepts only text there. */
  readonly #needsText: readonly boolean[];
  /** The length of the keys if they are arrays, and otherwise undefined. */
  readonly #keyLength: number | undefined;
  readonly #onEncoded: (encoded: EncodedRows) => void;
  #firstLine = 0;
  #nextLine = 0;

  /**
   * Sets up the fast path with the given record as the sample. Returns undefined if the record is not flat, or if the
   * kernel cannot encode this table.
   */
  static like(
    [key, value]: [unknown, unknown],
    target: { table: Table; shapes: RetainedShapes; sliceCount: number },
    onEncoded: (encoded: EncodedRows) => void,
  ): ObjectRows | undefined {
    if (!isPlain(value)) return undefined;
    const { table, shapes, sliceCount } = target;
    const fields = Object.keys(value);
    const parts: unknown[] = Array.isArray(key) ? key : [key];
    const rows = new ValueRows();
    if (![...Object.values(value), ...parts].every((cell) => rows.add(cell))) return undefined;
    rows.take();

    const { key: binding, sliceBy } = table.record;
    const isKeyText = binding === 'utf8' || (typeof sliceBy === 'object' && 'before' in sliceBy);
    const textFields = table.record.indexes.filter((index) => index.key === 'utf8').map(({ field }) => field);
    const needsText = [...fields.map((name) => textFields.includes(name)), ...parts.map(() => isKeyText)];
    const columns = needsText.map((isText) => ({ type: isText ? 'text' : 'any' }) as const);
    const format: RowFormat = { syntax: 'values', columns, header: [], nulls: [] };
    const layout = { fields, key: { columns: parts.map((_, i) => fields.length + i), isArray: Array.isArray(key) } };
    const kernel =
      parts.length > 0 && rowKernelFor(table, shapes, sliceCount, layout, { format, readCell: () => undefined });
    if (!kernel) return undefined;
    return new ObjectRows(
      kernel,
      rows,
      { fields, needsText, keyLength: Array.isArray(key) ? key.length : undefined },
      onEncoded,
    );
  }

  private constructor(
    kernel: RowKernel,
    rows: ValueRows,
    form: { fields: string[]; needsText: boolean[]; keyLength: number | undefined },
    onEncoded: (encoded: EncodedRows) => void,
  ) {
    this.kernel = kernel;
    this.#rows = rows;
    this.#fields = form.fields;
    this.#needsText = form.needsText;
    this.#keyLength = form.keyLength;
    this.#onEncoded = onEncoded;
  }

  /** Buffers a record. Returns false, and buffers nothing, if the record is not like the sample. */
  add(key: unknown, value: unknown, line: number): boolean {
    const rows = this.#rows;
    if (line !== this.#nextLine || rows.isFull) this.encode();
    const start = rows.length;
    if (!isPlain(value) || !this.#addFields(value) || !this.#addKey(key)) {
      rows.length = start;
      return false;
    }
    if (start === 0) this.#firstLine = line;
    this.#nextLine = line + 1;
    return true;
  }

  #addCell(column: number, cell: unknown): boolean {
    return (typeof cell === 'string' || cell === null || !this.#needsText[column]) && this.#rows.add(cell);
  }

  #addFields(record: Record<string, unknown>): boolean {
    const fields = this.#fields;
    let column = 0;
    for (const name in record) {
      if (name !== fields[column] || !hasOwn.call(record, name) || !this.#addCell(column++, record[name])) return false;
    }
    return column === fields.length;
  }

  #addKey(key: unknown): boolean {
    const column = this.#fields.length;
    if (this.#keyLength === undefined) return key !== null && this.#addCell(column, key);
    if (!Array.isArray(key) || key.length !== this.#keyLength) return false;
    for (let i = 0; i < key.length; i++) if (key[i] === null || !this.#addCell(column + i, key[i])) return false;
    return true;
  }

  /** Has the kernel encode the buffered records. */
  encode(): void {
    const rows = this.#rows.take();
    if (rows.length === 0) return;
    this.kernel.setText(rows);
    this.#onEncoded(this.kernel.encode(0, rows.length, this.#firstLine, 0));
  }
}
