import type { ValueRows } from '@slicedb/kernels';
import { FieldReader } from './field-reader.ts';
import type { ParquetLayout } from './layout.ts';
import type { ParquetFile } from './parquet-file.ts';

/** Iterates over the rows of a Parquet file. Seeking backwards is slower, because it restarts the row group. */
export class ParquetRows {
  fields: FieldReader[] = [];
  /** The number of the next row, counted from 0. */
  position = 0;
  readonly #parquet: ParquetFile;
  readonly #layout: ParquetLayout;
  #groupEnd = 0;

  constructor(parquet: ParquetFile, layout: ParquetLayout) {
    this.#parquet = parquet;
    this.#layout = layout;
  }

  /** Moves so that `next` reads `row`. */
  seek(row: number): void {
    if (row < this.position || row >= this.#groupEnd) {
      const { starts } = this.#parquet;
      const group = starts.findLastIndex((start) => start <= row);
      this.fields = this.#layout.columns.map((_, index) => FieldReader.of(this.#parquet, this.#layout, index, group));
      this.position = starts[group];
      this.#groupEnd = starts[group + 1];
    }
    for (const field of this.fields) field.skipRows(row - this.position);
    this.position = row;
  }

  /** Makes the next `seek` start afresh. Call it after an error, which may leave the fields at different rows. */
  invalidate(): void {
    this.#groupEnd = 0;
  }

  /** Moves to the next row, and returns its approximate size in bytes. */
  next(): number {
    if (this.position === this.#groupEnd) this.seek(this.position);
    const { fields } = this;
    let size = fields.length;
    for (let index = 0; index < fields.length; index++) size += fields[index].next();
    this.position++;
    return size;
  }

  /**
   * Appends the current row to `rows`, the kernel's input. Returns false if the kernel cannot take the row, and the
   * caller must then remove the cells that were already appended.
   */
  addTo(rows: ValueRows, keyColumns: readonly number[]): boolean {
    const { fields } = this;
    for (let part = 0; part < keyColumns.length; part++) if (fields[keyColumns[part]].isNull()) return false;
    for (let index = 0; index < fields.length; index++) if (!fields[index].addTo(rows)) return false;
    return true;
  }

  record(read: (field: FieldReader) => unknown = (field) => field.value()): object {
    return Object.fromEntries(this.#layout.columns.map(({ name }, index) => [name, read(this.fields[index])]));
  }
}
